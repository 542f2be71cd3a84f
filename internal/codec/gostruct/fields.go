// Package gostruct lists the fields of a Go struct as encoding/json sees them.
package gostruct

import (
	"math"
	"reflect"
	"slices"
	"strings"
)

// A Field is an exported field, possibly promoted from an embedded struct.
type Field struct {
	Name   string // from the json tag, else GoName
	GoName string
	Tagged bool // Name is from the tag
	Index  []int
	Type   reflect.Type

	OmitEmpty, OmitZero bool
	Quoted              bool // the tag's "string" option
	BehindPointer       bool // promoted through an embedded pointer
	Unsettable          bool // and that pointer is unexported
}

// Fields returns the fields of struct type t in source order. Of several with
// one name the shallowest counts, then a tagged one, and on a tie none.
func Fields(t reflect.Type) []Field {
	all := collect(t, Field{}, nil)
	var visible []Field
	for i, field := range all {
		hidden := false
		for j, rival := range all {
			if i != j && rival.Name == field.Name && !outranks(field, rival) {
				hidden = true
			}
		}
		if !hidden {
			visible = append(visible, field)
		}
	}
	return visible
}

func outranks(a, b Field) bool {
	return len(a.Index) < len(b.Index) || len(a.Index) == len(b.Index) && a.Tagged && !b.Tagged
}

func collect(t reflect.Type, parent Field, enclosing []reflect.Type) []Field {
	if slices.Contains(enclosing, t) {
		return nil
	}
	var fields []Field
	for source := range t.Fields() {
		inner, isPointer := source.Type, source.Type.Kind() == reflect.Pointer
		if isPointer {
			inner = inner.Elem()
		}
		embedsStruct := source.Anonymous && inner.Kind() == reflect.Struct
		tag := source.Tag.Get("json")
		options := strings.Split(tag, ",")
		promotes := embedsStruct && options[0] == ""
		if tag == "-" || !source.IsExported() && !promotes {
			continue
		}
		field := Field{
			Name: options[0], GoName: source.Name, Tagged: options[0] != "", Type: source.Type,
			Index:         slices.Concat(parent.Index, source.Index),
			OmitEmpty:     slices.Contains(options[1:], "omitempty"),
			OmitZero:      slices.Contains(options[1:], "omitzero"),
			Quoted:        slices.Contains(options[1:], "string"),
			BehindPointer: parent.BehindPointer, Unsettable: parent.Unsettable,
		}
		if promotes {
			field.BehindPointer = field.BehindPointer || isPointer
			field.Unsettable = field.Unsettable || isPointer && !source.IsExported()
			fields = append(fields, collect(inner, field, append(enclosing, t))...)
			continue
		}
		if !field.Tagged {
			field.Name = source.Name
		}
		fields = append(fields, field)
	}
	return fields
}

// IsOpt reports whether t is a contract.Opt. Its fields are Value, Present and
// Null, in that order.
func IsOpt(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && strings.HasPrefix(t.Name(), "Opt[") &&
		strings.HasSuffix(t.PkgPath(), "/stipule/contract")
}

// Implements reports whether a pointer to t has the methods of interface I.
func Implements[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}

// IntegerRange returns the values of a Go integer type that are within int64.
func IntegerRange(t reflect.Type) (least, greatest int64) {
	if reflect.Zero(t).CanUint() {
		return 0, math.MaxInt64 >> max(0, 63-t.Bits())
	}
	return math.MinInt64 >> (64 - t.Bits()), math.MaxInt64 >> (64 - t.Bits())
}
