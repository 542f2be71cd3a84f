package derive

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// This file is about the Go types that Bind reads from text by a method of echo's own.

func readsParam(t reflect.Type) bool { return gotype.Implements[gotype.ParamUnmarshaler](t) }

func readsParamList(t reflect.Type) bool {
	return gotype.Implements[interface{ UnmarshalParams([]string) error }](t)
}

// isReadAsParam reports whether Bind reads the field, or its items, by such a method.
func (f taggedField) isReadAsParam() bool {
	value := pointee(f.Type)
	hasParamItems := value.Kind() == reflect.Slice && readsParam(pointee(value.Elem()))
	return f.tags.HasPlace() && (readsParam(value) || readsParamList(value) || hasParamItems)
}

// paramField derives such a field. On the wire it is any text, and a check on the
// struct runs its rules.
func (d *deriver) paramField(f taggedField, p *plan) *decl.Type {
	value := pointee(f.Type)
	switch {
	case readsParamList(value):
		return d.mistake("%s has UnmarshalParams, which only echo calls; use a slice", value)
	case f.tags.HasJSONTag:
		return d.mistake("%s is read in one way from JSON and in another by UnmarshalParam; remove the json tag, or replace the field", f.Type)
	}
	t := &decl.Type{Kind: model.String, Site: d.Site, ViaParam: true}
	if !readsParam(value) {
		t = &decl.Type{Kind: model.Array, Site: d.Site, Of: t}
	}
	t.ZeroIfNone = p.passesZero()
	return t
}
