package write

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// An object writes the declared fields of a struct or a map, in declared order.
type object struct {
	bound  *bind.Object
	fields []field
	size   rules.Length
	others *record // for the undeclared keys, if they have a type and a map
}

// A field is a declared field with its slot.
type field struct {
	key jsonscan.KnownKey
	// always is the codec of a scalar at offset in the struct that is always written.
	always kinds.Codec
	// omits says whether a struct tag leaves the field out. It is nil for a field
	// that the contract requires.
	omits    func(memory.Address) bool
	offset   uintptr
	inStruct bool // the value is at offset in the object's own memory
	// skipsNil says that the field is a pointer that is left out when it is nil.
	skipsNil bool

	slot     *slot
	location *memory.Location
	declared *model.Field
	literal  []byte // the value of a required literal, which a handler need not set
	goType   reflect.Type
	step     any // the key, as a path has it
}

func (o *object) compile(c *Compiler, bound *bind.Object) *object {
	o.bound, o.size = bound, rules.LengthOf(bound.Type)
	for _, declared := range bound.Fields {
		o.fields = append(o.fields, c.field(declared))
	}
	if others := bound.Others; others != nil && others.Map != nil {
		o.others = &record{typ: bound.Type, mapType: others.Map, keys: bind.StringKeys(), value: c.slot(others.Value)}
	}
	return o
}

func (c *Compiler) field(bound bind.Field) field {
	key := bound.Wire
	if c.options.DeclaredNames {
		key = bound.Name
	}
	f := field{
		key: jsonscan.NewKnownKey(key), slot: c.slot(bound.Slot), location: bound.Location,
		declared: bound.Field, goType: bound.Slot.Shape.Bound().GoType, step: bound.Wire,
	}
	if bound.Location != nil {
		f.offset, f.inStruct = bound.Location.Offset()
	}
	if c.options.AllFields && (bound.ReadOnly || bound.WriteOnly) {
		f.slot.fallback = nil // reading has dropped the field, or has applied the default
	}
	isOptional := !bound.Required(model.Output)
	if isOptional {
		f.omits = bound.Omits
	}
	isPointer := bound.Slot.GoType.Kind() == reflect.Pointer
	f.skipsNil = f.inStruct && isPointer && isOptional && (bound.Omits != nil || !f.slot.holdsNull)
	if base := bound.Type.Base(); base.Kind == model.Literal && !bound.Optional {
		f.literal = base.Value.Compact()
	}
	if f.inStruct && f.omits == nil && f.literal == nil {
		f.always = f.slot.plain
	}
	return f
}

func (o *object) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	if !e.enter() {
		return e.appendTooDeep(out)
	}
	out = append(out, '{')
	count := 0
	for i := range o.fields {
		f := &o.fields[i]
		if f.skipsNil && !src.Plus(f.offset).Follow().Exists() {
			continue
		}
		before, written := e.Count(), true
		if f.always != nil {
			out = f.always.AppendJSON(f.key.Append(out), &e.Report, src.Plus(f.offset))
		} else {
			out, written = f.appendMember(out, e, o.valueOf(f, src))
		}
		if written {
			out = append(out, ',')
			count++
		}
		if e.Count() != before {
			e.Under(before, f.step)
		}
	}
	if o.others != nil || e.InTrial() {
		out, count = o.appendOthers(out, e, src, count)
	}
	o.size.Check(&e.Report, count)
	e.leave()
	return jsonscan.Close(out, '}'), bind.HasValue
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

// appendMember appends the key and the value, or nothing if the field is left out.
func (f *field) appendMember(out []byte, e *encoder, src memory.Address) (_ []byte, written bool) {
	if f.omits != nil && src.Exists() && f.omits(src) {
		return out, false
	}
	start := len(out)
	out, written = f.appendValue(f.key.Append(out), e, src)
	if !written {
		return out[:start], false
	}
	return out, true
}

// appendValue reports false if the field is to be left out. What it adds or drops
// counts against a variant that is being tried. Else a variant would fit that the
// value was not meant as.
func (f *field) appendValue(out []byte, e *encoder, src memory.Address) (_ []byte, written bool) {
	s := f.slot
	if f.literal != nil && f.isUnset(src) {
		if src.Exists() || !f.declared.IsTag {
			e.Penalize(f.costOfLiteral(src))
		}
		return append(out, f.literal...), true
	}
	out, presence := s.append(out, e, src)
	switch {
	case presence == bind.HasValue:
		return out, true
	case presence == bind.IsAbsent && s.holdsNull && src.Exists() && !f.declared.Optional && f.goType == rawType:
		return s.appendNull(out, e), true
	case presence == bind.IsNull, presence == bind.IsNil && s.holdsNull:
		return s.appendNull(out, e), true
	case s.fallback != nil && !f.declared.MayLackDefault:
		e.Penalize(1)
		return append(out, s.fallback...), true
	case !f.declared.Optional:
		e.Missing(s.use)
	case presence == bind.IsNil && f.goType.Kind() == reflect.Interface:
		e.Penalize(1)
	}
	return out, false
}

// isUnset reports whether the Go value of a literal is absent or zero.
func (f *field) isUnset(src memory.Address) bool {
	value, presence := f.slot.unwrap(src)
	if presence != bind.HasValue {
		return presence == bind.IsAbsent
	}
	return f.goType.Kind() != reflect.Interface && value.Value(f.goType).IsZero()
}

// costOfLiteral returns 0 if a zero Go value is the literal itself, and else 1.
func (f *field) costOfLiteral(src memory.Address) int {
	if src.Exists() && slices.Contains([]string{"false", "0", `""`}, string(f.literal)) {
		return 0
	}
	return 1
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
