// Package memory reads and writes Go values whose types are only known at run
// time. It is the only package that uses unsafe. A reflect.Value checks flags
// and kinds at each step, which would be a seventh of a request's time.
//
// Its use is sound because of three invariants.
//
//  1. An Address is only used with the plan that was made for the Go type that
//     is there. Package codec checks the type of each pointer that it is given,
//     and every other address is derived from that one.
//  2. Offsets and sizes come from reflect, so a derived address is inside the
//     same allocation. No address is kept as a uintptr.
//  3. Memory is accessed through At, as a type with the same layout, so the
//     garbage collector sees every pointer that is written.
//
// The race detector turns on checkptr, which tests the second and the third.
package memory

import (
	"reflect"
	"unsafe"
)

// An Address is where a Go value is. The zero Address is nowhere: the
// destination of a value that is only checked, or the place of a missing one.
type Address struct{ pointer unsafe.Pointer }

// Nowhere returns the zero Address.
func Nowhere() Address { return Address{} }

// Exists reports whether a is somewhere.
func (a Address) Exists() bool { return a.pointer != nil }

// Of returns what a pointer points at.
func Of[T any](pointer *T) Address { return Address{unsafe.Pointer(pointer)} }

// In returns what a reflected pointer points at, or a slice's first item.
func In(v reflect.Value) Address { return Address{v.UnsafePointer()} }

// New returns the address of a new zero value.
func New(t reflect.Type) Address { return In(reflect.New(t)) }

// Copy returns the address of a copy of v.
func Copy(v reflect.Value) Address {
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return In(pointer)
}

// At returns a as a pointer to T, which must have the layout of what is there.
func At[T any](a Address) *T { return (*T)(a.pointer) }

// Slice is At for some values in a row.
func Slice[T any](first Address, length int) []T { return unsafe.Slice(At[T](first), length) }

// Plus returns the address of a field or an item.
func (a Address) Plus(offset uintptr) Address { return Address{unsafe.Add(a.pointer, offset)} }

// Field is Plus for a struct that may be nowhere, as its fields then are.
func (a Address) Field(offset uintptr) Address {
	if !a.Exists() {
		return a
	}
	return a.Plus(offset)
}

// Follow returns what the pointer at a points at. For a nil pointer, map, slice
// or interface, whose first word is nil, that is nowhere.
func (a Address) Follow() Address { return *At[Address](a) }

// Items returns the first item and the length of the slice at a.
func (a Address) Items() (first Address, length int) {
	slice := *At[[]struct{}](a)
	return Of(unsafe.SliceData(slice)), len(slice)
}

// Boxed returns the data word of the interface at a. It only serves as an identity.
func (a Address) Boxed() Address { return At[[2]Address](a)[1] }

// Value returns the value at a, which is of type t, as settable.
func (a Address) Value(t reflect.Type) reflect.Value { return reflect.NewAt(t, a.pointer).Elem() }

// Pointer returns a as a pointer to type t, on which methods can be called.
func (a Address) Pointer(t reflect.Type) any { return reflect.NewAt(t, a.pointer).Interface() }

// Bytes returns the bytes of text without a copy. They must not be changed.
func Bytes(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }
