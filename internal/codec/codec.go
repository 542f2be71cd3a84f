// Package codec moves values between the wire and Go, and checks them on the way.
// It is the front of the packages below it:
//
//	bind    pairs each type of a contract with a Go type, at start-up
//	read    fills Go values from JSON and forms, in one pass
//	write   turns Go values into JSON that has declared fields only
//	kinds   reads, checks and writes each kind of scalar
//	rules   applies constraints, for both directions
//	report  collects issues
//	gotype  sees Go types as encoding/json does
//	memory  reaches Go values without reflect
package codec

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/codec/write"
)

type (
	// A Message is a request, or an answer under test, split into its places.
	Message = read.Message
	// A Part is what was sent in one place.
	Part = read.Part
	// An Answer is what a Writer has made of a value.
	Answer = write.Answer
)

// pointee returns what a pointer points at, having made sure of its type. Every
// plan relies on that.
func pointee(pointer any, want reflect.Type) memory.Address {
	v := reflect.ValueOf(pointer)
	if v.Type() != want {
		panic("codec: got " + v.Type().String() + " for " + want.String())
	}
	return memory.In(v)
}
