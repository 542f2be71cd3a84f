package model

import (
	"cmp"
	"slices"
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
	// OnlyDeclaredErrors says that the server need not be built with Stipule. Its
	// error answers are then those among the actions' Answers, and ErrorBody is
	// only what a guard or a mock in front of it sends.
	OnlyDeclaredErrors bool
}

// Info introduces an API.
type Info struct {
	Title, Version, Description string
	Servers                     []Server
}

// A Server is an address at which the API runs.
type Server struct{ URL, Description string }

// An Action is one route with what it takes and returns.
type Action struct {
	Contract string // "" for an action that stands alone
	Name     string
	Route
	Doc
	OperationID string // exactly as OpenAPI is to have it, or ""
	Summary     string
	Tags        []string
	Security    []Requirement // any one of them admits a request
	Input       *Block
	Answers     []*Answer // at least one, each with a status or range of its own
	Raises      []Error
	Limits      Limits
}

// ID returns contract.action, or the name of an action that stands alone.
func (a *Action) ID() string { return ActionID(a.Contract, a.Name) }

// ActionID returns the ID of a contract's action.
func ActionID(contract, name string) string {
	if contract == "" {
		return name
	}
	return contract + "." + name
}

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

// A Block is the fields of one message: an action's input, or one answer.
type Block struct {
	// Object has the fields of every place that travel in the block's direction.
	// Its IgnoreUnknown is about the top of the body.
	Object *Type
	// Body is the payload's type, or an object of the body fields. In an input
	// that object also has the read-only fields, which are dropped if they are
	// sent. Body is nil if the block has no body.
	Body       *Type
	Payload    *Field // the field that is the whole body, if any
	MediaTypes []string
	// OtherMediaTypes are further forms of the body, whose content the contract
	// does not describe. A request in one of them passes unchecked, and a client
	// gets an answer in one by asking for it.
	OtherMediaTypes []string
	// IgnoreUnknownQuery says that undeclared keys of the query are dropped.
	IgnoreUnknownQuery bool
}

// FieldsIn returns the fields of one place.
func (b *Block) FieldsIn(place Place) []*Field {
	return slices.DeleteFunc(slices.Clone(b.Object.Fields), func(f *Field) bool { return f.In != place })
}

// WireField returns the field that has a wire name in a place, or nil.
func (b *Block) WireField(place Place, wire string) *Field {
	return firstField(b.Object.Fields, func(f *Field) bool { return f.In == place && f.Wire == wire })
}

// IsRaw reports whether the body is bytes that are passed on as they are.
func (b *Block) IsRaw() bool {
	return b.Payload != nil && b.Body.Base().Kind == Binary && !b.Payload.IsStream
}

// BodyRequired reports whether an input is refused without a body.
func (b *Block) BodyRequired() bool {
	return slices.ContainsFunc(b.Object.Fields, func(f *Field) bool {
		return (f.In == Body || f.In == Payload) && f.Required(Input)
	})
}

// Accepts reports whether MediaTypes covers a media type, which is given in
// lower case and without parameters.
func (b *Block) Accepts(mediaType string) bool { return Covers(b.MediaTypes, mediaType) }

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
