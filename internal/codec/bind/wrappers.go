package bind

import (
	"database/sql"
	"database/sql/driver"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
)

// A Presence is what a Go value says of itself.
type Presence uint8

// The presences.
const (
	HasValue Presence = iota
	IsNull
	IsAbsent
	IsNil // null or absent, whichever the contract allows
)

// A Wrapper is a Go type that holds a value or none. Its zero value holds none.
type Wrapper interface {
	// Fill makes the zero wrapper at dst hold a value, and returns the place for that.
	Fill(dst memory.Address) memory.Address
	// SetNull makes the zero wrapper at dst null.
	SetNull(dst memory.Address)
	// Get returns the value in the wrapper at src, if it has one.
	Get(src memory.Address) (memory.Address, Presence)
}

// mostWrappers ends the look into a pointer type that leads back to itself.
const mostWrappers = 8

// unwrap returns the wrappers of a Go type, and the type inside them.
func (b *Binder) unwrap(t *model.Type, goType reflect.Type) (wrappers []Wrapper, inner reflect.Type) {
	for len(wrappers) < mostWrappers {
		switch {
		case goType.Kind() == reflect.Pointer:
			goType = goType.Elem()
			wrappers = append(wrappers, pointer{goType})
		case gotype.IsOpt(goType):
			wrappers = append(wrappers, opt{goType.Field(1).Offset})
			goType = goType.Field(0).Type
		case !b.isColumn(Pair{t, goType}), b.usesParamMethod(Pair{t, goType}):
			return wrappers, goType
		default:
			value, valid, isNullable := gotype.NullableFields(goType)
			if isNullable && b.fits(t, value.Type) {
				wrappers = append(wrappers, flagged{memory.Locate(goType, value.Index), memory.Locate(goType, valid.Index)})
				goType = value.Type
				continue
			}
			if t.Kind.IsScalar() {
				wrappers = append(wrappers, column{goType})
			}
			return wrappers, goType
		}
	}
	return wrappers, goType
}

// isColumn reports whether the methods for database/sql are the only thing that
// says what a Go struct means. A contract that declares the field Valid means the
// struct itself, as encoding/json would.
func (b *Binder) isColumn(p Pair) bool {
	return p.GoType.Kind() == reflect.Struct && gotype.IsColumn(p.GoType) &&
		!b.hasJSONMethod(p.GoType) && !b.hasTextMethod(p.GoType) &&
		p.Type.Field("Valid") == nil && p.Type.Field("valid") == nil
}

func (b *Binder) fits(t *model.Type, goType reflect.Type) bool {
	isInteger := t.Kind == model.Integer && (reflect.Zero(goType).CanInt() || reflect.Zero(goType).CanUint())
	value := *t // the wrapper holds the null
	value.Nullable = false
	return isInteger || b.attempt(func() { b.slot(&value, goType) }) == nil
}

// A pointer is nil for null and for absent.
type pointer struct{ target reflect.Type }

func (p pointer) Fill(dst memory.Address) memory.Address {
	value := memory.New(p.target)
	*memory.At[memory.Address](dst) = value
	return value
}

func (pointer) SetNull(memory.Address) {}

func (pointer) Get(src memory.Address) (memory.Address, Presence) {
	value := src.Follow()
	if !value.Exists() {
		return value, IsNil
	}
	return value, HasValue
}

// An opt is a contract.Opt, whose value comes first.
type opt struct{ flagsOffset uintptr }

// optFlags is what follows Value in every contract.Opt.
type optFlags struct{ present, null bool }

func (o opt) flags(a memory.Address) *optFlags { return memory.At[optFlags](a.Plus(o.flagsOffset)) }

func (o opt) Fill(dst memory.Address) memory.Address {
	o.flags(dst).present = true
	return dst
}

func (o opt) SetNull(dst memory.Address) { *o.flags(dst) = optFlags{present: true, null: true} }

func (o opt) Get(src memory.Address) (memory.Address, Presence) {
	switch flags := o.flags(src); {
	case flags.null:
		return memory.Nowhere(), IsNull
	case !flags.present:
		return memory.Nowhere(), IsAbsent
	}
	return src, HasValue
}

// A flagged wrapper is a value beside a flag called Valid, as in sql.NullString.
type flagged struct{ value, valid *memory.Location }

func (f flagged) Fill(dst memory.Address) memory.Address {
	*memory.At[bool](f.valid.Find(dst)) = true
	return f.value.Find(dst)
}

func (flagged) SetNull(memory.Address) {}

func (f flagged) Get(src memory.Address) (memory.Address, Presence) {
	if !*memory.At[bool](f.valid.Find(src)) {
		return memory.Nowhere(), IsNil
	}
	return f.value.Find(src), HasValue
}

// A column is known only by its methods for database/sql. It is its own value,
// which columnText converts.
type column struct{ goType reflect.Type }

func (column) Fill(dst memory.Address) memory.Address { return dst }

func (c column) SetNull(dst memory.Address) {
	_ = dst.Pointer(c.goType).(sql.Scanner).Scan(nil) // one that refuses stays zero
}

func (c column) Get(src memory.Address) (memory.Address, Presence) {
	value, err := src.Pointer(c.goType).(driver.Valuer).Value()
	if value == nil && err == nil {
		return memory.Nowhere(), IsNil
	}
	return src, HasValue
}
