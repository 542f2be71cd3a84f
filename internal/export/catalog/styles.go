package catalog

import (
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// A Style is how clients are told to spell a value in a query or a form. The
// server reads more spellings; these are the ones that other tools write too.
type Style uint8

// The styles.
const (
	Plain     Style = iota // page=2
	Repeated               // id=1&id=2
	Separated              // id=1,2
	Brackets               // page[size]=5, one level deep
	JSONText               // filter={"price":{"max":5}}
)

// StyleOf returns the style of a type. In a union, that is the style of the
// variants that have parts, and a scalar is sent plainly.
func StyleOf(t *model.Type) Style {
	objects, arrays := Objects(t), Arrays(t)
	switch {
	case len(objects) > 0 && len(arrays) == 0 && !slices.ContainsFunc(objects, isNested) && (len(objects) == 1 || t.Any(isScalar)):
		return Brackets
	case len(objects) > 0 && t.IsFreeText():
		return Brackets // JSON would be taken for the text
	case len(objects) > 0 || slices.ContainsFunc(arrays, ReadsJSON):
		return JSONText
	case len(arrays) > 0 && arrays[0].Comma:
		return Separated
	case len(arrays) > 0:
		return Repeated
	}
	return Plain
}

// ReadsJSON reports whether the server takes text in square brackets for the
// JSON of an array. If an item can be any text, it takes it for one item.
func ReadsJSON(array *model.Type) bool { return !array.Of.IsScalar() && !array.Of.IsFreeText() }

func isScalar(base *model.Type) bool { return base.Kind.IsScalar() }

// isNested reports whether one level of brackets can't spell an object's values.
func isNested(object *model.Type) bool {
	if object.Of != nil && !object.Of.IsScalar() {
		return true
	}
	return slices.ContainsFunc(object.FieldsFor(model.Input), func(f *model.Field) bool {
		return !f.Type.IsScalar() || f.FormKey() != f.Wire
	})
}

// Alternatives returns the base of t or, for a union, those of its variants, in
// the order in which the server tries them and each once.
func Alternatives(t *model.Type) []*model.Type {
	var all []*model.Type
	seen := map[*model.Type]bool{}
	var collect func(base *model.Type)
	collect = func(base *model.Type) {
		if seen[base] {
			return
		}
		seen[base] = true
		if base.Kind != model.Union {
			all = append(all, base)
		}
		for _, variant := range base.Variants {
			collect(variant.Value().Base())
		}
	}
	collect(t.Base())
	return all
}

// Objects returns the alternatives of t that are objects or records.
func Objects(t *model.Type) []*model.Type { return ofKinds(t, model.Object, model.Record) }

// Arrays returns the alternatives of t that are arrays.
func Arrays(t *model.Type) []*model.Type { return ofKinds(t, model.Array) }

func ofKinds(t *model.Type, kinds ...model.Kind) []*model.Type {
	return slices.DeleteFunc(Alternatives(t), func(base *model.Type) bool { return !slices.Contains(kinds, base.Kind) })
}

// HoldsFiles reports whether a field is one file or several in a multipart body.
func HoldsFiles(field *model.Field) bool {
	base := field.Type.Base()
	return base.Kind == model.Binary || base.Kind == model.Array && base.Of.Base().Kind == model.Binary
}
