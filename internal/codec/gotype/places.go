package gotype

import (
	"reflect"
	"slices"
	"strings"
)

// NameIn returns the field's name in a tag of echo's or gin's, such as query, or "".
func (f *Field) NameIn(tag string) string {
	name, _, _ := strings.Cut(f.Tag.Get(tag), ",")
	if name == "-" {
		return ""
	}
	return name
}

// PlaceNames returns the names that the field's tags give it outside JSON.
func (f *Field) PlaceNames() []string {
	var found []string
	for _, tag := range []string{"param", "uri", "query", "header", "form"} {
		if name := f.NameIn(tag); name != "" {
			found = append(found, name)
		}
	}
	return found
}

// PlacedOnly returns the fields of struct type t that json:"-" hides from
// encoding/json, and that have a tag for another place.
func PlacedOnly(t reflect.Type) []Field { return collectPlaced(t, Field{}, nil, false) }

func collectPlaced(t reflect.Type, parent Field, enclosing []reflect.Type, isHidden bool) []Field {
	if slices.Contains(enclosing, t) {
		return nil
	}
	var fields []Field
	for source := range t.Fields() {
		inner, isPointer := source.Type, source.Type.Kind() == reflect.Pointer
		if isPointer {
			inner = inner.Elem()
		}
		field, hides := describe(source, parent), source.Tag.Get("json") == "-"
		switch {
		case source.Anonymous && inner.Kind() == reflect.Struct && (hides || !field.Tagged):
			field.BehindPointer = field.BehindPointer || isPointer
			field.Unsettable = field.Unsettable || isPointer && !source.IsExported()
			fields = append(fields, collectPlaced(inner, field, append(enclosing, t), isHidden || hides)...)
		case source.IsExported() && (isHidden || hides) && field.PlaceNames() != nil:
			field.Name, field.Tagged = field.GoName, false
			fields = append(fields, field)
		}
	}
	return fields
}

// A ParamUnmarshaler reads itself from text, as echo's Bind lets a type do.
type ParamUnmarshaler interface{ UnmarshalParam(text string) error }
