package read

import (
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A scalar hands a value to its codec, and words the issue if that can't read it.
type scalar struct {
	typ   *model.Type
	codec kinds.Codec
	text  textRules
}

func newScalar(bound *bind.Scalar, o Options) *scalar {
	t := bound.Type
	s := &scalar{typ: t, codec: bound.Codec, text: newTextRules(t)}
	takesBoth := o.Dialect != Wire && hasRelaxedQuotes(t) || t.QuotesOptional && o.Direction == model.Input
	if t.Quoted || takesBoth {
		s.codec = kinds.InQuotes(bound.Codec, t, takesBoth)
	}
	return s
}

// hasRelaxedQuotes reports whether the app's own JSON may have a base type with
// or without quotes. In Go, "0.01" or 5 is easier to write than the form that travels.
func hasRelaxedQuotes(t *model.Type) bool { return t.Quoted || t.Kind == model.Decimal }

func (s *scalar) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	if s.codec.ReadJSON(&d.Input, dst) {
		return
	}
	if kind == s.typ.JSONKind() {
		hint := kinds.Hint(s.typ, d.JSON.Scalar(kind))
		s.refuse(d, hint, func() *errors.Meta { return d.wrongType(s.typ, kind) })
		return
	}
	hint := ""
	switch {
	case s.typ.Quoted && kind == jsonscan.Number:
		hint = "Send the number in quotes"
	case kind == jsonscan.String:
		hint = "Send it without quotes"
	}
	d.JSON.Skip()
	s.refuse(d, hint, func() *errors.Meta { return d.wrongType(s.typ, kind) })
}

// refuse reports a value of the wrong type. A literal has but one issue for anything.
func (s *scalar) refuse(d *decoder, hint string, wrongType func() *errors.Meta) {
	switch {
	case s.typ.Kind != model.Literal:
		wrongType().Hint = hint
	case d.Keeps():
		rules.ListedOf(s.typ).Refuse(&d.Report)
	default:
		d.Add(errors.ValueInvalid, "")
	}
}

func (s *scalar) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	v := s.text.single(src)
	binary, isBinary := s.codec.(*kinds.Binary)
	var hint string
	switch {
	case v == nil && len(src.Children) == 0 && !src.Listed:
		d.Duplicate()
		return false
	case v == nil:
		hint = "Send it without brackets"
	case v.File != nil && isBinary:
		binary.ReadFile(&d.Input, v.File, dst)
		return true
	case v.File != nil:
		hint = "Send it as text, not as a file"
	case v.Bare && s.text.takesFlag:
		return s.codec.ReadText(&d.Input, memory.Bytes("true"), dst)
	case s.codec.ReadText(&d.Input, s.text.trimmed(v.Text), dst):
		return true
	case isBinary:
		hint = "To upload a file, send it as a file in multipart/form-data"
	default:
		hint = kinds.Hint(s.typ, s.text.trimmed(v.Text))
	}
	s.refuse(d, hint, func() *errors.Meta { return d.wrongText(s.typ, src) })
	return false
}

// A scalarReader has the ReadJSON of a kinds.Codec.
type scalarReader interface {
	ReadJSON(in *kinds.Input, dst memory.Address) bool
}

// plainReader returns the reader of a scalar that is bare or behind one pointer, and else nil.
func plainReader(codec kinds.Codec, bound *bind.Slot) scalarReader {
	switch {
	case bound.Wrappers == nil:
		return codec
	case len(bound.Wrappers) == 1 && bound.GoType.Kind() == reflect.Pointer:
		return &pointed{codec, memory.LayoutOf(bound.GoType.Elem())}
	}
	return nil
}

// A pointed scalar is behind a pointer, and gets its memory from the message's arena.
type pointed struct {
	codec  kinds.Codec
	layout memory.Layout
}

func (p *pointed) ReadJSON(in *kinds.Input, dst memory.Address) bool {
	if !dst.Exists() {
		return p.codec.ReadJSON(in, dst)
	}
	if in.JSON.Peek() == jsonscan.Null {
		return false
	}
	value := in.Arena.New(&p.layout)
	*memory.At[memory.Address](dst) = value
	return p.codec.ReadJSON(in, value)
}
