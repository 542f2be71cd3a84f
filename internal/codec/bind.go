package codec

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
)

var (
	anyType = reflect.TypeFor[any]()
	rawType = reflect.TypeFor[json.RawMessage]()
)

// A binder pairs model types with Go types, for one direction.
type binder struct {
	direction model.Direction
	partial   bool // structs may leave out fields, as for a check function
	shapes    map[shapeKey]*shape
	*findings

	forChecks, reversed *binder
}

type shapeKey struct {
	typ    *model.Type
	goType reflect.Type
}

// findings are shared by the binders that work on one value.
type findings struct {
	mu         sync.Mutex // held for bindings made after start-up
	trail      []string   // the fields that lead to the current one
	mismatches []string
	added      []*shape
}

func newBinder(direction model.Direction) *binder {
	return &binder{direction: direction, shapes: map[shapeKey]*shape{}, findings: &findings{}}
}

// sibling returns the binder at *kept, making it on first use.
func (b *binder) sibling(kept **binder, direction model.Direction, partial bool) *binder {
	if b.direction == direction && b.partial == partial {
		return b
	}
	if *kept == nil {
		*kept = &binder{direction: direction, partial: partial, shapes: map[shapeKey]*shape{}, findings: b.findings}
	}
	return *kept
}

func (b *binder) mismatch(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if len(b.trail) > 0 {
		text = strings.Join(b.trail, ", ") + ": " + text
	}
	b.mismatches = append(b.mismatches, text)
}

// within runs bind with one more step on the trail.
func (b *binder) within(step string, bind func()) {
	b.trail = append(b.trail, step)
	bind()
	b.trail = b.trail[:len(b.trail)-1]
}

func (b *binder) slot(use *model.Type, goType reflect.Type) *slot {
	base := use.Base()
	s := &slot{use: use, goType: goType, freeText: use.IsFreeText()}
	s.emptyIsNull = use.NullOnWire(model.Input) && !s.freeText
	s.wordIsNull = s.emptyIsNull || use.Nullable && base.Kind == model.Unknown
	s.takesFlag = use.Any(func(t *model.Type) bool { return valueKind(t, anyType) == model.Boolean })
	s.takesFiles = use.Any(func(t *model.Type) bool {
		return t.Kind == model.Binary || t.Kind == model.Array && t.Of.Base().Kind == model.Binary
	})

	inner := goType
	if s.opt = gotype.IsOpt(inner); s.opt {
		inner, s.flags = inner.Field(0).Type, inner.Field(1).Offset
	}
	if s.pointer = inner.Kind() == reflect.Pointer; s.pointer {
		inner = inner.Elem()
	}
	canBeNil := slices.Contains([]reflect.Kind{reflect.Slice, reflect.Map, reflect.Interface}, inner.Kind())
	if b.direction == model.Input && use.HoldsNull() && base.Kind != model.Unknown && !s.opt && !s.pointer && !canBeNil {
		b.mismatch("it is nullable, but %s can't hold null; use contract.Opt[%[1]s] or *%[1]s", goType)
	}
	s.shape, s.wrapped = b.shape(base, inner), s.opt || s.pointer
	s.nilIsNone = inner == anyType || inner == rawType || canBeNil && use.Nullable && !s.wrapped
	if b.direction == model.Input && use.Checks != nil {
		s.unchecked = new(*s)
		bare := *use
		bare.Checks, bare.Nullable = nil, false
		for _, c := range use.Checks {
			b.within("check function", func() {
				s.checks = append(s.checks, check{c, b.sibling(&b.forChecks, model.Input, true).slot(&bare, c.GoType)})
			})
		}
	}
	return s
}

func (b *binder) shape(t *model.Type, goType reflect.Type) *shape {
	if t.Broken {
		goType = anyType
	}
	key := shapeKey{t, goType}
	if known := b.shapes[key]; known != nil {
		return known
	}
	sh := &shape{typ: t, goType: goType, kind: valueKind(t, goType), rules: newRules(t), binder: b}
	sh.jsonKind, sh.size, sh.unsigned = t.JSONKind(), goType.Size(), reflect.Zero(goType).CanUint()
	b.shapes[key], b.added = sh, append(b.added, sh)
	if goType == anyType {
		sh.held = inAny
	}
	switch {
	case goType == rawType:
		if sh.held = asJSON; t.Kind != model.Unknown {
			other := b.sibling(&b.reversed, model.Output-b.direction, false)
			bare := *t
			bare.Checks = nil // the outer slot runs them
			if sh.reader, sh.writer = b.slot(&bare, anyType), other.slot(&bare, anyType); b.direction == model.Output {
				sh.reader, sh.writer = sh.writer, sh.reader
			}
		}
	case t.Kind == model.Union:
		b.union(sh)
	case sh.held == inAny && b.direction == model.Output:
	case t.Kind == model.Unknown:
		b.unknown(sh)
	case t.Kind == model.Object:
		b.object(sh)
	case t.Kind == model.Array, t.Kind == model.Record:
		b.collection(sh)
	case sh.held != inAny:
		b.scalar(sh)
	}
	sh.parse, sh.write = parserOf(sh), writerOf(sh)
	return sh
}

func (b *binder) wrongType(sh *shape, advice string) {
	b.mismatch("the contract has %s, but Go has %s; use %s", withArticle(sh.typ.Kind.String()), sh.goType, advice)
}

func (b *binder) unknown(sh *shape) {
	switch {
	case sh.held == inAny:
	case b.direction == model.Output, gotype.Implements[json.Unmarshaler](sh.goType):
		sh.held = viaEncoding
	default:
		b.wrongType(sh, "json.RawMessage or any")
	}
}

func (b *binder) collection(sh *shape) {
	sh.container = sh.goType
	switch isArray := sh.kind == model.Array; {
	case sh.held == inAny && isArray:
		sh.container = reflect.TypeFor[[]any]()
	case sh.held == inAny:
		sh.container = reflect.TypeFor[map[string]any]()
	case isArray && sh.goType.Kind() != reflect.Slice:
		b.wrongType(sh, "a slice")
		return
	case !isArray && !hasStringKeys(sh.goType):
		b.wrongType(sh, "a map with string keys")
		return
	}
	if sh.kind == model.Array {
		sh.empty = reflect.MakeSlice(sh.container, 0, 0)
	}
	sh.item, sh.itemSize = b.slot(sh.typ.Of, sh.container.Elem()), sh.container.Elem().Size()
}

func hasStringKeys(t reflect.Type) bool {
	return t.Kind() == reflect.Map && t.Key().Kind() == reflect.String
}

// A dynamicBinding is the outcome of binding the type found in an any.
type dynamicBinding struct {
	slot     *slot // nil if the type does not fit
	mismatch string
}

// bindDynamic binds a shape that is written from an any to the type found there.
func (sh *shape) bindDynamic(goType reflect.Type) dynamicBinding {
	if known, found := sh.dynamic.Load(goType); found {
		return known.(dynamicBinding)
	}
	b := sh.binder
	b.mu.Lock()
	defer b.mu.Unlock()
	b.mismatches, b.added = nil, nil
	binding := dynamicBinding{slot: b.slot(sh.typ, goType)}
	if len(b.mismatches) > 0 {
		// Shapes from a failed binding are unfinished, and must not be found again.
		for _, unfinished := range b.added {
			delete(unfinished.binder.shapes, shapeKey{unfinished.typ, unfinished.goType})
		}
		binding = dynamicBinding{mismatch: b.mismatches[0]}
	}
	sh.dynamic.Store(goType, binding)
	return binding
}
