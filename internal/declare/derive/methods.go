package derive

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// This file finds out what a Go type's own methods make of it. Reflection can't
// tell, so the methods are tried on zero values.

func readsOwnJSON(t reflect.Type) bool { return gotype.Implements[json.Unmarshaler](t) }

func hasJSONMethods(t reflect.Type) bool {
	return readsOwnJSON(t) || gotype.Implements[json.Marshaler](t)
}

func hasTextMethods(t reflect.Type) bool {
	return gotype.Implements[encoding.TextUnmarshaler](t) || gotype.Implements[encoding.TextMarshaler](t)
}

func hasMethods(t reflect.Type) bool { return hasJSONMethods(t) || hasTextMethods(t) }

// guarded returns the error of a call into an app's methods, or its panic. Many
// methods were never meant to see a zero value.
func guarded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return call()
}

// written returns the JSON of what a pointer points at, or nil if it has none.
func written(pointer reflect.Value) *jsontree.Value {
	tree, _ := JSON(pointer.Interface())
	return tree
}

// mayBeString reports whether nothing says that t's JSON is other than a string.
func mayBeString(t reflect.Type) bool {
	zero := written(reflect.New(t))
	return zero == nil || zero.Kind == jsonscan.String
}

// writesItsFields reports whether a struct's JSON has the keys that it would
// have without methods, as when MarshalJSON only masks a value.
func writesItsFields(t reflect.Type) bool {
	if !hasMethods(t) {
		return true
	}
	zero := written(reflect.New(t))
	if zero == nil || zero.Kind != jsonscan.Object {
		return false
	}
	fields := gotype.Fields(t)
	isLost := func(f gotype.Field) bool { return !mayBeOmitted(f) && zero.Get(f.Name) == nil }
	isAdded := func(m jsontree.Member) bool {
		return !slices.ContainsFunc(fields, func(f gotype.Field) bool { return f.Name == m.Key })
	}
	return !slices.ContainsFunc(fields, isLost) && !slices.ContainsFunc(zero.Members, isAdded)
}

// mayBeOmitted reports whether encoding/json may write a struct without the field.
func mayBeOmitted(f gotype.Field) bool { return f.OmitEmpty || f.OmitZero || f.BehindPointer }

// wrapped returns the type that a nullable wrapper holds, or nil if t is none.
// A wrapper's JSON is null or that of the type it holds.
func wrapped(t reflect.Type) reflect.Type {
	if !readsOwnJSON(t) {
		return nil
	}
	held, isColumn := gotype.Wrapped(t)
	if !isColumn {
		held = optionContent(t)
	}
	if held == nil || !jsontree.Null().Equal(written(reflect.New(t))) {
		return nil
	}
	sample, wrapper := written(reflect.New(held)), reflect.New(t)
	if sample == nil {
		return nil
	}
	err := guarded(func() error { return json.Unmarshal(sample.Compact(), wrapper.Interface()) })
	if err != nil || !sample.Equal(written(wrapper)) {
		return nil
	}
	return held
}

// readsNullAsZero reports whether t is made like a nullable wrapper and reads its
// own JSON, but may write a zero for null, as the types of guregu's zero do.
func readsNullAsZero(t reflect.Type) bool {
	_, isColumn := gotype.Wrapped(t)
	return isColumn && readsOwnJSON(t) && guarded(func() error { return json.Unmarshal([]byte("null"), reflect.New(t).Interface()) }) == nil
}

// optionContent returns the one thing besides flags that a generic struct has, or nil.
func optionContent(t reflect.Type) reflect.Type {
	if t.Kind() != reflect.Struct || !strings.Contains(t.Name(), "[") || t.NumField() == 0 {
		return nil
	}
	var contents []reflect.Type
	for field := range t.Fields() {
		if field.Type != reflect.TypeFor[bool]() {
			contents = append(contents, field.Type)
		}
	}
	switch {
	case len(contents) == 0:
		return reflect.TypeFor[bool]()
	case len(contents) > 1:
		return nil
	case contents[0].Kind() == reflect.Pointer:
		return contents[0].Elem()
	}
	return contents[0]
}

// unwrap returns the value of type held that a wrapper has, or the zero Value for null.
func unwrap(wrapper reflect.Value, held reflect.Type) reflect.Value {
	pointer, value := reflect.New(wrapper.Type()), reflect.New(held)
	pointer.Elem().Set(wrapper)
	data, err := json.Marshal(pointer.Interface())
	if err != nil || bytes.Equal(data, []byte("null")) || json.Unmarshal(data, value.Interface()) != nil {
		return reflect.Value{}
	}
	return value.Elem()
}
