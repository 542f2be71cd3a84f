package bind

import (
	"database/sql"
	"encoding"
	"encoding/json"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
)

// MayPointIntoItself reports whether a value that has been read may have a pointer
// to the memory that it was read into. That memory must then not be reused.
//
// A method such as UnmarshalJSON is called on a part of the value, and is free to
// keep its receiver, as one does that links children to their parent.
func MayPointIntoItself(t reflect.Type) bool {
	switch kind := t.Kind(); {
	case kinds.IsUsual(t) || t == rawType:
		return false // their methods are not called
	case readsItself(t) && !gotype.IsOpt(t):
		return kind != reflect.String && kind > reflect.Complex128 // numbers and text hold no such pointer
	case kind == reflect.Array:
		return MayPointIntoItself(t.Elem())
	case kind == reflect.Struct:
		for field := range t.Fields() {
			if MayPointIntoItself(field.Type) {
				return true
			}
		}
	}
	return false
}

// readsItself is false for a pointer type. What that points at has memory of its own.
func readsItself(t reflect.Type) bool {
	return gotype.Implements[json.Unmarshaler](t) || gotype.Implements[encoding.TextUnmarshaler](t) ||
		gotype.Implements[gotype.ParamUnmarshaler](t) || gotype.Implements[sql.Scanner](t)
}
