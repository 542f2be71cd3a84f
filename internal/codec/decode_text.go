package codec

import (
	"bytes"
	"mime"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// This file says what the text of a query, form, path, header or cookie stands
// for, before any type reads it: nothing, null, JSON, or plain text.

// single returns the one value that src has for a shape, or nil if it has
// several or has brackets. Of repeated booleans the last counts, because a form
// sends a hidden 0 before a checkbox.
func (sh *shape) single(src *form.Node) *form.Value {
	if len(src.Children) > 0 || src.Listed || len(src.Values) == 0 || len(src.Values) > 1 && sh.kind != model.Boolean {
		return nil
	}
	return &src.Values[len(src.Values)-1]
}

// trimmed returns text as the shape reads it.
func (sh *shape) trimmed(text []byte) []byte {
	if sh.kind == model.String || sh.kind == model.Binary || len(text) > 0 && text[0] > ' ' && text[len(text)-1] > ' ' ||
		sh.kind == model.Array && sh.typ.Of.IsFreeText() {
		return text
	}
	return bytes.Trim(text, " \t\r\n")
}

// isBlank reports whether src is empty text, and that is no value of the slot.
func (s *slot) isBlank(src *form.Node) bool {
	if s.freeText {
		return false
	}
	v := s.shape.single(src)
	return v != nil && v.File == nil && len(s.shape.trimmed(v.Text)) == 0 && (!v.Bare || !s.takesFlag)
}

// isOmitted reports whether src counts as not sent.
func (s *slot) isOmitted(src *form.Node) bool {
	return src.MayBeBlank && !s.emptyIsNull && s.isBlank(src)
}

func (s *slot) readsAsNull(src *form.Node) bool {
	v := s.shape.single(src)
	return v != nil && string(s.shape.trimmed(v.Text)) == "null" || s.isBlank(src)
}

// jsonIn returns the JSON that src holds in place of text: an object as the
// value of a key, or a file of a JSON media type.
func (s *slot) jsonIn(src *form.Node) (text []byte, isJSON bool) {
	if len(src.Values) != 1 {
		return nil, false
	}
	v, t := s.shape.single(src), s.shape.typ
	if v == nil {
		return nil, false
	}
	text = v.Text
	if v.File != nil {
		if text, isJSON = jsonFile(v.File); !isJSON || s.takesFiles {
			return nil, false
		}
	}
	start := bytes.TrimLeft(text, " \t\r\n")
	switch {
	case t.Kind == model.Array:
		// Anything else is one item. Text in brackets could be a scalar item.
		return text, bytes.HasPrefix(start, []byte("[")) && (isJSON || !t.Of.IsScalar() && !t.Of.IsFreeText() || src.IsItem) ||
			isJSON && bytes.HasPrefix(start, []byte("null"))
	case t.JSONKind() == jsonscan.Object, t.Discriminator != nil:
		return text, isJSON || bytes.HasPrefix(start, []byte("{"))
	}
	return text, isJSON
}

func jsonFile(file *form.File) (text []byte, isJSON bool) {
	mediaType, params, _ := mime.ParseMediaType(file.ContentType)
	in, known := charset.Lookup(params["charset"])
	if !known || !model.IsJSON(mediaType) {
		return nil, false
	}
	return in.Decode(file.Data), true
}
