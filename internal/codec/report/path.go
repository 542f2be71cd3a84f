package report

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
)

// IssuesOf returns what a check function has reported.
func IssuesOf(err error) []errors.Issue {
	if err == nil {
		return nil
	}
	if problem := errors.ProblemOf(err); problem.Layer == errors.LayerDomain {
		return problem.Issues
	}
	return []errors.Issue{{Code: errors.ValueInvalid, Detail: err.Error()}}
}

// WirePath respells a path of declared names, from t on, in wire names.
func WirePath(t *model.Type, declared errors.Path) errors.Path {
	wire := slices.Clone(declared)
	for i := 0; i < len(declared) && t != nil; i++ {
		name, isKey := declared[i].(string)
		name, t = wireStep(t, name)
		if isKey {
			wire[i] = name
		}
	}
	return wire
}

// wireStep returns the wire name for a declared name in t, and the type of what
// stands there, which is nil if t has nothing of the kind.
func wireStep(t *model.Type, name string) (wire string, inner *model.Type) {
	if key := t.Base().Discriminator; key != nil && key.Name == name {
		return key.Wire, nil
	}
	wire = name
	t.Any(func(base *model.Type) bool {
		inner = base.Of
		if field := base.Field(name); field != nil {
			wire, inner = field.Wire, field.Type
		}
		return inner != nil
	})
	return wire, inner
}

// Locate turns an issue whose path starts at a block's fields, in declared
// names, into one with a place and a path of wire names within that place.
func Locate(block *model.Block, issue *errors.Issue) {
	var first *model.Field
	if len(issue.Path) > 0 {
		name, _ := issue.Path[0].(string)
		first = block.Object.Field(name)
	}
	issue.Path = WirePath(block.Object, issue.Path)
	switch {
	case first == nil:
	case first.In == model.Payload:
		issue.In, issue.Path = string(model.Body), issue.Path[1:]
	default:
		issue.In = string(first.In)
	}
	issue.Pointer = issue.Path.Pointer()
	if issue.Meta.Field == "" {
		issue.Meta.Field, _ = NearestField(issue.Path)
	}
}
