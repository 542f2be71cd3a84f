package write

import (
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A field is a declared field with its slot.
type field struct {
	// plain is the codec of a scalar at offset in the struct that is written unless
	// its group finds it absent. isPointer says that it is behind a pointer.
	plain     kinds.Codec
	isPointer bool
	inStruct  bool // the value is at offset in the object's own memory
	offset    uintptr
	key       jsonscan.KnownKey
	// omits says whether a struct tag leaves the field out. It is nil for a field
	// that the contract requires.
	omits func(memory.Address) bool

	slot     *slot
	location *memory.Location
	declared *model.Field
	literal  []byte       // the value of a required literal, which a handler need not set
	ownType  reflect.Type // of the Go field
	goType   reflect.Type // inside its wrappers
	step     any          // the key, as a path has it
}

func (c *Compiler) field(bound bind.Field) field {
	key := bound.Wire
	if c.options.DeclaredNames {
		key = bound.Name
	}
	f := field{
		key: jsonscan.NewKnownKey(key), slot: c.slot(bound.Slot), location: bound.Location,
		declared: bound.Field, ownType: bound.Slot.GoType, goType: bound.Slot.Shape.Bound().GoType, step: bound.Wire,
	}
	if bound.Location != nil {
		f.offset, f.inStruct = bound.Location.Offset()
	}
	if c.options.AllFields && (bound.ReadOnly || bound.WriteOnly) {
		f.slot.fallback = nil // reading has dropped the field, or has applied the default
	}
	if !bound.Required(model.Output) {
		f.omits = bound.Omits
	}
	if base := bound.Type.Base(); base.Kind == model.Literal && !bound.Optional {
		f.literal = base.Value.Compact()
	}
	return f
}

// hasOwnZero reports whether omitzero would ask a method of the Go type.
func (f *field) hasOwnZero() bool {
	type zeroer interface{ IsZero() bool }
	return f.ownType.Implements(reflect.TypeFor[zeroer]()) || gotype.Implements[zeroer](f.ownType)
}

// lacksZero reports whether appendMember leaves out the zero value of a struct's field.
func (f *field) lacksZero() bool {
	switch {
	case !f.inStruct || f.declared.Required(model.Output):
		return false
	case f.ownType.Kind() == reflect.Pointer:
		return f.omits != nil || !f.slot.holdsNull
	}
	return f.omits != nil && !f.hasOwnZero()
}

// shortcut returns the codec that does all that appendMember would do, or nil.
// isProbed says that the field is never reached with its zero value.
func (f *field) shortcut(isProbed bool) (_ kinds.Codec, isPointer bool) {
	leaf, isScalar := f.slot.shape.(*scalar)
	kind := f.ownType.Kind()
	mayBeEmpty := kind == reflect.Slice || kind == reflect.Map || kind == reflect.Interface // and yet not nil
	mayBeOmitted := f.omits != nil && (!isProbed || mayBeEmpty || f.hasOwnZero())
	switch {
	case !isScalar || !f.inStruct || f.literal != nil || mayBeOmitted:
		return nil, false
	case kind == reflect.Pointer && isProbed && len(f.slot.wrappers) == 1:
		return leaf.codec, true
	}
	return f.slot.plain, false
}

// scalarIn returns the value for plain in a struct.
func (f *field) scalarIn(src memory.Address) memory.Address {
	if f.isPointer {
		return src.Plus(f.offset).Follow()
	}
	return src.Plus(f.offset)
}

// appendMember appends a comma, the key and the value, or nothing if the field is left out.
func (f *field) appendMember(out []byte, e *encoder, src memory.Address) (_ []byte, written bool) {
	if f.omits != nil && src.Exists() && f.omits(src) {
		return out, false
	}
	if f.slot.container != nil && src.Exists() {
		out, _ = f.slot.container.append(f.key.Append(out), e, src)
		return out, true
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
