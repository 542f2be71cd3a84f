package gotype

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Marshal is json.Marshal, except that a decimal keeps its digits.
//
// A decimal's own method writes 19.90 as "19.9". So the JSON is walked beside
// the value, and wherever it has what that method gives for the decimal in the
// same place, the zeros are put back. No value changes by that.
func Marshal(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	search := decimalSearch{budget: 4*len(text) + 64}
	if !search.findsZeros(reflect.ValueOf(value)) {
		return text, nil
	}
	tree, err := jsontree.Parse(text)
	if err != nil {
		return nil, err
	}
	restoreZeros(tree, reflect.ValueOf(value))
	return tree.Compact(), nil
}

var decimalType = reflect.TypeFor[decimal.Decimal]()

// A decimalSearch looks through a value. A method may hide a cycle from
// encoding/json, so it gives up after a number of steps.
type decimalSearch struct{ budget int }

// findsZeros reports whether v has a decimal that ends in a zero after the point.
func (s *decimalSearch) findsZeros(v reflect.Value) bool {
	s.budget--
	v = innermost(v)
	switch {
	case s.budget < 0 || !v.IsValid():
		return false
	case v.Type() == decimalType:
		d := v.Interface().(decimal.Decimal)
		return d.Exponent() < 0 && withZeros(d) != d.String()
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		for i := 0; i < v.Len() && v.Type().Elem().Kind() > reflect.Complex128; i++ {
			if s.findsZeros(v.Index(i)) {
				return true
			}
		}
	case v.Kind() == reflect.Map:
		for entries := v.MapRange(); entries.Next(); {
			if s.findsZeros(entries.Value()) {
				return true
			}
		}
	case v.Kind() == reflect.Struct:
		for source, field := range v.Fields() {
			if (source.IsExported() || source.Anonymous) && s.findsZeros(readable(v, field, source.Index)) {
				return true
			}
		}
	}
	return false
}

func withZeros(d decimal.Decimal) string { return scalar.FromDecimal(d).String() }

func restoreZeros(tree *jsontree.Value, v reflect.Value) {
	v = innermost(v)
	switch {
	case tree == nil || !v.IsValid():
	case v.Type() == decimalType:
		d := v.Interface().(decimal.Decimal)
		if tree.Text == d.String() {
			tree.Text = withZeros(d)
		}
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		for i := range min(v.Len(), len(tree.Items)) {
			restoreZeros(tree.Items[i], v.Index(i))
		}
	case tree.Kind == jsonscan.Object:
		values := membersOf(v)
		for _, member := range tree.Members {
			restoreZeros(member.Value, values[member.Key])
		}
	}
}

// membersOf returns the values of a map or struct by their keys in JSON.
func membersOf(v reflect.Value) map[string]reflect.Value {
	members := map[string]reflect.Value{}
	if v.Kind() == reflect.Map {
		for key, value := range v.Seq2() {
			members[keyText(key)] = value
		}
	}
	if v.Kind() == reflect.Struct {
		for _, field := range Fields(v.Type()) {
			value, err := v.FieldByIndexErr(field.Index)
			if err == nil {
				members[field.Name] = readable(v, value, field.Index)
			}
		}
	}
	return members
}

// keyText spells a map's key as encoding/json has done.
func keyText(key reflect.Value) string {
	marshaler, hasMethod := reflect.TypeAssert[encoding.TextMarshaler](key)
	switch {
	case key.Kind() == reflect.String:
		return key.String()
	case key.Kind() == reflect.Pointer && key.IsNil():
		return ""
	case hasMethod:
		text, _ := marshaler.MarshalText()
		return string(text)
	}
	return fmt.Sprintf("%d", key.Interface())
}

// deepestWrapping ends the look into a pointer that leads back to itself.
const deepestWrapping = 16

// innermost looks through pointers, interfaces and options.
func innermost(v reflect.Value) reflect.Value {
	for range deepestWrapping {
		if v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
			v = v.Elem()
			continue
		}
		if !v.IsValid() || v.Type() == decimalType || !Implements[json.Marshaler](v.Type()) {
			break
		}
		held := content(v)
		if !held.IsValid() {
			break
		}
		v = held
	}
	return v
}

// content returns the one thing, apart from flags, that an option holds. That is
// a struct's field, the item of a slice, or what a map has for true. If there is
// no such thing it returns the zero Value.
func content(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Struct {
		return soleField(v)
	}
	switch {
	case v.Kind() == reflect.Map && v.Type().Key() == reflect.TypeFor[bool]():
		return v.MapIndex(reflect.ValueOf(true))
	case v.Kind() == reflect.Slice && v.Len() == 1 && isWrittenAsItsItem(v.Type()):
		return v.Index(0)
	}
	return reflect.Value{}
}

// isWrittenAsItsItem reports whether a slice of one item has that item's JSON.
func isWrittenAsItsItem(t reflect.Type) (is bool) {
	defer func() { _ = recover() }() // a method need not work on a zero item
	slice := reflect.New(t)
	slice.Elem().Set(reflect.MakeSlice(t, 1, 1))
	whole, err := json.Marshal(slice.Interface())
	item, _ := json.Marshal(reflect.New(t.Elem()).Interface())
	return err == nil && bytes.Equal(whole, item)
}

func soleField(v reflect.Value) reflect.Value {
	var found []reflect.StructField
	for field := range v.Type().Fields() {
		if field.Type.Kind() != reflect.Bool {
			found = append(found, field)
		}
	}
	if len(found) != 1 {
		return reflect.Value{}
	}
	value := readable(v, v.FieldByIndex(found[0].Index), found[0].Index)
	if _, isWrapper := Wrapped(value.Type()); isWrapper && found[0].Anonymous {
		return soleField(value) // as with an embedded sql.Null, which has no method of its own
	}
	return value
}

// readable returns the field of parent at an index so that it can be read even
// if it is unexported.
func readable(parent, field reflect.Value, index []int) reflect.Value {
	if field.CanInterface() {
		return field
	}
	return memory.Locate(parent.Type(), index).Find(memory.Copy(parent)).Value(field.Type())
}
