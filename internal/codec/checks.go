package codec

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// checked reads a value and then runs the slot's check functions on it. A
// function that wants another Go type than the handler's has it read again.
func (d *decoder) checked(s *slot, src *form.Node, dst address) (isValue bool) {
	before, start := d.count, d.json.Mark()
	if isValue = d.value(s.unchecked, src, dst); !isValue || d.count != before || src == nil && d.json.Err() != nil || d.tooDeep {
		return isValue
	}
	for _, c := range s.checks {
		argument := dst
		if !dst.exists() || s.goType != c.GoType {
			argument = allocate(c.GoType)
			end := d.json.Mark()
			d.json.Seek(start)
			d.skipChecks = true
			d.value(c.argument, src, argument)
			d.skipChecks = false
			d.json.Seek(end)
		}
		if d.count != before {
			break
		}
		for _, issue := range issuesOf(c.Run(argument.reflected(c.GoType))) {
			issue.Path, _ = WirePath(s.use, issue.Path)
			d.addIssue(&issue)
		}
	}
	return true
}

// issuesOf returns what a check function has reported.
func issuesOf(err error) []errors.Issue {
	if err == nil {
		return nil
	}
	if problem := errors.ProblemOf(err); problem.Layer == errors.LayerDomain {
		return problem.Issues
	}
	return []errors.Issue{{Code: errors.ValueInvalid, Detail: err.Error()}}
}

// WirePath respells a path of declared names, from t on, in wire names. It also
// returns the field that the path starts with, if any.
func WirePath(t *model.Type, declared errors.Path) (wire errors.Path, first *model.Field) {
	wire = slices.Clone(declared)
	for i, step := range declared {
		name, _ := step.(string)
		var next *model.Type
		t.Any(func(base *model.Type) bool {
			if field := base.Field(name); field != nil {
				if wire[i], next = field.Wire, field.Type; i == 0 {
					first = field
				}
			} else {
				next = base.Of
			}
			return next != nil
		})
		if key := t.Base().Discriminator; key != nil && key.Name == name {
			wire[i] = key.Wire
		}
		if t = next; t == nil {
			break
		}
	}
	return wire, first
}

// Locate turns an issue whose path starts at a block's fields, in declared
// names, into one with a place and a path of wire names within that place.
func Locate(block *model.Block, issue *errors.Issue) {
	path, first := WirePath(block.Object, issue.Path)
	switch issue.Path = path; {
	case first == nil:
	case first.In == model.Payload:
		issue.In, issue.Path = string(model.Body), path[1:]
	default:
		issue.In = string(first.In)
	}
	issue.Pointer = issue.Path.Pointer()
	if len(issue.Path) > 0 && issue.Meta.Field == "" {
		issue.Meta.Field, _ = issue.Path[len(issue.Path)-1].(string)
	}
}
