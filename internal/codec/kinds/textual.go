package kinds

import (
	"bytes"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
)

// A TextConversion turns a Go type that is no kind's own into text, and back.
type TextConversion struct {
	GoType    reflect.Type
	Unmarshal func(dst memory.Address, text []byte) error
	Marshal   func(src memory.Address) ([]byte, error)
}

// A textual codec goes through the usual Go type, which applies the rules. The
// conversion gets a value that has met them, in its written form. What the
// conversion gives is read as a client's text would be.
type textual struct {
	TextConversion
	typ       *model.Type
	usualType reflect.Type
	usual     Codec
	asSent    Codec // usual, but it writes the whole value
	unruled   Codec // usual, without the rules
}

// ThroughText returns the codec of a scalar base type, other than binary, in a
// Go type that converts to text.
func ThroughText(t *model.Type, conversion TextConversion) Codec {
	usualType := Usual(t)
	c := &textual{TextConversion: conversion, typ: t, usualType: usualType, usual: For(t, usualType)}
	c.asSent = WithFidelity(c.usual, AsSent)
	unruled := &model.Type{Kind: ValueKind(t, usualType)}
	if t.IsUint64() {
		unruled.Min, unruled.Max = t.Min, t.Max
	}
	c.unruled = For(unruled, usualType)
	return c
}

// Converts reports whether a codec was made by ThroughText.
func Converts(c Codec) bool {
	_, isTextual := c.(*textual)
	return isTextual
}

func (c *textual) ReadJSON(in *Input, dst memory.Address) bool {
	before, value := in.Count(), memory.New(c.usualType)
	spelled := c.usual.ReadJSON(in, value)
	if spelled && in.Count() == before && in.JSON.Err() == nil {
		c.convert(in, value, dst)
	}
	return spelled
}

func (c *textual) ReadText(in *Input, text []byte, dst memory.Address) bool {
	before, value := in.Count(), memory.New(c.usualType)
	spelled := c.usual.ReadText(in, text, value)
	if spelled && in.Count() == before {
		c.convert(in, value, dst)
	}
	return spelled
}

// convert runs even if the value is only checked, because it may refuse it.
func (c *textual) convert(in *Input, value, dst memory.Address) {
	var text []byte
	if c.usualType.Kind() == reflect.String {
		text = []byte(*memory.At[string](value))
	} else {
		text = bytes.Trim(c.asSent.AppendJSON(nil, &report.Report{}, value), `"`)
	}
	if !dst.Exists() {
		dst = memory.New(c.GoType)
	}
	if c.Unmarshal(dst, text) != nil {
		in.Refused()
	}
}

func (c *textual) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	text, err := c.Marshal(src)
	if err != nil {
		return AppendUnwritable(out, r, "Has no text form: "+err.Error())
	}
	var in Input
	value := memory.New(c.usualType)
	if !c.unruled.ReadText(&in, text, value) || in.Count() > 0 {
		return AppendUnwritable(out, r, "Must be "+Describe(c.typ))
	}
	r.Conversions++
	return c.usual.AppendJSON(out, r, value)
}
