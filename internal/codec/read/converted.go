package read

import (
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A converted shape hands JSON to a Go type that reads it by itself. That JSON is
// the checked value written out again, with its defaults and without ignored
// keys, however it was sent. Only unknown JSON is handed over as it came.
type converted struct {
	bound *bind.Converted
	// value reads into an any, and render writes that. Both are nil for unknown.
	value  shape
	render func(*any) []byte
}

func (c *Compiler) converted(bound *bind.Converted, o Options) *converted {
	s := &converted{bound: bound}
	if bound.Type.Kind == model.Unknown {
		return s
	}
	fidelity := kinds.AsAnswered
	if !bound.IsRaw {
		fidelity = kinds.AsSent
		o.Lookalikes = max(o.Lookalikes, InOtherCase)
	}
	s.value, s.render = c.untyped(bound.Type, o).shape, c.render(bound.Type, bound.DeclaredNames, fidelity)
	return s
}

func (s *converted) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	before := d.Count()
	if s.value == nil {
		text := d.JSON.Skip()
		if d.isClean(before) {
			s.convert(d, text, dst)
		}
		return
	}
	var value any
	s.value.readJSON(d, kind, memory.Of(&value))
	if d.isClean(before) {
		s.convert(d, s.render(&value), dst)
	}
}

func (s *converted) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	if s.value == nil {
		return d.textAsJSON(s.bound.Type, src, s, dst)
	}
	var value any
	before := d.Count()
	readable := s.value.readText(d, src, memory.Of(&value))
	if d.isClean(before) {
		s.convert(d, s.render(&value), dst)
	}
	return readable
}

func (s *converted) takeNull(d *decoder, meaning nullMeaning, dst memory.Address) {
	if meaning != nullIsVariant {
		// As in encoding/json, the type is told of a null. One that has no way to
		// hold it stays zero.
		_ = s.bound.Unmarshal(dst, []byte("null"))
		return
	}
	var value any
	s.value.(nullTaker).takeNull(d, meaning, memory.Of(&value))
	s.convert(d, s.render(&value), dst)
}

// convert runs even if the value is only checked, because it may refuse it.
func (s *converted) convert(d *decoder, text []byte, dst memory.Address) {
	if !dst.Exists() {
		dst = memory.New(s.bound.GoType)
	}
	if s.bound.Unmarshal(dst, text) != nil {
		d.Refused()
	}
}
