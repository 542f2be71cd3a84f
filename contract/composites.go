package contract

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// An ArrayType is a list of items of one type.
type ArrayType struct{ sized[ArrayType] }

// Array returns the type of lists of items. Handlers get a slice.
func Array(items Type) ArrayType {
	return start[ArrayType](&decl.Type{Kind: model.Array, Of: copyOf(items)})
}

// Unique refuses an array of scalars in which two are equal by value.
func (b ArrayType) Unique() ArrayType { return b.with(func(t *decl.Type) { t.Unique = true }) }

// Comma makes commas separate the items in a query, form or path: id=1,2,3.
func (b ArrayType) Comma() ArrayType { return b.with(func(t *decl.Type) { t.Comma = true }) }

// SeparatedBy is Comma with "|" or " " in place of the comma.
func (b ArrayType) SeparatedBy(separator string) ArrayType {
	return b.with(func(t *decl.Type) { t.Comma, t.Separator = true, separator })
}

// Record returns the type of objects with any keys. Handlers get a map.
func Record(values Type) BasicType {
	return start[BasicType](&decl.Type{Kind: model.Record, Of: copyOf(values)})
}

// Union returns the type whose values fit one of the variants; the first that
// fits counts. Handlers get an any, or a struct with one pointer for each
// variant, in this order.
func Union(variants ...Type) BasicType {
	return start[BasicType](&decl.Type{Kind: model.Union, Variants: copiesOf(variants)})
}

// OneOf is [Union] for values that must fit exactly one of the variants.
func OneOf(variants ...Type) BasicType {
	return start[BasicType](&decl.Type{Kind: model.Union, Variants: copiesOf(variants), Exclusive: true})
}

func copiesOf(types []Type) []*decl.Type {
	var copies []*decl.Type
	for _, t := range types {
		copies = append(copies, copyOf(t))
	}
	return copies
}

// A TaggedVariant is one choice of a [Discriminated] union.
type TaggedVariant struct {
	tag    string
	object Type
}

// Variant pairs a tag with an object, which need not declare the discriminator.
func Variant(tag string, object Type) TaggedVariant { return TaggedVariant{tag, object} }

// Discriminated returns the union of objects in which one key picks the
// variant. Handlers get an any, or a struct with one pointer for each variant,
// named like its tag. A string field named like the key, there or in a variant's
// struct, gets the tag.
func Discriminated(key string, variants ...TaggedVariant) BasicType {
	t := &decl.Type{Kind: model.Union, Discriminator: key}
	for _, variant := range variants {
		object := copyOf(variant.object)
		object.Tag = &variant.tag
		t.Variants = append(t.Variants, object)
	}
	return start[BasicType](t)
}

// A RefType is a use of a named type. It has that type's constraints,
// nullability and default.
type RefType struct{ derivable[RefType] }

// Ref refers to the nearest [Definition] of a name: in the input or output,
// the action, the contract, or the API.
func Ref(name string) RefType { return start[RefType](&decl.Type{Kind: model.Reference, To: name}) }
