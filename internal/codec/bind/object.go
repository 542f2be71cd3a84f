package bind

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// Object binds an object to the fields of a struct or map, whatever methods that has.
func (b *Binder) Object(t *model.Type, goType reflect.Type) *Object {
	o := &Object{Pair: Pair{t, goType}}
	b.fillObject(o)
	return o
}

func (b *Binder) object(p Pair) *Object {
	o := remember(b, &Object{Pair: p})
	b.fillObject(o)
	return o
}

func (b *Binder) fillObject(o *Object) {
	travelling := make([]*model.Field, 0, len(o.Type.Fields))
	for _, field := range o.Type.Fields {
		if b.AllFields || field.Travels(b.Direction) {
			travelling = append(travelling, field)
		} else {
			o.Dropped = append(o.Dropped, field)
		}
	}
	switch kind := o.GoType.Kind(); {
	case o.Boxed():
		b.mapFields(o, untypedMap, travelling)
	case kind == reflect.Map && o.GoType.Key().Kind() == reflect.String:
		b.mapFields(o, o.GoType, travelling)
	case kind == reflect.Struct:
		b.structFields(o, travelling)
	case kind == reflect.Pointer:
		b.wrongType(o.Pair, o.GoType.Elem().String()+", without the *")
	case kind == reflect.Slice && len(b.trail) == 0:
		b.wrongType(o.Pair, "a struct or, for a body that is an array, one field with .In(contract.Payload)")
	default:
		b.wrongType(o.Pair, "a struct or a map[string]any")
	}
}

func (b *Binder) mapFields(o *Object, mapType reflect.Type, fields []*model.Field) {
	o.Map, o.Fields = mapType, make([]Field, len(fields))
	for i, declared := range fields {
		b.within(func() string { return fmt.Sprintf("field %q", declared.Name) }, func() {
			o.Fields[i] = Field{Field: declared, Slot: b.Slot(declared.Type, mapType.Elem())}
		})
	}
	if o.Type.Of != nil {
		o.Others = &Others{Value: b.Slot(o.Type.Of, mapType.Elem()), Map: mapType}
	}
}

func (b *Binder) structFields(o *Object, fields []*model.Field) {
	spare := candidates(gotype.Fields(o.GoType))
	if o.Type.Of != nil {
		o.Others = b.others(o, &spare)
	}
	matches := spare.match(slices.Concat(fields, o.Dropped), gotype.PlacedOnly(o.GoType))
	o.SpareFields, o.Fields = len(spare), make([]Field, len(fields))
	for i, declared := range fields {
		if matches[i] != nil {
			o.Fields[i] = b.structField(o.GoType, declared, matches[i])
			continue
		}
		b.checkLeftOut(o.GoType, declared, spare)
		o.Fields[i] = Field{Field: declared, Slot: b.Untyped(declared.Type)}
	}
}

// others finds the map, tagged `json:",inline"`, that holds a struct's undeclared keys.
func (b *Binder) others(o *Object, spare *candidates) *Others {
	inline := spare.take(func(f *gotype.Field) bool { return f.Inline && f.Type.Key().Kind() == reflect.String })
	if inline == nil {
		return &Others{Value: b.Untyped(o.Type.Of)}
	}
	others := &Others{Map: inline.Type, Location: memory.Locate(o.GoType, inline.Index)}
	b.within(func() string { return fmt.Sprintf("other keys (%s.%s)", o.GoType, inline.GoName) }, func() {
		others.Value = b.Slot(o.Type.Of, inline.Type.Elem())
	})
	return others
}

// structField binds a declared field to a field of struct type t.
func (b *Binder) structField(t reflect.Type, declared *model.Field, match *gotype.Field) Field {
	field := Field{Field: declared, Location: memory.Locate(t, match.Index)}
	if b.Writes {
		field.Omits = omission(match)
	}
	b.within(func() string { return fmt.Sprintf("field %q (%s.%s)", declared.Name, t, match.GoName) }, func() {
		if match.Unsettable && !b.Writes {
			b.Mismatch("it is behind an unexported embedded pointer, which can't be set; embed the struct itself")
		}
		field.Slot = b.Slot(declared.Type, match.Type)
	})
	return field
}

// checkLeftOut reports a declared field that struct type t lacks, unless it may.
// Even a partial struct may not if it has a near miss.
func (b *Binder) checkLeftOut(t reflect.Type, declared *model.Field, spare candidates) {
	if declared.IsTag || b.Lenient || b.Partial && names.Nearest(declared.Name, spare.goNames()) == "" {
		return
	}
	advice := cmp.Or(whySkipped(t, declared.Name), names.Suggest(declared.Name, spare.goNames()), "; add an exported one with that name or json tag")
	b.Mismatch("%s has no field for %q%s", t, declared.Name, advice)
}

// whySkipped explains a struct field that has the name but can't be used, or returns "".
func whySkipped(t reflect.Type, name string) string {
	for f := range t.Fields() {
		switch {
		case names.Fold(f.Name) != names.Fold(name):
		case !f.IsExported():
			return "; its field " + f.Name + " is not exported"
		case f.Tag.Get("json") == "-":
			return "; its field " + f.Name + ` is tagged json:"-"`
		}
	}
	return ""
}
