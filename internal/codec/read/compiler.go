// Package read checks what was sent and stores it in Go values, in one pass.
//
// At start-up a Compiler turns bindings into a plan: a graph of slots and shapes
// that never changes. For each message a decoder walks that plan over JSON or
// over the nodes of a form. Every method of the plan takes a destination, which
// is a zero Go value, or nowhere in order to only check.
package read

import (
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// Options say what a plan reads. They are settled when it is compiled.
type Options struct {
	Direction  model.Direction
	Dialect    Dialect
	Checks     Checks
	Lookalikes Lookalikes
	// HasReaders says that a value may hold an io.Reader. A check function then gets
	// a value of its own, or it would use up the handler's.
	HasReaders bool
}

// A Dialect says who wrote the JSON.
type Dialect uint8

// The dialects. In all but Wire, a decimal or a quoted number may have quotes or
// not, and read-only and write-only fields may be there or not.
const (
	Wire      Dialect = iota // a client or a server, with wire names
	Declared                 // a default or an example, with declared names
	Raw                      // a handler, in a json.RawMessage, with wire names
	Marshaled                // a MarshalJSON method, with either name; other keys are dropped
)

// Checks says whether users' check functions run.
type Checks uint8

// The uses of check functions.
const (
	RunChecks Checks = iota
	// ChooseByChecks is for a value that is read a second time. They run only
	// where they decide which variant of a union is there.
	ChooseByChecks
	NoChecks
)

// Lookalikes says which undeclared keys are refused even where others are not,
// because a second reader of the request would take them for declared ones.
type Lookalikes uint8

// The lookalikes.
const (
	NoLookalikes       Lookalikes = iota
	InOtherCase                   // as encoding/json matches keys
	InOtherCaseOrPlace            // as echo's Bind fills one struct from every place
)

// A Renderer returns a function that writes an untyped value of a type as JSON.
// Package write has the means, and itself depends on this package.
type Renderer func(t *model.Type, declaredNames bool, fidelity kinds.Fidelity) func(value *any) []byte

// A Compiler makes plans. It is not safe for concurrent use; its plans are.
type Compiler struct {
	render  Renderer
	shapes  map[shapeKey]shape
	binders map[bind.Options]*bind.Binder
}

type shapeKey struct {
	bind.Shape
	Options
}

// NewCompiler returns a compiler.
func NewCompiler(render Renderer) *Compiler {
	return &Compiler{render: render, shapes: map[shapeKey]shape{}}
}

// A shape reads a value that is not null.
type shape interface {
	// readJSON reads the scanner's next value, which Peek has found to be of a kind.
	readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address)
	// readText reports false if src is not of the shape's type at all.
	readText(d *decoder, src *form.Node, dst memory.Address) (readable bool)
}

func (c *Compiler) shape(bound bind.Shape, o Options) shape {
	if known := c.shapes[shapeKey{bound, o}]; known != nil {
		return known
	}
	switch bound := bound.(type) {
	case *bind.Scalar:
		return newScalar(bound, o)
	case *bind.Object:
		return remember(c, bound, o, &object{}).compile(c, bound, o)
	case *bind.List:
		return remember(c, bound, o, &list{}).compile(c, bound, o)
	case *bind.Record:
		return remember(c, bound, o, &record{}).compile(c, bound, o)
	case *bind.Union:
		if bound.Type.Discriminator != nil {
			return remember(c, bound, o, &taggedUnion{}).compile(c, bound, o)
		}
		return remember(c, bound, o, &plainUnion{}).compile(c, bound, o)
	case *bind.Converted:
		return c.converted(bound, o)
	default:
		return unknown{bound.Bound().Type}
	}
}

// remember makes a shape known before its parts are compiled, which may lead back to it.
func remember[S shape](c *Compiler, bound bind.Shape, o Options, empty S) S {
	c.shapes[shapeKey{bound, o}] = empty
	return empty
}

// untyped returns the plan that reads a type into an any.
func (c *Compiler) untyped(use *model.Type, o Options) *slot {
	options := bind.Options{Direction: o.Direction, AllFields: o.Dialect != Wire}
	if c.binders == nil {
		c.binders = map[bind.Options]*bind.Binder{}
	}
	if c.binders[options] == nil {
		c.binders[options] = bind.New(options)
	}
	return c.slot(c.binders[options].Untyped(use), o)
}

// again returns the options for reading a value a second time.
func (o Options) again() Options {
	o.Checks = max(o.Checks, ChooseByChecks)
	return o
}
