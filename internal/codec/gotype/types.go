package gotype

import (
	"database/sql"
	"database/sql/driver"
	"math"
	"reflect"
	"strings"
)

// IsOpt reports whether t is a contract.Opt. Its fields are Value, Present and
// Null, in that order.
func IsOpt(t reflect.Type) bool { return isGeneric(t, "Opt[") }

// IsEvent reports whether t is a contract.Event. Its fields are ID, Name and
// Data, in that order.
func IsEvent(t reflect.Type) bool { return isGeneric(t, "Event[") }

func isGeneric(t reflect.Type, prefix string) bool {
	return t.Kind() == reflect.Struct && strings.HasPrefix(t.Name(), prefix) &&
		strings.HasSuffix(t.PkgPath(), "/stipule/contract")
}

// IsAny reports whether t is an interface without methods.
func IsAny(t reflect.Type) bool { return t.Kind() == reflect.Interface && t.NumMethod() == 0 }

// Implements reports whether a pointer to t has the methods of interface I.
func Implements[I any](t reflect.Type) bool {
	if t.PkgPath() == "" && t.Kind() != reflect.Struct {
		return false // it can have no methods, and making its pointer type is slow
	}
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}

// IntegerRange returns the values of a Go integer type that are within int64.
func IntegerRange(t reflect.Type) (least, greatest int64) {
	if reflect.Zero(t).CanUint() {
		return 0, math.MaxInt64 >> max(0, 63-t.Bits())
	}
	return math.MinInt64 >> (64 - t.Bits()), math.MaxInt64 >> (64 - t.Bits())
}

// IsColumn reports whether database/sql can read and write a t by its methods.
func IsColumn(t reflect.Type) bool {
	return Implements[sql.Scanner](t) && Implements[driver.Valuer](t)
}

// NullableFields returns the two fields of a type such as sql.NullString: a
// column that is made of one value and a flag called Valid.
func NullableFields(t reflect.Type) (value, valid Field, isNullable bool) {
	if t.Kind() != reflect.Struct || !IsColumn(t) {
		return Field{}, Field{}, false
	}
	fields := Fields(t)
	if len(fields) != 2 {
		return Field{}, Field{}, false
	}
	value, valid = fields[0], fields[1]
	if value.GoName == "Valid" {
		value, valid = valid, value
	}
	isFlag := valid.GoName == "Valid" && valid.Type.Kind() == reflect.Bool
	return value, valid, isFlag && !value.BehindPointer && !valid.BehindPointer
}

// Wrapped returns the type of the value in a type that NullableFields accepts.
func Wrapped(t reflect.Type) (reflect.Type, bool) {
	value, _, isNullable := NullableFields(t)
	return value.Type, isNullable
}
