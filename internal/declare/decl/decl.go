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
	Site          Site
	KeyFormat     string
	Unknown       string // "ignore" or "reject"
	Limits        model.Limits
	Schemes       []model.Scheme
	Errors        []model.Error // the app's own codes
	InvalidStatus int
	ErrorBody     *ErrorBody
	Types         []*Definition
	Contracts     []*Contract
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
	Types   []*Definition
	Actions []*Action
	// Origin is the builder's contract, if this is an API's copy with actions.
	Origin *Contract
}

// An Action is one route with what it takes and returns.
type Action struct {
	Name string
	Site Site
	model.Route
	model.Doc
	Summary  string
	Tags     []string
	Security []string
	Raises   []string
	Limits   model.Limits
	Types    []*Definition
	Input    *Block
	Output   *Block

	// A builder's action brings these along when it joins an API.
	RouteSite Site
	Contract  *Contract
	Errors    []model.Error
	Mistakes  []string
}

// A Block is an action's input or output.
type Block struct {
	Types      []*Definition
	Object     *Type // its fields, and its rule for unknown keys
	Status     int
	MediaTypes []string
}

// A Definition gives a type a name in a scope.
type Definition struct {
	Name string
	Type *Type
	// GoType is set if the definition was derived from a recursive struct.
	GoType reflect.Type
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
	Default       *jsontree.Value
	Example       *jsontree.Value
	As            string
	In            model.Place
	Value         *jsontree.Value
	Fields        []Field // nil if no shape is declared
	Unknown       string
	Of            *Type
	Variants      []*Type
	Discriminator string
	Tag           *string
	To            string
	Checks        []model.Check
	Mistakes      []string // what a builder was given and could not use

	// Shorthand, which resolve.Expand replaces by its outcome.
	Lenient  bool
	Required bool
	NotNull  bool
	Steps    []Step
	Import   *Contract   // the contract in which To is looked up
	Target   *Definition // what To names, once that is known
}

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
