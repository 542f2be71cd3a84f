package bind

import (
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// candidates are the fields of a struct that no declared name has taken yet.
type candidates []gotype.Field

// nameMatchers say, best first, whether a Go field is meant for a declared name.
var nameMatchers = []func(f *gotype.Field, name, wire string) bool{
	func(f *gotype.Field, name, _ string) bool { return f.Name == name },
	func(f *gotype.Field, _, wire string) bool { return f.Tagged && f.Name == wire },
	func(f *gotype.Field, name, _ string) bool { return names.Fold(f.Name) == names.Fold(name) },
	func(f *gotype.Field, name, _ string) bool { return names.Fold(f.GoName) == names.Fold(name) },
	func(f *gotype.Field, name, _ string) bool {
		return names.Fold(f.GoName) == names.Fold(names.Pascal(name))
	},
}

// match takes a Go field for each declared one, or nil. A better match for a
// later field wins over a worse one for an earlier. A field that is kept out of
// JSON matches only by a tag for its place.
func (c *candidates) match(declared []*model.Field, outsideJSON candidates) []*gotype.Field {
	matches := make([]*gotype.Field, len(declared))
	for i, field := range declared {
		isTagged := func(f *gotype.Field) bool { return isTaggedFor(f, field) }
		matches[i] = c.take(isTagged)
		if matches[i] == nil {
			matches[i] = outsideJSON.take(isTagged)
		}
	}
	for _, fits := range nameMatchers {
		for i, field := range declared {
			if matches[i] == nil {
				matches[i] = c.take(func(f *gotype.Field) bool { return fits(f, field.Name, field.Wire) })
			}
		}
	}
	return matches
}

// isTaggedFor reports whether a Go field names a declared one by the tag that
// echo or gin has for its place.
func isTaggedFor(f *gotype.Field, declared *model.Field) bool {
	switch declared.In {
	case model.Path:
		return f.NameIn("param") == declared.Wire || f.NameIn("uri") == declared.Wire
	case model.Query:
		return strings.EqualFold(f.NameIn("query"), declared.Wire) || f.NameIn("form") == declared.Wire
	case model.Header:
		return strings.EqualFold(f.NameIn("header"), declared.Wire)
	case model.Body:
		return !f.Tagged && f.NameIn("form") == declared.FormKey()
	default:
		return false
	}
}

// take removes and returns the first field that fits, or nil.
func (c *candidates) take(fits func(*gotype.Field) bool) *gotype.Field {
	for i := range *c {
		if fits(&(*c)[i]) {
			taken := (*c)[i]
			*c = slices.Delete(*c, i, i+1)
			return &taken
		}
	}
	return nil
}

// takeNamed takes the field that is meant for a name. It must be of the kind,
// unless that is Invalid.
func (c *candidates) takeNamed(name, wire string, kind reflect.Kind) *gotype.Field {
	for _, fits := range nameMatchers {
		found := c.take(func(f *gotype.Field) bool {
			return (kind == reflect.Invalid || f.Type.Kind() == kind) && fits(f, name, wire)
		})
		if found != nil {
			return found
		}
	}
	return nil
}

func (c candidates) goNames() []string {
	all := make([]string, len(c))
	for i, f := range c {
		all[i] = f.GoName
	}
	return all
}

// FieldsFor returns the field of struct type t that is meant for each declared one, or nil.
func FieldsFor(t reflect.Type, declared ...*model.Field) []*gotype.Field {
	fields := candidates(gotype.Fields(t))
	return fields.match(declared, gotype.PlacedOnly(t))
}

// NillableFields finds, for each name, a field of struct type t that can be nil.
// Where it finds none, the result has nil.
func NillableFields(t reflect.Type, wanted []string) []*gotype.Field {
	spare := slices.DeleteFunc(ownFields(t), func(f gotype.Field) bool {
		return !CanBeNil(f.Type) && f.Type.Kind() != reflect.Pointer && f.Type.Kind() != reflect.Func
	})
	found := make([]*gotype.Field, len(wanted))
	for i, name := range wanted {
		found[i] = spare.takeNamed(name, name, reflect.Invalid)
	}
	return found
}

// ownFields returns the fields that are in the memory of a struct itself.
func ownFields(t reflect.Type) candidates {
	return slices.DeleteFunc(gotype.Fields(t), func(f gotype.Field) bool { return f.BehindPointer })
}
