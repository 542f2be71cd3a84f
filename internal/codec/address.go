package codec

import (
	"reflect"
	"unsafe"
)

// An address is where a Go value is. This is the only file that uses unsafe.
// A reflect.Value in its place checks flags and kinds at each step, which is a
// seventh of a request's profile and makes outputs slower than encoding/json.
//
// It is sound because of three invariants.
//
//  1. An address is only ever used with the slot or shape that the binder made
//     for the Go type that is there. Reader and Writer check the type of the
//     pointer that they are given, and all else is derived from that.
//  2. Offsets and sizes come from reflect, so a derived address is inside the
//     same allocation, and is never kept as a uintptr.
//  3. Memory is accessed through at, as a type with the same layout, so the
//     garbage collector sees every pointer that is written.
//
// The race detector turns on checkptr, which tests the second and the third.
type address struct{ pointer unsafe.Pointer }

// nowhere is the destination of a value that is only checked, and the address
// of one that is not there.
var nowhere address

func (a address) exists() bool { return a.pointer != nil }

func addressOf[T any](pointer *T) address { return address{unsafe.Pointer(pointer)} }

// addressIn returns what a pointer points at, or a slice's first item.
func addressIn(v reflect.Value) address { return address{v.UnsafePointer()} }

// allocate returns a new zero value.
func allocate(t reflect.Type) address { return addressIn(reflect.New(t)) }

func at[T any](a address) *T { return (*T)(a.pointer) }

// plus returns the address of a field or an item.
func (a address) plus(offset uintptr) address { return address{unsafe.Add(a.pointer, offset)} }

// follow returns what the pointer at a points at.
func (a address) follow() address { return *at[address](a) }

// items returns the first item and the length of the slice at a.
func (a address) items() (first address, length int) {
	slice := *at[[]struct{}](a)
	return addressOf(unsafe.SliceData(slice)), len(slice)
}

// boxed returns the data word of the any at a. It only serves as an identity.
func (a address) boxed() address { return at[[2]address](a)[1] }

// moveSlice moves the slice at a to another address, whatever its item type.
func (a address) moveSlice(to address) {
	*at[[]struct{}](to), *at[[]struct{}](a) = *at[[]struct{}](a), nil
}

// reflected returns the value at a, which is of type t, as settable.
func (a address) reflected(t reflect.Type) reflect.Value { return reflect.NewAt(t, a.pointer).Elem() }
