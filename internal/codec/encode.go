package codec

import (
	"bytes"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// An encoder writes a Go value as JSON, with declared fields only. What breaks
// the contract is reported, and still written as nearly as JSON allows.
type encoder struct {
	report
	out      []byte
	room     int  // how many more levels may open
	endless  bool // the value nests beyond room, so it probably contains itself
	declared bool // write declared names, not wire names
	trying   bool // the output is thrown away, and only the issues count
	choices  map[choiceKey]choice
}

func writerOf(sh *shape) func(*encoder, *shape, address) {
	switch {
	case sh.held == inAny:
		return (*encoder).dynamic
	case sh.held == asJSON:
		return (*encoder).rawJSON
	case sh.held == asText:
		return (*encoder).ownScalar
	case sh.kind == model.Unknown:
		return (*encoder).marshal
	case sh.kind == model.Object:
		return (*encoder).object
	case sh.kind == model.Array:
		return (*encoder).array
	case sh.kind == model.Record:
		return (*encoder).record
	case sh.kind == model.Union:
		return (*encoder).unionStruct
	}
	return writerOfKind(sh.kind)
}

// A presence is what a Go value says of itself. A nil may mean null or absent.
type presence uint8

const (
	hasValue presence = iota
	isNull
	isAbsent
	isNil
)

// unwrap looks inside a slot's Go wrappers. The result is nowhere unless it is a value.
func (s *slot) unwrap(a address) (address, presence) {
	switch {
	case !a.exists():
		return nowhere, isAbsent
	case !s.opt:
	case at[optFlags](a.plus(s.flags)).null:
		return nowhere, isNull
	case !at[optFlags](a.plus(s.flags)).present:
		return nowhere, isAbsent
	}
	if s.pointer {
		a = a.follow()
	}
	if !a.exists() || s.nilIsNone && s.isNothing(a.reflected(s.shape.goType)) {
		return nowhere, isNil
	}
	return a, hasValue
}

// isNothing reports whether v is nil, or is an any or raw JSON that holds just that.
func (s *slot) isNothing(v reflect.Value) bool {
	switch {
	case v.IsNil():
		return true
	case s.shape.held == inAny:
		return v.Elem().Kind() == reflect.Pointer && v.Elem().IsNil()
	}
	return s.shape.reader != nil && string(bytes.TrimSpace(v.Bytes())) == "null"
}

// value writes what stands in a slot, with null for no value.
func (e *encoder) value(s *slot, a address) {
	if s.wrapped || s.nilIsNone {
		a, _ = s.unwrap(a)
	}
	if a.exists() {
		s.shape.write(e, s.shape, a)
	} else {
		e.writeNull(s.use)
	}
}

// written returns as JSON an untyped value that has been read and checked.
func (s *slot) written(value *any) []byte {
	e := encoder{report: report{quiet: true}, room: model.MaxDepth}
	e.value(s, addressOf(value))
	return e.out
}

func (e *encoder) writeNull(t *model.Type) {
	if t.DefaultOnNull {
		e.writeDefault(t)
		return
	}
	if !t.HoldsNull() {
		e.null(t)
	}
	e.out = append(e.out, "null"...)
}

func (e *encoder) writeDefault(t *model.Type) {
	if t.Default.Wire == nil || e.declared { // the former while defaults are being resolved
		e.out = append(e.out, t.Default.Declared...)
	} else {
		e.out = append(e.out, t.Default.Wire.Compact()...)
	}
}

// unwritable reports a value that has no JSON, and writes null in its place.
func (e *encoder) unwritable(detail string) {
	e.add(errors.TypeInvalid, detail)
	e.out = append(e.out, "null"...)
}

// open starts a container, unless the value turns out to be endless. Each of its
// elements is followed by a comma, and close replaces the last.
func (e *encoder) open(bracket byte) bool {
	if e.endless = e.endless || e.room == 0; e.endless {
		e.unwritable("Is nested too deeply")
		return false
	}
	e.room--
	e.out = append(e.out, bracket)
	return true
}

func (e *encoder) close(bracket byte) {
	if e.room++; e.out[len(e.out)-1] == ',' {
		e.out[len(e.out)-1] = bracket
	} else {
		e.out = append(e.out, bracket)
	}
}

func (e *encoder) object(sh *shape, a address) {
	if !e.open('{') {
		return
	}
	for i := range sh.fields {
		f, from, start := &sh.fields[i], len(e.issues), len(e.out)
		if e.declared {
			e.out = append(e.out, jsonscan.Quote(f.Name)+":"...)
		} else {
			e.out = append(e.out, f.spelling...)
		}
		switch inner := f.slot.shape; {
		case f.alwaysThere:
			inner.write(e, inner, a.plus(f.location.offset))
			e.out = append(e.out, ',')
		case e.field(f, sh.valueOf(f, a)):
			e.out = append(e.out, ',')
		default:
			e.out = e.out[:start]
		}
		if len(e.issues) != from {
			e.under(from, f.step)
		}
	}
	if e.trying {
		e.lose(sh.undeclaredIn(a))
	}
	e.close('}')
}

// undeclaredIn counts the fields or keys of a Go value that would not be written.
func (sh *shape) undeclaredIn(object address) (count int) {
	if sh.held != inMap {
		return sh.spareFields
	}
	for key := range *at[map[string]any](object) {
		if sh.typ.Field(key) == nil {
			count++
		}
	}
	return count
}

// valueOf returns a field of a struct or map, or nowhere if it has none.
func (sh *shape) valueOf(f *field, object address) address {
	if f.location != nil {
		return f.location.in(object, false)
	}
	if sh.held == inMap {
		if value, found := (*at[map[string]any](object))[f.Name]; found {
			return addressOf(&value)
		}
	}
	return nowhere
}

// field writes a field's value, and reports false if the field is to be left out.
func (e *encoder) field(f *field, a address) bool {
	if f.isOmitted(a) {
		return false
	}
	sh := f.slot.shape
	switch inner, state := f.slot.unwrap(a); {
	case sh.typ.Kind == model.Literal && !f.Optional && (state == isAbsent || state == hasValue && inner.reflected(sh.goType).IsZero()):
		if e.out = append(e.out, sh.typ.Value.Compact()...); state == isAbsent && !f.IsTag {
			e.lose(1)
		}
	case state == hasValue:
		sh.write(e, sh, inner)
	case state == isNull, state == isNil && f.Type.HoldsNull() && (sh.held != asJSON || !f.Optional):
		e.writeNull(f.Type)
	case f.Type.Default != nil:
		e.writeDefault(f.Type)
		e.lose(1)
	default:
		if !f.Optional {
			e.missing(f.Type)
		} else if state == isNil && sh.held == inAny {
			e.lose(1)
		}
		return false
	}
	return true
}

// isOmitted applies omitzero and omitempty, as encoding/json does, to a field
// that the contract lets be left out.
func (f *field) isOmitted(a address) bool {
	if !f.omitZero && !f.omitEmpty || f.Required(model.Output) || !a.exists() {
		return false
	}
	switch v := a.reflected(f.slot.goType); v.Kind() {
	case reflect.Slice, reflect.Map, reflect.Array:
		return f.omitEmpty && v.Len() == 0 || f.omitZero && v.IsZero()
	case reflect.Struct:
		return f.omitZero && v.IsZero()
	default:
		return v.IsZero()
	}
}

func (e *encoder) array(sh *shape, a address) {
	if !e.open('[') {
		return
	}
	var distinct distinctSet
	first, length := a.items()
	for i := range length {
		from, start := len(e.issues), len(e.out)
		if e.value(sh.item, first.plus(uintptr(i)*sh.itemSize)); len(e.issues) != from {
			e.under(from, i)
		}
		if sh.typ.Unique {
			distinct.add(identityOf(e.out[start:], sh.item.shape.typ.Quoted))
		}
		e.out = append(e.out, ',')
	}
	e.close(']')
	e.checkArray(&sh.rules, length, &distinct)
}

// identityOf returns text that is equal exactly for equal written scalars.
func identityOf(written []byte, quoted bool) []byte {
	spelling := written
	if quoted {
		spelling = bytes.Trim(written, `"`)
	}
	if n, err := scalar.ParseNumber(spelling); err == nil {
		return n.AppendIdentity(nil)
	}
	return written
}

func (e *encoder) record(sh *shape, a address) {
	if !e.open('{') {
		return
	}
	entries, cell := a.reflected(sh.goType), reflect.New(sh.goType.Elem())
	keys := entries.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	for _, key := range keys {
		from := len(e.issues)
		e.quote(key.String())
		e.out = append(e.out, ':')
		cell.Elem().Set(entries.MapIndex(key))
		if e.value(sh.item, addressIn(cell)); len(e.issues) != from {
			e.under(from, key.String())
		}
		e.out = append(e.out, ',')
	}
	e.close('}')
}
