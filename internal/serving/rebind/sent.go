package rebind

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A Request is one that has met its contract.
type Request struct {
	HTTP    *http.Request
	Message *codec.Message
}

// HasUncheckedBody reports whether a request has a body of which its contract says nothing.
func (b *Binder) HasUncheckedBody(r Request) bool {
	return r.Message.Body.Unchecked || b.action.Input.Body == nil && r.HTTP.ContentLength != 0
}

// sentKeys knows which keys a request has at the top of each place.
type sentKeys struct {
	Request
	jsonKeys      []string
	uncheckedBody bool
}

func (b *Binder) keysOf(r Request) *sentKeys {
	s := &sentKeys{Request: r, uncheckedBody: b.HasUncheckedBody(r)}
	var scanner jsonscan.Scanner
	scanner.Reset(r.Message.Body.JSON, model.MaxDepth)
	if scanner.Peek() == jsonscan.Object {
		for more := scanner.Open(jsonscan.Object); more; more = scanner.More(jsonscan.Object) {
			s.jsonKeys = append(s.jsonKeys, string(scanner.Key()))
			scanner.Skip()
		}
	}
	return s
}

// node returns the text that was sent for a field, or nil.
func (s *sentKeys) node(f *model.Field) *form.Node {
	root := s.Message.In(f.In).Text
	switch {
	case root == nil || f.In == model.Payload:
		return root
	case f.In == model.Body:
		return root.Child([]byte(f.FormKey()))
	}
	return root.Child([]byte(f.Wire))
}

func (s *sentKeys) inJSON(f *model.Field) bool {
	return f.In == model.Body && slices.Contains(s.jsonKeys, f.Wire) || f.In == model.Payload && s.Message.Body.JSON != nil
}

// has reports whether a field was sent in its own place.
func (s *sentKeys) has(f *model.Field) bool { return !f.ReadOnly && (s.inJSON(f) || s.node(f) != nil) }

// reaches reports whether Bind could fill a Go field from any part of the request.
func (s *sentKeys) reaches(f field) bool {
	names := append(f.goField.PlaceNames(), f.goField.Name)
	isName := func(key string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, key) })
	}
	hasName := func(root *form.Node) bool {
		return root != nil && slices.ContainsFunc(root.Children, func(child *form.Node) bool { return isName(string(child.Key)) })
	}
	m := s.Message
	return s.uncheckedBody || slices.ContainsFunc(s.jsonKeys, isName) || hasName(m.Query.Text) || hasName(m.Body.Text) || hasName(m.Path.Text)
}

// isReadAlike reports whether Bind has given a Go field just what was checked:
// it reads JSON last, and by the same key.
func (s *sentKeys) isReadAlike(f field) bool {
	mediaType, _, _ := strings.Cut(s.HTTP.Header.Get("Content-Type"), ";")
	if f.In != model.Body || !s.inJSON(f.Field) || strings.TrimSpace(mediaType) != model.JSON || f.goField.Tag.Get("json") == "-" {
		return false
	}
	readers := 0
	for _, key := range s.jsonKeys {
		if strings.EqualFold(key, f.goField.Name) {
			readers++
		}
	}
	return readers == 1 && strings.EqualFold(f.Wire, f.goField.Name) && !f.Type.NullOnWire(model.Input)
}

func textsOf(node *form.Node) []string {
	var texts []string
	for _, child := range node.Children {
		texts = append(texts, textsOf(child)...)
	}
	for _, value := range node.Values {
		texts = append(texts, string(value.Text))
	}
	return texts
}
