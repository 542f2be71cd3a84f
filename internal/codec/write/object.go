package write

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// An object writes the declared fields of a struct or a map, in declared order.
type object struct {
	bound  *bind.Object
	fields []field
	groups []*group // of the same fields
	size   rules.Length
	others *record // for the undeclared keys, if they have a type and a map
}

func (o *object) compile(c *Compiler, bound *bind.Object) *object {
	o.bound, o.size = bound, rules.LengthOf(bound.Type)
	for _, declared := range bound.Fields {
		o.fields = append(o.fields, c.field(declared))
	}
	for fields := range slices.Chunk(o.fields, 64) {
		o.groups = append(o.groups, newGroup(o, fields))
	}
	if others := bound.Others; others != nil && others.Map != nil {
		o.others = &record{typ: bound.Type, mapType: others.Map, keys: bind.StringKeys(), value: c.slot(others.Value)}
	}
	return o
}

func (o *object) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	if !e.enter() {
		return e.appendTooDeep(out)
	}
	start, count := len(out), 0
	for _, g := range o.groups {
		out, count = g.append(out, e, src, count)
	}
	if o.others != nil || e.InTrial() {
		out, count = o.appendOthers(out, e, src, count)
	}
	o.size.Check(&e.Report, count)
	e.leave()
	return jsonscan.Enclose(out, start, '{', '}'), bind.HasValue
}

// valueOf returns a field of a struct or map, or nowhere if that has none.
func (o *object) valueOf(f *field, src memory.Address) memory.Address {
	switch {
	case f.inStruct:
		return src.Plus(f.offset)
	case f.location != nil:
		return f.location.Find(src)
	case o.bound.Map != nil:
		return entryOf(o.bound.Map, src, f.declared.Name)
	}
	return memory.Nowhere()
}

func entryOf(mapType reflect.Type, src memory.Address, name string) memory.Address {
	if mapType.Elem() == reflect.TypeFor[any]() {
		value, found := (*memory.At[map[string]any](src))[name]
		if !found {
			return memory.Nowhere()
		}
		return memory.Of(new(value))
	}
	value := src.Value(mapType).MapIndex(reflect.ValueOf(name).Convert(mapType.Key()))
	if !value.IsValid() {
		return memory.Nowhere()
	}
	return memory.Copy(value)
}

// appendOthers appends the undeclared keys if they have a type. Else it counts
// them against the variant that is being tried.
func (o *object) appendOthers(out []byte, e *encoder, src memory.Address, count int) ([]byte, int) {
	isDeclared := func(key string) bool { return o.bound.Type.Field(key) != nil }
	e.Penalize(o.bound.SpareFields)
	switch {
	case o.others != nil:
		if location := o.bound.Others.Location; location != nil {
			src = location.Find(src)
		}
		entries := o.others.entries(e, src, func(key string) bool { return isDeclared(key) || o.bound.Type.WireField(key) != nil })
		return o.others.appendEntries(out, e, entries), count + len(entries)
	case o.bound.Map != nil:
		for key := range src.Value(o.bound.Map).Seq() {
			if !isDeclared(key.String()) {
				e.Penalize(1)
			}
		}
	}
	return out, count
}
