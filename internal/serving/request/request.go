// Package request takes an HTTP request apart into the places that package
// codec reads. It deals with limits, encodings, charsets and media types.
package request

import (
	"math"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A Splitter takes apart the requests of one action. It is safe for concurrent use.
type Splitter struct {
	input   *model.Block
	limits  model.Limits
	isRaw   bool
	params  []*model.Field // by position in the route; nil where there is no field
	headers []*model.Field
	cookies []*model.Field
	whole   map[string]bool // declared keys with brackets in them
	apiKeys []string        // query parameters that are authentication's to read
	options Options
}

// Options fit a Splitter to its handler and its router.
type Options struct {
	// KeepBody leaves the body readable, exactly as it was sent.
	KeepBody bool
	// Streams leaves a raw body unread, for the handler, and spools large files.
	Streams bool
	// SpoolsRaw goes with Streams. A raw body is then spooled too, so that it can be
	// read more than once.
	SpoolsRaw bool
	// InvalidStatus is the status for a streamed body that breaks its contract.
	InvalidStatus int
	// TooLarge recognises the error of an earlier middleware's size limit. It may be nil.
	TooLarge func(error) bool
}

// highestLimit leaves room for arithmetic on a limit that is set as high as can be.
const highestLimit = math.MaxInt / 8

// NewSplitter returns the Splitter of an action.
func NewSplitter(action *model.Action, options Options) *Splitter {
	input := action.Input
	s := &Splitter{
		input: input, limits: action.Limits, isRaw: input.IsRaw(), options: options,
		headers: input.FieldsIn(model.Header), cookies: input.FieldsIn(model.Cookie), whole: bracketedKeys(input),
	}
	s.limits.Body, s.limits.Multipart = min(s.limits.Body, highestLimit), min(s.limits.Multipart, highestLimit)
	for _, name := range action.Params() {
		s.params = append(s.params, input.WireField(model.Path, name))
	}
	for _, scheme := range action.Schemes() {
		if scheme.In == model.Query && input.WireField(model.Query, scheme.Key) == nil {
			s.apiKeys = append(s.apiKeys, scheme.Key)
		}
	}
	return s
}

func bracketedKeys(input *model.Block) map[string]bool {
	fields := input.Object.Fields
	if input.Payload != nil {
		fields = slices.Concat(fields, input.Body.Base().Fields)
	}
	var keys map[string]bool
	for _, field := range fields {
		for _, key := range []string{field.Wire, field.FormWire} {
			if !strings.Contains(key, "[") {
				continue
			}
			if keys == nil {
				keys = map[string]bool{}
			}
			keys[key] = true
		}
	}
	return keys
}

// Parts is a request that has been taken apart. It is valid until Release.
type Parts struct {
	codec.Message
	// BodyIsSpent says that the request's own body has been read to its end.
	BodyIsSpent bool

	tree   form.Tree
	buffer []byte
	spool  spool

	rawQuery  string
	queryTree *form.Tree // borrowed; nil until there is a query, and after ShedQuery
}

// largestIdleBuffer is the size beyond which a body's buffer is not reused.
const largestIdleBuffer = 4 << 20

var idleParts = sync.Pool{New: func() any { return new(Parts) }}

// Reset removes any spooled files, and empties the parts for another request.
func (p *Parts) Reset() {
	p.Message.Reset()
	p.BodyIsSpent = false
	p.tree.Reset()
	p.rawQuery = ""
	if p.queryTree != nil {
		p.queryTree.Reset()
	}
	p.spool.remove()
	if cap(p.buffer) > largestIdleBuffer {
		p.buffer = nil
	}
}

// Release is Reset for what Split has returned.
func (p *Parts) Release() {
	p.Reset()
	idleParts.Put(p)
}

// Split is Fill for parts that are borrowed until their Release.
func (s *Splitter) Split(r *http.Request, params Params) (*Parts, *errors.Problem) {
	p := idleParts.Get().(*Parts)
	if problem := s.Fill(p, r, params); problem != nil {
		p.Release()
		return nil, problem
	}
	return p, nil
}

// Fill takes r apart into empty parts. It returns a problem if the body is too
// large or of a kind that the action does not take. Every other fault is left
// in its part, so that it is reported along with the issues of the others.
func (s *Splitter) Fill(p *Parts, r *http.Request, params Params) *errors.Problem {
	if s.input.Body != nil {
		if problem := s.body(p, r); problem != nil {
			return problem
		}
	}
	if len(s.params) > 0 {
		p.Path = s.path(&p.tree, params)
	}
	if r.URL.RawQuery != "" {
		p.rawQuery = r.URL.RawQuery
		s.SplitQuery(p)
	}
	if len(s.headers) > 0 {
		p.Header = Headers(&p.tree, s.headers, r.Header, r.Host)
	}
	if len(s.cookies) > 0 {
		p.Cookie = cookies(&p.tree, s.cookies, r)
	}
	return nil
}

func (s *Splitter) builder(tree *form.Tree) form.Builder {
	return form.Builder{Tree: tree, Root: tree.Root(), Limits: &s.limits, Whole: s.whole}
}
