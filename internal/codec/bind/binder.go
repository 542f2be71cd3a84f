package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/model"
)

// Options say what a binding is for.
type Options struct {
	// Writes says that Go values are turned into JSON. Else they are filled.
	Writes bool
	// Direction says which fields travel, unless AllFields is set. That is for the
	// app's own JSON, such as a default, which may be used both ways.
	Direction model.Direction
	AllFields bool
	// Partial lets structs leave out fields, as those of check functions may.
	Partial bool
	// Lenient is for structs that were not written for the contract. A field whose
	// Go type does not fit is then filled by encoding/json, from the checked value.
	Lenient bool
}

// A Binder binds types with one set of options. It is not safe for concurrent use.
type Binder struct {
	Options
	*progress
}

// progress is shared by the binders that work on one value.
type progress struct {
	shapes     map[shapeKey]Shape
	added      []shapeKey // in order, so that a failed attempt can be undone
	trail      []step     // leads to what is being bound
	mismatches []string
	streams    bool
}

type shapeKey struct {
	Pair
	Options
}

// A step is worded only if there is a mismatch.
type step func() string

// New returns a binder.
func New(options Options) *Binder {
	return &Binder{options, &progress{shapes: map[shapeKey]Shape{}}}
}

// Mismatches returns all that does not fit so far. If there is any, the binder's
// results are of no use.
func (b *Binder) Mismatches() []string {
	if len(b.mismatches) == 0 {
		return nil // also after an attempt that was undone
	}
	return b.mismatches
}

// Streams reports whether some binary is bound to a reader.
func (b *Binder) Streams() bool { return b.streams }

// Mismatch adds one.
func (b *Binder) Mismatch(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if len(b.trail) > 0 {
		steps := make([]string, len(b.trail))
		for i, word := range b.trail {
			steps[i] = word()
		}
		text = strings.Join(steps, ", ") + ": " + text
	}
	b.mismatches = append(b.mismatches, text)
}

func (b *Binder) wrongType(p Pair, advice string) {
	noun := p.Type.Kind.String()
	article := "a "
	if strings.ContainsRune("aeio", rune(noun[0])) || p.Type.Kind == model.Unknown {
		article = "an "
	}
	b.Mismatch("the contract has %s, but Go has %s; use %s", article+noun, p.GoType, advice)
}

// within runs bind with one more step on the trail.
func (b *Binder) within(s step, bind func()) {
	b.trail = append(b.trail, s)
	bind()
	b.trail = b.trail[:len(b.trail)-1]
}

// attempt runs bind. If that finds mismatches, it returns them, and undoes all
// that bind has done.
func (b *Binder) attempt(bind func()) (mismatches []string) {
	known, added := len(b.mismatches), len(b.added)
	bind()
	if len(b.mismatches) == known {
		return nil
	}
	for _, key := range b.added[added:] {
		delete(b.shapes, key)
	}
	mismatches = slices.Clone(b.mismatches[known:])
	b.mismatches, b.added = b.mismatches[:known], b.added[:added]
	return mismatches
}

// forCheck runs bind with a binder for the argument of a check function.
func (b *Binder) forCheck(bind func(*Binder)) {
	options := b.Options
	options.Partial, options.Lenient = true, false
	b.within(func() string { return "check function" }, func() { bind(&Binder{options, b.progress}) })
}

// Dynamic binds the Go type that was found in an interface. If that does not fit
// it returns nil and the first mismatch, and leaves the binder as it was.
func (b *Binder) Dynamic(d *Dynamic, found reflect.Type) (slot *Slot, mismatch string) {
	mismatches := b.attempt(func() { slot = b.Slot(d.Type, found) })
	if mismatches != nil {
		return nil, mismatches[0]
	}
	return slot, ""
}

var anyType = reflect.TypeFor[any]()

// Untyped binds a use of a type to an any, which always fits.
func (b *Binder) Untyped(use *model.Type) *Slot { return b.Slot(use, anyType) }

// Slot binds one use of a type.
func (b *Binder) Slot(use *model.Type, goType reflect.Type) *Slot {
	if b.Lenient && !gotype.IsAny(goType) {
		return b.lenientSlot(use, goType)
	}
	return b.slot(use, goType)
}

func (b *Binder) slot(use *model.Type, goType reflect.Type) *Slot {
	s := &Slot{Use: use, GoType: goType}
	var inner reflect.Type
	s.Wrappers, inner = b.unwrap(use.Base(), goType)
	s.Shape = b.shape(Pair{use.Base(), inner})
	if !b.Writes && !b.Lenient && use.HoldsNull() && !use.ZeroIfNone && !s.holdsNull() {
		b.Mismatch("it is nullable, but %s can't hold null; use contract.Opt[%[1]s] or *%[1]s", goType)
	}
	b.bindChecks(s)
	return s
}

// lenientSlot leaves a value to encoding/json if its Go type does not fit.
func (b *Binder) lenientSlot(use *model.Type, goType reflect.Type) (s *Slot) {
	if b.attempt(func() { s = b.slot(use, goType) }) == nil {
		return s
	}
	s = &Slot{Use: use, GoType: goType, Shape: viaEncodingJSON(Pair{use.Base(), goType})}
	b.bindChecks(s)
	return s
}

func (s *Slot) holdsNull() bool {
	_, isConverted := s.Shape.(*Converted)
	return isConverted || len(s.Wrappers) > 0 || CanBeNil(s.GoType)
}

// CanBeNil reports whether a Go type that is no pointer has nil among its values.
func CanBeNil(t reflect.Type) bool {
	return t.Kind() == reflect.Slice || t.Kind() == reflect.Map || t.Kind() == reflect.Interface
}

func (b *Binder) bindChecks(s *Slot) {
	if b.Writes || s.Use.Checks == nil {
		return
	}
	value := *s.Use // a check function never gets null
	value.Checks, value.Nullable = nil, false
	for _, check := range s.Use.Checks {
		b.forCheck(func(b *Binder) {
			s.Checks = append(s.Checks, Check{check, b.Slot(&value, check.GoType)})
		})
	}
}

// shape returns the one shape of a pair.
func (b *Binder) shape(p Pair) Shape {
	if p.Type.Broken {
		p.GoType = anyType
	}
	if known := b.shapes[shapeKey{p, b.Options}]; known != nil {
		return known
	}
	if converted := b.conversion(p); converted != nil {
		return converted
	}
	switch kind := p.Type.Kind; {
	case b.Writes && p.GoType.Kind() == reflect.Interface && kinds.ForReader(p.Type, p.GoType) == nil:
		return remember(b, &Dynamic{p})
	case kind == model.Unknown:
		return b.unknown(p)
	case kind == model.Object:
		return b.object(p)
	case kind == model.Array:
		return b.list(p)
	case kind == model.Record:
		return b.record(p)
	case kind == model.Union:
		return b.union(p)
	}
	return b.scalar(p)
}

// remember makes a shape known before its parts are bound, which may lead back to it.
func remember[S Shape](b *Binder, shape S) S {
	key := shapeKey{shape.Bound(), b.Options}
	b.shapes[key] = shape
	b.added = append(b.added, key)
	return shape
}
