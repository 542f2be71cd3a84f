package derive

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// A taggedField is a field that encoding/json or Bind fills.
type taggedField struct {
	gotype.Field
	name string // as declared
	tags decl.Tags
}

// taggedFields returns the fields of a struct in source order. Each is named by
// its json tag, else by its tag for a place, else by its name in Go.
func taggedFields(t reflect.Type) []taggedField {
	var fields []taggedField
	taken := map[string]bool{}
	for _, f := range gotype.Fields(t) {
		tags := placeTags(f)
		tags.JSON, tags.HasJSONTag = f.Name, f.Tagged || strings.HasPrefix(f.Tag.Get("json"), ",")
		fields = append(fields, taggedField{f, f.Name, tags})
		taken[f.Name] = true
	}
	for _, f := range gotype.PlacedOnly(t) {
		fields = append(fields, taggedField{f, f.GoName, placeTags(f)})
	}
	slices.SortFunc(fields, func(a, b taggedField) int { return slices.Compare(a.Index, b.Index) })
	for i, f := range fields {
		name := cmp.Or(f.tags.Param, f.tags.Query, f.tags.Form, f.tags.Header)
		if !f.Tagged && name != "" && !taken[name] {
			fields[i].name, taken[name] = name, true
		}
	}
	return fields
}

func placeTags(f gotype.Field) decl.Tags {
	return decl.Tags{
		Param: cmp.Or(f.NameIn("param"), f.NameIn("uri")), Query: f.NameIn("query"),
		Header: f.NameIn("header"), Form: f.NameIn("form"),
		Nested: nestedPlace(f.Type),
	}
}

// nestedPlace returns the name of a field inside a struct that Bind would fill
// from the path, the query or a header and that has no json tag, or "".
func nestedPlace(t reflect.Type) string {
	if t.Kind() != reflect.Struct || hasMethods(t) {
		return ""
	}
	for _, f := range append(gotype.Fields(t), gotype.PlacedOnly(t)...) {
		if !f.Tagged && cmp.Or(f.NameIn("param"), f.NameIn("query"), f.NameIn("header")) != "" {
			return f.GoName
		}
		if inner := nestedPlace(f.Type); inner != "" && !f.BehindPointer {
			return inner
		}
	}
	return ""
}

// readTimeFormat applies the format tag with which Bind reads a time from text.
func readTimeFormat(t *decl.Type, f taggedField, value reflect.Type) {
	switch format := f.Tag.Get("format"); {
	case value != reflect.TypeFor[time.Time](), !f.tags.HasPlace(), format == "", format == "date-time":
	case format == "date" && !f.tags.HasJSONTag:
		t.Kind = model.Date
	default:
		t.Mistakes = append(t.Mistakes, `the format tag can be "date-time", or "date" without a json tag; use contract.LocalDate, or a type with UnmarshalText`)
	}
}
