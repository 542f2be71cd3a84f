package write

import (
	"bytes"
	"encoding/json"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

var rawType = reflect.TypeFor[json.RawMessage]()

// A converted shape writes JSON that a Go type has made by itself. That is read
// into an any and written from there, so that it too passes the contract and has
// declared fields only. Only unknown JSON is written as it is.
type converted struct {
	bound  *bind.Converted
	reader read.Value
	writer *slot // nil for unknown
}

func (c *Compiler) converted(bound *bind.Converted) *converted {
	options := read.Options{Dialect: read.Marshaled, Checks: read.NoChecks}
	if bound.IsRaw {
		options.Dialect = read.Raw
	}
	s := &converted{bound: bound, reader: c.reader().Untyped(bound.Type, options)}
	if bound.Type.Kind != model.Unknown {
		s.writer = c.slot(c.binder.Untyped(bound.Type))
	}
	return s
}

func (s *converted) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	text, err := s.bound.Marshal(src)
	switch {
	case err != nil:
		// To send null in its place would lose the whole value in silence.
		e.fail(err)
		return e.appendUnwritable(out, "Has no JSON form: "+err.Error())
	case text == nil:
		return out, bind.IsAbsent
	case string(bytes.TrimSpace(text)) == "null":
		return out, bind.IsNil
	}
	var value any
	dst := memory.Of(&value)
	if s.writer == nil {
		dst = memory.Nowhere()
	}
	issues, syntaxError := s.reader.Read(text, dst)
	switch {
	case syntaxError != nil:
		return e.appendUnwritable(out, "Is not valid JSON: "+syntaxError.Error())
	case s.writer == nil:
		return appendOnOneLine(out, text), bind.HasValue
	case issues == nil:
		return s.writer.append(out, e, dst)
	}
	for i := range issues {
		e.AddIssue(&issues[i])
	}
	tree, _ := jsontree.Parse(text)
	return append(out, declaredOnly(s.bound.Type, tree).Compact()...), bind.HasValue
}

// appendOnOneLine appends valid JSON with spaces for its line breaks, which would
// end an item of a stream.
func appendOnOneLine(out, text []byte) []byte {
	start := len(out)
	out = append(out, text...)
	for i := start; i < len(out); i++ {
		if out[i] == '\n' || out[i] == '\r' {
			out[i] = ' '
		}
	}
	return out
}

// declaredOnly returns JSON, which may break its type, without the keys that the
// type lacks or that are write-only.
func declaredOnly(t *model.Type, v *jsontree.Value) *jsontree.Value {
	if t.Any(func(base *model.Type) bool { return base.Kind == model.Unknown }) {
		return v
	}
	kept := &jsontree.Value{Kind: v.Kind, Text: v.Text}
	if item := t.Inside(""); v.Kind == jsonscan.Array && item != nil {
		for _, value := range v.Items {
			kept.Items = append(kept.Items, declaredOnly(item, value))
		}
	}
	for _, member := range v.Members {
		isWriteOnly := t.Any(func(base *model.Type) bool {
			field := base.WireField(member.Key)
			return field != nil && field.WriteOnly
		})
		if inner := t.Inside(member.Key); inner != nil && !isWriteOnly {
			kept.Add(member.Key, declaredOnly(inner, member.Value))
		}
	}
	return kept
}
