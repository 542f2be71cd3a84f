package model

import (
	"cmp"
	"slices"
	"strings"
)

// An API is everything that is declared.
type API struct {
	Info
	Schemes []Scheme
	Types   []*Named // of every scope, in declared order
	Actions []*Action
	// InvalidStatus is the status for a request that breaks its contract.
	InvalidStatus int
	// ErrorBody is the body of every error answer, sent as ErrorMediaType.
	ErrorBody      *Type
	ErrorMediaType string
	CustomErrors   bool // ErrorBody is the app's own, not errors.Problem
}

// Info introduces an API.
type Info struct {
	Title, Version, Description string
	Servers                     []Server
}

// A Server is an address at which the API runs.
type Server struct{ URL, Description string }

// A Scheme is a way to authenticate. It is documentation: the app's own
// middleware enforces it.
type Scheme struct {
	Name string
	Type string // bearer, basic or api_key
	In   Place  // of an api_key
	Key  string // of an api_key: the name of its header, cookie or parameter
}

// An Action is one route with what it takes and returns.
type Action struct {
	Contract, Name string
	Route
	Doc
	Summary  string
	Tags     []string
	Security []Scheme // any one of them will do
	Input    *Block
	Output   *Block
	Raises   []Error
	Limits   Limits
}

// ID returns contract.action.
func (a *Action) ID() string { return a.Contract + "." + a.Name }

// PathFields returns a field for each parameter of the route, in order. One
// that the input does not declare is a string.
func (a *Action) PathFields() []*Field {
	var fields []*Field
	for _, name := range a.Params() {
		undeclared := &Field{Name: name, Wire: name, In: Path, Type: &Type{Kind: String}}
		fields = append(fields, cmp.Or(a.Input.WireField(Path, name), undeclared))
	}
	return fields
}

// A Block is an action's input or output.
type Block struct {
	// Object has the fields of every place. Its IgnoreUnknown is about the
	// query and the top of the body.
	Object *Type
	// Body is the payload's type, or an object of the body fields. It is nil
	// if the block has no body.
	Body       *Type
	Payload    *Field // the field that is the whole body, if any
	MediaTypes []string
	Status     int // of an output
}

// FieldsIn returns the fields of one place.
func (b *Block) FieldsIn(place Place) []*Field {
	return slices.DeleteFunc(slices.Clone(b.Object.Fields), func(f *Field) bool { return f.In != place })
}

// WireField returns the field that has a wire name in a place, or nil.
func (b *Block) WireField(place Place, wire string) *Field {
	if i := slices.IndexFunc(b.Object.Fields, func(f *Field) bool { return f.In == place && f.Wire == wire }); i >= 0 {
		return b.Object.Fields[i]
	}
	return nil
}

// IsRaw reports whether the body is bytes that are passed on as they are.
func (b *Block) IsRaw() bool { return b.Payload != nil && b.Body.Base().Kind == Binary }

// BodyRequired reports whether an input is refused without a body.
func (b *Block) BodyRequired() bool {
	return slices.ContainsFunc(b.Object.Fields, func(f *Field) bool {
		return (f.In == Body || f.In == Payload) && f.Required(Input)
	})
}

// Place says where in a message a field stands.
type Place string

// The places.
const (
	Path    Place = "path"
	Query   Place = "query"
	Header  Place = "header"
	Cookie  Place = "cookie"
	Body    Place = "body"
	Payload Place = "payload"
)

// The media types that Stipule reads and writes.
const (
	JSON      = "application/json"
	Form      = "application/x-www-form-urlencoded"
	Multipart = "multipart/form-data"
	Problem   = "application/problem+json"
	AnyMedia  = "*/*"
	Bytes     = "application/octet-stream"
)

// IsJSON reports whether a media type, in lower case and without parameters,
// is JSON.
func IsJSON(mediaType string) bool {
	return mediaType == JSON || strings.HasSuffix(mediaType, "+json")
}

// Concrete returns a media type that can be sent for a listed one, which may be
// a range such as image/*.
func Concrete(listed string) string {
	family, isRange := strings.CutSuffix(listed, "/*")
	switch {
	case !isRange:
		return listed
	case listed == AnyMedia:
		return Bytes
	}
	return family + "/" + cmp.Or(map[string]string{"image": "png", "text": "plain"}[family], "octet-stream")
}

// Accepts reports whether the block takes a media type, given in lower case
// and without parameters.
func (b *Block) Accepts(mediaType string) bool {
	for _, listed := range b.MediaTypes {
		family, isRange := strings.CutSuffix(listed, "*")
		if listed == mediaType || listed == AnyMedia || listed == JSON && IsJSON(mediaType) ||
			isRange && strings.HasPrefix(mediaType, family) {
			return true
		}
	}
	return false
}

// Limits bound the work that one request can cause. Zero means not set.
type Limits struct {
	Body      int // bytes of a JSON or form body, after inflating
	Multipart int // bytes of a multipart or raw binary body
	Keys      int // keys of a query or form, parts of a multipart body
	Depth     int // levels of nesting
	Issues    int // issues in one answer
}

// DefaultLimits are well above what honest clients send, and keep the cost of
// one request to milliseconds and some tens of megabytes.
func DefaultLimits() Limits {
	return Limits{Body: 4 << 20, Multipart: 32 << 20, Keys: 10_000, Depth: 64, Issues: 100}
}

// MaxDepth is the highest depth limit, and the limit for what the app itself
// writes. Deeper than this, a value is taken to contain itself.
const MaxDepth = 1000

// Or fills the limits that are not set from outer.
func (l Limits) Or(outer Limits) Limits {
	return Limits{
		Body: cmp.Or(l.Body, outer.Body), Multipart: cmp.Or(l.Multipart, outer.Multipart),
		Keys: cmp.Or(l.Keys, outer.Keys), Depth: cmp.Or(l.Depth, outer.Depth), Issues: cmp.Or(l.Issues, outer.Issues),
	}
}
