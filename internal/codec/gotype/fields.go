// Package gotype answers questions about Go types, with encoding/json's view of
// them: which fields a struct has, and which types only wrap another.
package gotype

import (
	"reflect"
	"slices"
	"strings"
	"unicode"
)

// A Field is a field that encoding/json reads and writes. It may be promoted
// from an embedded struct.
type Field struct {
	Name   string // from the json tag, else GoName
	GoName string
	Tagged bool // Name is from the tag
	Index  []int
	Type   reflect.Type
	Tag    reflect.StructTag

	OmitEmpty, OmitZero bool
	Quoted              bool // the tag's "string" option
	Inline              bool // the tag's "inline" option: a map of the undeclared keys
	BehindPointer       bool // promoted through an embedded pointer
	Unsettable          bool // an unexported pointer is on the way to its value
}

// Fields returns the fields of struct type t in source order. Of several with
// one name the shallowest counts, then a tagged one, and on a tie none.
func Fields(t reflect.Type) []Field {
	all := collect(make([]Field, 0, t.NumField()), t, Field{}, nil)
	var hidden []int
	for i := range all {
		if isHidden(all, i) {
			hidden = append(hidden, i)
		}
	}
	for _, i := range slices.Backward(hidden) {
		all = slices.Delete(all, i, i+1)
	}
	return all
}

func isHidden(all []Field, i int) bool {
	for j := range all {
		if i != j && all[j].Name == all[i].Name && !outranks(&all[i], &all[j]) {
			return true
		}
	}
	return false
}

func outranks(a, b *Field) bool {
	return len(a.Index) < len(b.Index) || len(a.Index) == len(b.Index) && a.Tagged && !b.Tagged
}

// collect appends the fields of t, which is embedded through parent in the enclosing types.
func collect(fields []Field, t reflect.Type, parent Field, enclosing []reflect.Type) []Field {
	if slices.Contains(enclosing, t) {
		return fields
	}
	for source := range t.Fields() {
		inner := source.Type
		isPointer := inner.Kind() == reflect.Pointer
		if isPointer {
			inner = inner.Elem()
		}
		embedsStruct := source.Anonymous && inner.Kind() == reflect.Struct
		if source.Tag.Get("json") == "-" || !source.IsExported() && !embedsStruct {
			continue
		}
		field := describe(source, parent)
		field.Unsettable = field.Unsettable || isPointer && !source.IsExported()
		if !embedsStruct || field.Tagged {
			fields = append(fields, field)
			continue
		}
		field.BehindPointer = field.BehindPointer || isPointer
		fields = collect(fields, inner, field, append(enclosing, t))
	}
	return fields
}

func describe(source reflect.StructField, parent Field) Field {
	name, options, _ := strings.Cut(source.Tag.Get("json"), ",")
	field := Field{
		Name: source.Name, GoName: source.Name, Type: source.Type, Tag: source.Tag,
		Index:         slices.Concat(parent.Index, source.Index),
		BehindPointer: parent.BehindPointer, Unsettable: parent.Unsettable,
	}
	if IsTagName(name) {
		field.Name, field.Tagged = name, true
	}
	for option := range strings.SplitSeq(options, ",") {
		switch option {
		case "omitempty":
			field.OmitEmpty = true
		case "omitzero":
			field.OmitZero = true
		case "string":
			field.Quoted = true
		case "inline":
			field.Inline = !field.Tagged && source.Type.Kind() == reflect.Map
		}
	}
	return field
}

// IsTagName reports whether encoding/json takes a name from a tag.
func IsTagName(name string) bool {
	isRefused := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("!#$%&()*+-./:;<=>?@[]^_{|}~ ", r)
	}
	return name != "" && !strings.ContainsFunc(name, isRefused)
}
