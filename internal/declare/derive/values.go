package derive

import (
	"reflect"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// This file reads what rules look at from Go values.

var timeType = reflect.TypeFor[time.Time]()

func isTime(t reflect.Type) bool { return t.Kind() == reflect.Struct && t.ConvertibleTo(timeType) }

func isCollection(t reflect.Type) bool { return canBeNil(t) || t.Kind() == reflect.Array }

func isNumeric(t reflect.Type) bool { return isInteger(t) || isFloat(t) || t == decimalType }

func hasLength(t reflect.Type) bool { return t.Kind() == reflect.String || isCollection(t) }

func timeOf(v reflect.Value) time.Time {
	t, _ := reflect.TypeAssert[time.Time](v.Convert(timeType))
	return t
}

func isZeroValue(v reflect.Value) bool {
	if v.Type() == decimalType {
		n, _ := measure(v)
		return n.Sign() == 0
	}
	if v.Kind() == reflect.Interface {
		return v.IsNil() || v.Elem().IsZero()
	}
	return v.IsZero()
}

// measure returns what bounds apply to: a number itself, or else a length. It
// reports false for a float that is not finite.
func measure(v reflect.Value) (n scalar.Number, isFinite bool) {
	switch {
	case v.Kind() == reflect.String:
		return scalar.FromInt(int64(utf8.RuneCountInString(v.String()))), true
	case v.CanInt():
		return scalar.FromInt(v.Int()), true
	case v.CanUint():
		return scalar.FromUint(v.Uint()), true
	case v.CanFloat():
		return shortest(v.Float(), v.Type().Bits())
	case v.Type() == decimalType:
		d, _ := reflect.TypeAssert[decimal.Decimal](v)
		return scalar.FromDecimal(d), true
	}
	return scalar.FromInt(int64(v.Len())), true
}

// shortest returns the shortest number that reads back as a float of some size.
func shortest(f float64, bits int) (n scalar.Number, isFinite bool) {
	n, err := scalar.ParseNumber(strconv.AppendFloat(nil, f, 'f', -1, bits))
	return n, err == nil
}

// spelling returns a string, an integer or a boolean as a tag would list it.
func spelling(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	}
	return v.String()
}

// spelled is the reverse of spelling. It reports false if no value of t is spelled so.
func spelled(t reflect.Type, text string) (reflect.Value, bool) {
	v := reflect.New(t).Elem()
	switch {
	case v.CanInt():
		i, _ := strconv.ParseInt(text, 10, 64)
		v.SetInt(i)
	case v.CanUint():
		u, _ := strconv.ParseUint(text, 10, 64)
		v.SetUint(u)
	case v.Kind() == reflect.Bool:
		v.SetBool(text == "true")
	default:
		v.SetString(text)
	}
	return v, spelling(v) == text
}
