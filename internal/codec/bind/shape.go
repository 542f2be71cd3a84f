// Package bind pairs the types of a contract with Go types, at start-up. Its
// result says how each Go value holds its part of a message, and packages read
// and write compile their plans from that. A pair that can't work is a mismatch,
// worded for the user.
package bind

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// A Slot is one use of a type, such as a field or the items of an array, in a Go
// type. It has what concerns presence; the Shape has the value itself.
type Slot struct {
	Use    *model.Type // it may be a reference
	GoType reflect.Type
	// Wrappers are the layers of GoType around that of the shape, outermost first.
	Wrappers []Wrapper
	Shape    Shape
	Checks   []Check
}

// A Check is a user's function, with the binding of its argument.
type Check struct {
	model.Check
	Argument *Slot
}

// A Shape is a base type in a Go type that has no wrappers. It is a pointer to
// one of the structs below. Shapes form cycles where types are recursive.
type Shape interface{ Bound() Pair }

// A Pair is the two types of a shape.
type Pair struct {
	Type   *model.Type // never a reference
	GoType reflect.Type
}

// Bound implements Shape.
func (p Pair) Bound() Pair { return p }

// Boxed reports whether the Go type is an any, which gets the usual Go type when it is read.
func (p Pair) Boxed() bool { return gotype.IsAny(p.GoType) }

// A Scalar is a type without parts.
type Scalar struct {
	Pair
	Codec kinds.Codec // it knows nothing of quotes around numbers
}

// An Object has declared fields, in a struct or in a map by their declared names.
type Object struct {
	Pair
	Fields []Field // those that travel in the binder's direction
	// Dropped has the fields that travel only the other way.
	Dropped []*model.Field
	// Map is the type of the map that holds the fields, or nil for a struct.
	Map reflect.Type
	// Others has the undeclared keys, if the type gives them a type.
	Others *Others
	// SpareFields counts the fields of the struct that the contract does not have.
	SpareFields int
}

// A Field is a declared field with its place in a Go value.
type Field struct {
	*model.Field
	Slot *Slot
	// Location is nil in a map, and if the struct leaves the field out.
	Location *memory.Location
	// Omits applies omitempty and omitzero to the Go field. It is nil without them.
	Omits func(field memory.Address) bool
}

// Others are the keys of an object that are not declared.
type Others struct {
	Value *Slot
	// Map is the type of the map that holds them: the object's own, or the one at
	// Location in its struct. If it is nil, they are checked and not kept.
	Map      reflect.Type
	Location *memory.Location
}

// A List is an array in a slice, a Go array or an any.
type List struct {
	Pair
	Item  *Slot
	Slice reflect.Type // a slice of the items
}

// A Record has keys of the client's choice, in a map or an any.
type Record struct {
	Pair
	Value *Slot
	Map   reflect.Type
	Keys  Keys
}

// A Union is one of several variants.
type Union struct {
	Pair
	Variants []Variant
	// Tag is where a struct of variants has the discriminator, if it does.
	Tag *memory.Location
}

// A Variant is a choice of a union, with its place in the Go value.
type Variant struct {
	*model.Variant
	Slot *Slot
	// Location is that of the variant's pointer in a struct of variants. It is
	// nil if the one Go value holds whichever variant is there.
	Location *memory.Location
}

// An Unknown is any JSON, read into an any.
type Unknown struct{ Pair }

// A Dynamic is a value that is written from an interface. It is bound with
// Binder.Dynamic when its Go type is seen.
type Dynamic struct{ Pair }

// A Converted is a value that a Go type makes from JSON or turns into JSON by
// itself, as a json.Unmarshaler does. The contract checks that JSON.
type Converted struct {
	Pair
	Unmarshal func(dst memory.Address, text []byte) error
	Marshal   func(src memory.Address) ([]byte, error)
	// IsRaw says that the Go type is json.RawMessage.
	IsRaw bool
	// DeclaredNames says that Unmarshal expects declared names, not wire names.
	DeclaredNames bool
}
