package read

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
)

// A target is the struct or the map that an object's fields go into. The zero
// target keeps nothing.
type target struct {
	object  memory.Address // of a struct
	entries *mapFiller
}

func newTarget(bound *bind.Object, dst memory.Address) target {
	if bound.Map != nil {
		return newMapTarget(bound, dst)
	}
	return target{object: dst}
}

func newMapTarget(bound *bind.Object, dst memory.Address) target {
	if !dst.Exists() {
		return target{}
	}
	if bound.Map != reflect.TypeFor[map[string]any]() {
		return target{entries: newMapFiller(dst.Value(bound.Map))}
	}
	filler := &mapFiller{untyped: make(map[string]any, len(bound.Fields))}
	filler.cell = memory.Of(&filler.untypedCell)
	if bound.Boxed() {
		*memory.At[any](dst) = filler.untyped
	} else {
		*memory.At[map[string]any](dst) = filler.untyped
	}
	return target{entries: filler}
}

// place returns where a field's value is to be read into. A commit must follow.
func (t *target) place(f *field) memory.Address {
	switch {
	case t.entries != nil:
		return t.entries.cell
	case f.location == nil || !t.object.Exists():
		return memory.Nowhere()
	}
	return f.location.Reach(t.object)
}

func (t *target) commit(name string) {
	if t.entries != nil {
		t.entries.commit(name)
	}
}

// A mapFiller adds entries to a map with string keys. Each value is read into
// cell, and then committed.
type mapFiller struct {
	cell memory.Address

	// A map[string]any, which is by far the commonest, is filled without reflect.
	untyped     map[string]any
	untypedCell any

	typed, key, value reflect.Value
}

// newMapFiller makes the map that a settable value lacks.
func newMapFiller(entries reflect.Value) *mapFiller {
	t := entries.Type()
	if entries.IsNil() {
		entries.Set(reflect.MakeMap(t))
	}
	value := reflect.New(t.Elem())
	return &mapFiller{cell: memory.In(value), typed: entries, key: reflect.New(t.Key()).Elem(), value: value.Elem()}
}

func (m *mapFiller) commit(key string) {
	if m.untyped != nil {
		m.untyped[key] = m.untypedCell
		m.untypedCell = nil
		return
	}
	m.key.SetString(key)
	m.typed.SetMapIndex(m.key, m.value)
	m.value.SetZero()
}
