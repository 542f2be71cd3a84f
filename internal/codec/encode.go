package codec

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/jsonscan"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/scalar"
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

// unwrap looks inside a slot's Go wrappers. The result is nowhere if there is no
// value; then isNull tells an explicit null from nil, which may mean either.
func (s *slot) unwrap(v reflect.Value) (inner reflect.Value, isNull, isAbsent bool) {
	if !v.IsValid() {
		return nowhere, false, true
	}
	if s.opt {
		if isNull = v.Field(optNull).Bool(); isNull || !v.Field(optPresent).Bool() {
			return nowhere, isNull, !isNull
		}
		v = v.Field(optValue)
	}
	if s.pointer {
		if v.IsNil() {
			return nowhere, false, false
		}
		v = v.Elem()
	}
	switch v.Kind() {
	case reflect.Interface:
		if v.IsNil() {
			return nowhere, false, false
		}
	case reflect.Slice, reflect.Map:
		if v.IsNil() && (s.use.Nullable && !s.opt && !s.pointer || s.shape.held == asJSON) {
			return nowhere, false, false
		}
	default:
	}
	return v, false, false
}

func (e *encoder) value(s *slot, v reflect.Value) {
	inner, _, _ := s.unwrap(v)
	e.unwrapped(s, inner)
}

// unwrapped writes the result of unwrap, with null for no value.
func (e *encoder) unwrapped(s *slot, v reflect.Value) {
	switch sh := s.shape; {
	case !v.IsValid():
		e.writeNull(s)
	case sh.held == inAny:
		e.dynamic(s, v.Elem())
	case sh.held == asJSON:
		e.rawJSON(s, v.Bytes())
	case sh.kind.IsScalar():
		e.scalar(sh, v)
	case sh.kind == model.Unknown:
		e.marshal(v)
	case e.room == 0 || e.endless:
		e.endless = true
		e.unwritable("Is nested too deeply")
	default:
		e.room--
		e.container(sh, v)
		e.room++
	}
}

func (e *encoder) container(sh *shape, v reflect.Value) {
	switch sh.kind {
	case model.Object:
		e.object(sh, v)
	case model.Array:
		e.array(sh, v)
	case model.Record:
		e.record(sh, v)
	default:
		e.unionStruct(sh, v)
	}
}

func (e *encoder) writeNull(s *slot) {
	if s.use.DefaultOnNull {
		e.writeDefault(s.use)
		return
	}
	if !s.use.HoldsNull() {
		e.null(s.use)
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

func (e *encoder) object(sh *shape, v reflect.Value) {
	e.out = append(e.out, '{')
	for i := range sh.fields {
		f, from, start := &sh.fields[i], len(e.issues), len(e.out)
		if e.out = separate(e.out, '{'); e.declared {
			e.out = append(e.out, jsonscan.Quote(f.Name)+":"...)
		} else {
			e.out = append(e.out, f.spelling...)
		}
		if !e.field(f, sh.valueOf(f, v)) {
			e.out = e.out[:start]
		}
		if len(e.issues) != from {
			e.under(from, f.Wire)
		}
	}
	if e.trying && sh.held == inMap {
		// To drop a key would make a variant fit that the value was not meant as.
		for _, key := range v.MapKeys() {
			if sh.typ.Field(key.String()) == nil {
				e.count++
			}
		}
	}
	e.out = append(e.out, '}')
}

// valueOf returns a field of a struct or map, or nowhere if it has none.
func (sh *shape) valueOf(f *field, object reflect.Value) reflect.Value {
	switch {
	case sh.held == inMap:
		return object.MapIndex(reflect.ValueOf(&f.Name).Elem())
	case f.index == nil:
		return nowhere
	case len(f.index) == 1:
		return object.Field(f.index[0])
	case len(f.index) == 0:
		return object
	}
	v, _ := object.FieldByIndexErr(f.index) // a nil embedded pointer has no fields
	return v
}

// field writes a field's value, and reports false if the field is to be left out.
func (e *encoder) field(f *field, v reflect.Value) bool {
	inner, isNull, isAbsent := f.slot.unwrap(v)
	if f.Optional && f.Type.Default == nil && v.IsValid() && (f.omitZero && v.IsZero() || f.omitEmpty && isEmpty(v)) {
		return false
	}
	isNil := !inner.IsValid() && !isNull && !isAbsent
	switch literal := f.slot.shape.typ.Value; {
	case literal != nil && !f.Optional && (isAbsent || inner.IsValid() && inner.IsZero()):
		e.out = append(e.out, literal.Compact()...)
	case !isAbsent && (!isNil || f.Type.HoldsNull() && (f.slot.shape.held != asJSON || !f.Optional)):
		e.unwrapped(f.slot, inner)
	case f.Type.Default != nil:
		e.writeDefault(f.Type)
	default:
		if !f.Optional {
			e.missing(f.Type)
		}
		return false
	}
	return true
}

// isEmpty is what encoding/json's omitempty leaves out.
func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Slice, reflect.Map, reflect.Array:
		return v.Len() == 0
	case reflect.Struct:
		return false
	default:
		return v.IsZero()
	}
}

func (e *encoder) array(sh *shape, v reflect.Value) {
	var distinct distinctSet
	e.out = append(e.out, '[')
	for i := range v.Len() {
		if i > 0 {
			e.out = append(e.out, ',')
		}
		from, start := len(e.issues), len(e.out)
		if e.value(sh.item, v.Index(i)); len(e.issues) != from {
			e.under(from, i)
		}
		if sh.typ.Unique {
			distinct.add(identityOf(e.out[start:], sh.item.shape.typ.Quoted))
		}
	}
	e.out = append(e.out, ']')
	e.checkArray(&sh.rules, v.Len(), &distinct)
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

func (e *encoder) record(sh *shape, v reflect.Value) {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	e.out = append(e.out, '{')
	for _, key := range keys {
		from := len(e.issues)
		e.out = separate(e.out, '{')
		e.string(key.String())
		e.out = append(e.out, ':')
		if e.value(sh.item, v.MapIndex(key)); len(e.issues) != from {
			e.under(from, key.String())
		}
	}
	e.out = append(e.out, '}')
}

func (e *encoder) marshal(v reflect.Value) {
	text, err := json.Marshal(addressOf(v).Interface())
	if err != nil {
		e.unwritable("Has no JSON form: " + err.Error())
		return
	}
	e.out = append(e.out, text...)
}

// addressOf returns a pointer to v or to a copy of it, which has all its methods.
func addressOf(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer
}

// rawJSON writes a json.RawMessage: as it is for unknown, and else through its
// shape, so that it too has declared fields only.
func (e *encoder) rawJSON(s *slot, text []byte) {
	var value any
	cell, sh := reflect.ValueOf(&value).Elem(), s.shape
	d := decoder{report: report{limit: e.limit}, noChecks: true}
	err := d.document(text, e.room, func() {
		if sh.reader == nil || d.json.Peek() == jsonscan.Null {
			d.json.Skip()
		} else {
			d.value(sh.reader, nil, cell)
		}
	})
	switch {
	case err != nil:
		e.unwritable("Is not valid JSON: " + err.Error())
	case sh.reader == nil:
		e.out = append(e.out, text...)
	case d.count == 0 && value == nil:
		e.writeNull(s)
	default:
		for _, issue := range d.issues {
			slices.Reverse(issue.Path)
			e.addIssue(&issue)
		}
		count, quiet := e.count, e.quiet
		e.quiet = true
		e.value(sh.writer, cell)
		e.count, e.quiet = count, quiet
	}
}
