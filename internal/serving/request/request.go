// Package request takes an HTTP request apart into the places that package
// codec reads. It deals with limits, encodings, charsets and media types.
package request

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A Splitter takes apart the requests of one action.
type Splitter struct {
	input   *model.Block
	limits  *model.Limits
	params  []*model.Field // by position in the route; nil where there is no field
	headers []*model.Field
	cookies []*model.Field
	whole   map[string]bool // declared names with brackets in them
	apiKeys []string        // query parameters that are authentication's to read
	options Options
}

// Options fit a Splitter to its handler and its router.
type Options struct {
	// KeepBody leaves the body readable, exactly as it was sent.
	KeepBody bool
	// TooLarge recognises the error of an earlier middleware's size limit.
	TooLarge func(error) bool
}

// NewSplitter returns the Splitter of an action.
func NewSplitter(action *model.Action, options Options) *Splitter {
	input := action.Input
	s := &Splitter{
		input: input, limits: &action.Limits, options: options,
		headers: input.FieldsIn(model.Header), cookies: input.FieldsIn(model.Cookie),
	}
	for _, name := range action.Params() {
		s.params = append(s.params, input.WireField(model.Path, name))
	}
	for _, field := range input.Object.Fields {
		if strings.Contains(field.Wire, "[") {
			if s.whole == nil {
				s.whole = map[string]bool{}
			}
			s.whole[field.Wire] = true
		}
	}
	for _, scheme := range action.Schemes() {
		if scheme.In == model.Query && input.WireField(model.Query, scheme.Key) == nil {
			s.apiKeys = append(s.apiKeys, scheme.Key)
		}
	}
	return s
}

// Params are the values of a route's parameters, in order.
type Params struct {
	Values  []string
	Escaped bool // the router has not percent-decoded them
}

// Parts is a request that has been taken apart. It is valid until Release.
type Parts struct {
	codec.Message
	tree   form.Tree
	buffer []byte
}

// largestBuffer is the size from which a body's buffer is not kept.
const largestBuffer = 4 << 20

var pool = sync.Pool{New: func() any { return new(Parts) }}

// Release lets the memory serve another request.
func (p *Parts) Release() {
	p.Reset()
	if p.tree.Reset(); cap(p.buffer) > largestBuffer {
		p.buffer = nil
	}
	pool.Put(p)
}

// Split takes r apart. It returns a problem instead if the body is too large or
// of a kind that the action does not take.
func (s *Splitter) Split(r *http.Request, params Params) (*Parts, *errors.Problem) {
	p := pool.Get().(*Parts)
	if s.input.Body != nil {
		if problem := s.body(p, r); problem != nil {
			p.Release()
			return nil, problem
		}
	}
	if len(s.params) > 0 {
		p.Path = s.path(&p.tree, params)
	}
	if r.URL.RawQuery != "" {
		p.Query = s.query(&p.tree, r.URL.RawQuery)
	}
	if len(s.headers) > 0 {
		p.Header = Headers(&p.tree, s.headers, r.Header, r.Host)
	}
	if len(s.cookies) > 0 {
		p.Cookie = named(&p.tree, s.cookies, func(field *model.Field) []string { return cookie(r, field.Wire) })
	}
	return p, nil
}

func (s *Splitter) builder(tree *form.Tree) form.Builder {
	return form.Builder{Tree: tree, Root: tree.Root(), Limits: s.limits, Whole: s.whole}
}

func (s *Splitter) query(tree *form.Tree, encoded string) codec.Part {
	b := s.builder(tree)
	fault := b.Parse(tree.Keep(encoded), charset.Charset{})
	for _, key := range s.apiKeys {
		b.Root.Children = slices.DeleteFunc(b.Root.Children, func(child *form.Node) bool { return string(child.Key) == key })
	}
	return codec.Part{Text: b.Root, Fault: fault}
}

func (s *Splitter) path(tree *form.Tree, params Params) codec.Part {
	part := codec.Part{Text: tree.Root()}
	for i, value := range params.Values[:min(len(params.Values), len(s.params))] {
		if s.params[i] == nil {
			continue
		}
		if params.Escaped {
			// net/http has refused the request already if an escape is broken.
			if decoded, err := url.PathUnescape(value); err == nil {
				value = decoded
			}
		}
		put(tree, &part, s.params[i], value)
	}
	return part
}

// Headers returns the declared headers of a request or an answer.
func Headers(tree *form.Tree, fields []*model.Field, header http.Header, host string) codec.Part {
	return named(tree, fields, func(field *model.Field) []string {
		if host != "" && strings.EqualFold(field.Wire, "Host") {
			return []string{host} // net/http takes it out of the header
		}
		return header.Values(field.Wire)
	})
}

func named(tree *form.Tree, fields []*model.Field, valuesOf func(*model.Field) []string) codec.Part {
	part := codec.Part{Text: tree.Root()}
	for _, field := range fields {
		for _, value := range valuesOf(field) {
			put(tree, &part, field, value)
		}
	}
	return part
}

func put(tree *form.Tree, part *codec.Part, field *model.Field, value string) {
	node, text := tree.Under(part.Text, tree.Keep(field.Wire)), tree.Keep(value)
	node.Append(form.Value{Text: text})
	// A cookie's date has a comma, which is why Set-Cookie alone is never split.
	node.Commas = field.In == model.Header && !strings.EqualFold(field.Wire, "Set-Cookie")
	if part.Fault == nil {
		part.Fault = form.CheckUTF8(node.Key, text)
	}
}

// cookie returns the first cookie of a name. net/http's own reader would drop,
// in silence, one that holds JSON or anything outside ASCII.
func cookie(r *http.Request, name string) []string {
	for _, line := range r.Header["Cookie"] {
		for pair := range strings.SplitSeq(line, ";") {
			key, value, _ := strings.Cut(pair, "=")
			if strings.TrimSpace(key) != name {
				continue
			}
			if value = strings.Trim(value, " \t"); len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
				value = value[1 : len(value)-1]
			}
			return []string{value}
		}
	}
	return nil
}
