// Package decl is an API as it was declared, by builders or in a document,
// before its names are resolved. Nothing in it has been checked.
package decl

import (
	"net/http"
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// An API is the root of a declaration. Zero values mean "not declared".
type API struct {
	model.Info
	Site               Site
	KeyFormat          string
	Unknown            string   // Ignore or Reject
	UnknownQuery       string   // the same for queries alone
	MediaTypes         []string // of inputs that list none
	TimePrecision      string   // a duration, such as 1ms
	Limits             model.Limits
	Schemes            []model.Scheme
	Errors             []*Error // the app's own codes
	InvalidStatus      int
	ErrorBody          *ErrorBody
	OnlyDeclaredErrors bool
	Types              []*Definition
	Contracts          []*Contract
	Mistakes           []string // what a builder was given and could not use

	// SchemeDescriptions is shorthand: resolve moves each into its scheme.
	SchemeDescriptions map[string]string
}

// An Error is one of the app's own named errors.
type Error struct {
	Code   string
	Status int
	Detail string
	Fields *Block       // nil if it has none
	GoType reflect.Type // holds the fields; nil in a document
	Site   Site
}

// An ErrorBody replaces the standard error answer.
type ErrorBody struct {
	MediaType string
	Type      *Type
	// Build returns a pointer to a GoType. A document has neither.
	Build  func(*http.Request, *errors.Problem) any
	GoType reflect.Type
}

// A Contract groups actions and the types that they share.
type Contract struct {
	Name    string
	Site    Site
	Lenient bool
	// Unnamed marks the one contract of all actions that stand alone.
	Unnamed  bool
	Types    []*Definition
	Actions  []*Action
	Mistakes []string
	// Origin is the builder's contract, if this is an API's copy with actions.
	Origin *Contract
}

// An Action is one route with what it takes and returns.
type Action struct {
	Name string
	Site Site
	// Path is in the notation of model.Route.
	Method, Path string
	model.Doc
	OperationID string
	Summary     string
	Tags        []string
	Security    []Requirement
	Raises      []string
	Limits      model.Limits
	Types       []*Definition
	Input       *Block
	Output      *Block
	Answers     []*Block // those with a name

	// A builder's action brings these along when it joins an API.
	RouteSite Site
	Contract  *Contract
	Errors    []*Error
	Mistakes  []string
}

// Route returns the action's route, parsed.
func (a *Action) Route() model.Route { return model.ParseRoute(a.Method, a.Path) }

// AllAnswers returns the output, if there is one, and then the named answers.
func (a *Action) AllAnswers() []*Block {
	if a.Output == nil {
		return a.Answers
	}
	return append([]*Block{a.Output}, a.Answers...)
}

// A Requirement is one way to be admitted, as a model.Requirement is.
type Requirement []Need

// A Need names a security scheme, and the scopes that its credential must have.
type Need struct {
	Scheme string
	Scopes []string
}

// A Block is an action's input, one of its answers, or the fields of an error.
type Block struct {
	Types           []*Definition
	Object          *Type // its fields, and its rule for unknown keys
	MediaTypes      []string
	OtherMediaTypes []string
	UnknownQuery    string // of an input: Ignore or Reject

	// These are an answer's.
	Name        string
	Description string
	Status      int
	Range       string
	Stream      string // Events or Lines
	IsFile      bool
	Encoders    []model.Encoder
}

// NewBlock returns a block without fields.
func NewBlock() *Block { return &Block{Object: &Type{Kind: model.Object}} }

// The kinds of stream.
const (
	Events = "events"
	Lines  = "lines"
)

// A Definition gives a type a name in a scope.
type Definition struct {
	Name string
	Type *Type
	// Derivation is set if the definition was derived from a Go type.
	Derivation Derivation
}

// A Derivation is a Go type and a way to read it. Definitions with equal
// derivations are equal, so an API has only one of them.
type Derivation struct {
	GoType reflect.Type
	Way    string
	Custom any // comparable; stands for the overrides and rules that apply, if any
}

// A Field is a named member of an object, or all the fields of another object.
type Field struct {
	Name   string
	Type   *Type
	Spread bool
}

// A Type has the keys of a type in a document, and a builder's shorthand.
type Type struct {
	Kind model.Kind // zero if it could not be read
	Site Site
	model.Rules
	model.Doc
	Optional      bool
	Nullable      bool
	DefaultOnNull bool
	ZeroIfNone    bool
	ViaParam      bool
	FloatNumbers  bool
	ReadOnly      bool
	WriteOnly     bool
	Default       *jsontree.Value
	Example       *jsontree.Value
	As            string
	FormAs        string
	ExportAs      string
	In            model.Place
	Value         *jsontree.Value
	Fields        []Field // nil if no shape is declared
	Unknown       string
	Of            *Type
	Variants      []*Type
	Exclusive     bool
	Discriminator string
	Tag           *string
	To            string
	Checks        []model.Check
	Mistakes      []string // what a builder was given and could not use

	// Shorthand, which resolve replaces by its outcome.
	Tags *Tags
	// Derivation is set while the type is exactly what a struct gave.
	Derivation Derivation
	// ReplacesReadOnly marks a field that took the place of a read-only one.
	ReplacesReadOnly bool
	Lenient          bool
	Required         bool
	NotNull          bool
	Steps            []Step
	Import           *Contract   // the contract in which To is looked up
	Target           *Definition // what To names, once that is known
}

// Tags are the names that a struct's field has for echo's Bind. Which of them
// counts depends on where the field is used.
type Tags struct {
	JSON                       string // "" for json:"-"
	HasJSONTag                 bool
	Param, Query, Header, Form string
	// Nested names a field inside this one that only its own tag for a place fills.
	Nested string
	// WhyOnlyInput, if set, is the mistake in using the field anywhere but at the
	// top of an input.
	WhyOnlyInput string
}

// HasPlace reports whether a tag other than json names the field.
func (t *Tags) HasPlace() bool { return t.Param+t.Query+t.Header+t.Form != "" }

// A Step derives an object from the fields so far.
type Step struct {
	Verb  string // Pick, Omit or Partial
	Names []string
}

// The verbs of a step.
const (
	Pick    = "Pick"
	Omit    = "Omit"
	Partial = "Partial"
)

// The rules for undeclared keys.
const (
	Ignore = "ignore"
	Reject = "reject"
)
