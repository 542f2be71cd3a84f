// Package write turns Go values into JSON that has declared fields only, and
// checks them on the way. What breaks the contract is reported, and still written
// as nearly as JSON allows.
//
// At start-up a Compiler turns bindings into a plan: a graph of slots and shapes.
// Only the part for a Go type that is first seen in an interface is added later.
package write

import (
	"errors"
	"sync"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
)

// Options say what a plan writes.
type Options struct {
	// Direction says which fields travel, unless AllFields is set.
	Direction     model.Direction
	AllFields     bool
	DeclaredNames bool // in place of wire names
	Fidelity      kinds.Fidelity
}

// A Compiler binds Go types and makes their plans, with one set of options.
type Compiler struct {
	options Options
	mu      sync.Mutex // held while a plan is extended after start-up
	binder  *bind.Binder
	shapes  map[bind.Shape]shape
	reading *read.Compiler // see reader
}

// NewCompiler returns a compiler.
func NewCompiler(options Options) *Compiler {
	binder := bind.New(bind.Options{Writes: true, Direction: options.Direction, AllFields: options.AllFields})
	return &Compiler{options: options, binder: binder, shapes: map[bind.Shape]shape{}}
}

// Binder returns the binder whose results the compiler takes.
func (c *Compiler) Binder() *bind.Binder { return c.binder }

// reader returns the compiler for JSON that has to be read before it is sent.
func (c *Compiler) reader() *read.Compiler {
	if c.reading == nil {
		c.reading = read.NewCompiler(Render)
	}
	return c.reading
}

// An encoder is the state of writing one value. The JSON is passed along beside
// it, as with the append functions of the standard library.
type encoder struct {
	report.Report
	room    int   // how many more levels may open
	failure error // why the value can't be written at all
	trials  map[trialKey]trialResult
	// wrongTypes counts the values in interfaces whose Go type did not fit.
	wrongTypes int
}

func (e *encoder) start(issues int) {
	e.Start(issues)
	// One more than a request may have, for an input that is written inside an object.
	e.room, e.failure, e.trials = model.MaxDepth+1, nil, nil
}

// fail gives up on the value. Every container after that is cut short.
func (e *encoder) fail(err error) {
	if e.failure == nil {
		e.failure = err
	}
}

// enter reports whether one more array or object may open. A leave must follow if so.
func (e *encoder) enter() bool {
	if e.room == 0 || e.failure != nil {
		return false
	}
	e.room--
	return true
}

func (e *encoder) leave() { e.room++ }

var errEndless = errors.New("it contains itself")

func (e *encoder) appendTooDeep(out []byte) ([]byte, bind.Presence) {
	e.fail(errEndless)
	return e.appendUnwritable(out, "Is nested too deeply")
}

func (e *encoder) appendUnwritable(out []byte, detail string) ([]byte, bind.Presence) {
	return kinds.AppendUnwritable(out, &e.Report, detail), bind.HasValue
}

// A shape appends the value at src. If that turns out to be no value, it appends
// nothing, and says so.
type shape interface {
	append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence)
}

func (c *Compiler) shape(bound bind.Shape) shape {
	if known := c.shapes[bound]; known != nil {
		return known
	}
	switch bound := bound.(type) {
	case *bind.Scalar:
		return c.scalar(bound)
	case *bind.Object:
		return remember(c, bound, &object{}).compile(c, bound)
	case *bind.List:
		return remember(c, bound, &list{}).compile(c, bound)
	case *bind.Record:
		return remember(c, bound, &record{}).compile(c, bound)
	case *bind.Union:
		return remember(c, bound, &union{}).compile(c, bound)
	case *bind.Converted:
		return c.converted(bound)
	default:
		return remember(c, bound, &dynamic{compiler: c, bound: bound.(*bind.Dynamic)})
	}
}

// remember makes a shape known before its parts are compiled, which may lead back to it.
func remember[S shape](c *Compiler, bound bind.Shape, empty S) S {
	c.shapes[bound] = empty
	return empty
}

// A scalar hands a value to its codec.
type scalar struct{ codec kinds.Codec }

func (c *Compiler) scalar(bound *bind.Scalar) *scalar {
	codec := kinds.WithFidelity(bound.Codec, c.options.Fidelity)
	if bound.Type.Quoted {
		codec = kinds.InQuotes(codec, bound.Type, false)
	}
	return &scalar{codec}
}

func (s *scalar) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	return s.codec.AppendJSON(out, &e.Report, src), bind.HasValue
}

// Untyped returns a function that writes an untyped value of a type, which has
// been read and checked.
func (c *Compiler) Untyped(t *model.Type) func(value *any) []byte {
	s := c.slot(c.binder.Untyped(t))
	return func(value *any) []byte {
		var e encoder
		e.start(0)
		return s.appendOrNull(nil, &e, memory.Of(value))
	}
}

// Render is a read.Renderer.
func Render(t *model.Type, declaredNames bool, fidelity kinds.Fidelity) func(value *any) []byte {
	return NewCompiler(Options{AllFields: true, DeclaredNames: declaredNames, Fidelity: fidelity}).Untyped(t)
}
