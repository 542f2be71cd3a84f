package bind

import (
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
)

// omission returns the test of omitempty and omitzero for a field, as
// encoding/json makes it. It returns nil for a field that has neither.
func omission(field *gotype.Field) func(memory.Address) bool {
	var isEmpty, isZero func(memory.Address) bool
	if field.OmitEmpty {
		isEmpty = emptinessTest(field.Type)
	}
	if field.OmitZero {
		isZero = zeroTest(field.Type)
	}
	switch {
	case isZero == nil:
		return isEmpty
	case isEmpty == nil:
		return isZero
	}
	return func(a memory.Address) bool { return isEmpty(a) || isZero(a) }
}

// emptinessTest returns nil for a type that is never empty.
func emptinessTest(t reflect.Type) func(memory.Address) bool {
	switch t.Kind() {
	case reflect.Struct:
		return nil
	case reflect.Slice:
		return func(a memory.Address) bool {
			_, length := a.Items()
			return length == 0
		}
	case reflect.Map, reflect.Array:
		return func(a memory.Address) bool { return a.Value(t).Len() == 0 }
	default:
		return plainZeroTest(t)
	}
}

type zeroer interface{ IsZero() bool }

func zeroTest(t reflect.Type) func(memory.Address) bool {
	isIndirect := t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface
	switch {
	case isIndirect && t.Implements(reflect.TypeFor[zeroer]()):
		return func(a memory.Address) bool {
			v := a.Value(t)
			holdsNil := !v.IsNil() && v.Elem().Kind() == reflect.Pointer && v.Elem().IsNil()
			return v.IsNil() || holdsNil || v.Interface().(zeroer).IsZero()
		}
	case gotype.Implements[zeroer](t):
		return func(a memory.Address) bool { return a.Pointer(t).(zeroer).IsZero() }
	}
	return plainZeroTest(t)
}

// plainZeroTest spares the commonest types the way through reflect.
func plainZeroTest(t reflect.Type) func(memory.Address) bool {
	switch t.Kind() {
	case reflect.String:
		return isZero[string]
	case reflect.Bool:
		return isZero[bool]
	case reflect.Int:
		return isZero[int]
	case reflect.Int64:
		return isZero[int64]
	case reflect.Float64:
		return isZero[float64]
	case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map:
		return isZero[memory.Address]
	default:
		return func(a memory.Address) bool { return a.Value(t).IsZero() }
	}
}

func isZero[T comparable](a memory.Address) bool {
	var zero T
	return *memory.At[T](a) == zero
}
