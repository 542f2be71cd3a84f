package model

import (
	"cmp"
	"slices"
)

// A Field is one key of an object.
type Field struct {
	Name     string // as declared, and as handlers get it
	Wire     string // as clients spell it
	FormWire string // as clients spell it in a form body, if that differs
	Type     *Type
	Optional bool
	// A read-only field is dropped from inputs, and a write-only one is never
	// written to an output.
	ReadOnly, WriteOnly bool
	In                  Place // for a field of an input or output
	IsTag               bool  // the discriminator of a variant: a Go struct may leave it out
	// MayLackDefault lets an answer leave out a field that has a default, as a
	// server that is not built with Stipule may.
	MayLackDefault bool
	IsStream       bool // a payload that is a sequence of values of Type
}

// Direction says who reads a value.
type Direction uint8

// The directions.
const (
	Input  Direction = iota // the server reads it
	Output                  // the client reads it
)

// Travels reports whether the field has a value in a direction.
func (f *Field) Travels(d Direction) bool {
	if d == Input {
		return !f.ReadOnly
	}
	return !f.WriteOnly
}

// Required reports whether the field is always on the wire. A field with a
// default may be left out of an input, and is always in an output.
func (f *Field) Required(d Direction) bool {
	switch {
	case !f.Travels(d):
		return false
	case f.Type.Default != nil:
		return d == Output && !f.MayLackDefault || f.In == Path
	case f.Type.ZeroIfNone && d == Input:
		return f.In == Path && !f.Optional
	}
	return !f.Optional
}

// FormKey returns the field's key in a form body.
func (f *Field) FormKey() string { return cmp.Or(f.FormWire, f.Wire) }

func firstField(fields []*Field, fits func(*Field) bool) *Field {
	if i := slices.IndexFunc(fields, fits); i >= 0 {
		return fields[i]
	}
	return nil
}
