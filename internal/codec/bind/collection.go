package bind

import (
	"encoding"
	"reflect"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var untypedMap = reflect.TypeFor[map[string]any]()

func (b *Binder) list(p Pair) *List {
	list := remember(b, &List{Pair: p, Slice: p.GoType})
	switch {
	case p.Boxed():
		list.Slice = reflect.TypeFor[[]any]()
	case p.GoType.Kind() == reflect.Array:
		list.Slice = reflect.SliceOf(p.GoType.Elem())
		if _, most := p.Type.Lengths(); !b.Writes && most > p.GoType.Len() {
			b.Mismatch("the contract allows more items than %s holds; add Max(%d), or use a slice", p.GoType, p.GoType.Len())
		}
	case p.GoType.Kind() != reflect.Slice:
		b.wrongType(p, "a slice")
		return list
	}
	list.Item = b.Slot(p.Type.Of, list.Slice.Elem())
	return list
}

func (b *Binder) record(p Pair) *Record {
	record := remember(b, &Record{Pair: p, Map: p.GoType})
	if p.Boxed() {
		record.Map = untypedMap
	}
	if record.Map.Kind() == reflect.Map {
		record.Keys = b.keys(record.Map.Key())
	}
	if record.Keys == nil {
		b.wrongType(p, "a map whose keys are strings, integers or types with text methods")
		return record
	}
	record.Value = b.Slot(p.Type.Of, record.Map.Elem())
	return record
}

// Keys convert between the keys of a JSON object and those of a Go map.
type Keys interface {
	// Parse sets key, which is zero, and reports whether text is one.
	Parse(key reflect.Value, text string) bool
	Format(key reflect.Value) (string, error)
}

// keys chooses as encoding/json does. It returns nil for a type that can't be a key.
func (b *Binder) keys(t reflect.Type) Keys {
	isString := t.Kind() == reflect.String
	switch {
	case !b.Writes && gotype.Implements[encoding.TextUnmarshaler](t):
		return textKeys{}
	case isString:
		return stringKeys{}
	case b.Writes && gotype.Implements[encoding.TextMarshaler](t):
		return textKeys{}
	case isInteger(t):
		return integerKeys{}
	}
	return nil
}

type stringKeys struct{}

func (stringKeys) Parse(key reflect.Value, text string) bool {
	key.SetString(text)
	return true
}

func (stringKeys) Format(key reflect.Value) (string, error) { return key.String(), nil }

type integerKeys struct{}

func (integerKeys) Parse(key reflect.Value, text string) bool {
	if key.CanInt() {
		n, err := strconv.ParseInt(text, 10, key.Type().Bits())
		key.SetInt(n)
		return err == nil
	}
	n, err := strconv.ParseUint(text, 10, key.Type().Bits())
	key.SetUint(n)
	return err == nil
}

func (integerKeys) Format(key reflect.Value) (string, error) {
	if key.CanInt() {
		return strconv.FormatInt(key.Int(), 10), nil
	}
	return strconv.FormatUint(key.Uint(), 10), nil
}

type textKeys struct{}

func (textKeys) Parse(key reflect.Value, text string) bool {
	return key.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text)) == nil
}

func (textKeys) Format(key reflect.Value) (string, error) {
	if exact, isDecimal := reflect.TypeAssert[decimal.Decimal](key); isDecimal {
		return scalar.FromDecimal(exact).String(), nil // its own method drops trailing zeros
	}
	text, err := memory.Copy(key).Pointer(key.Type()).(encoding.TextMarshaler).MarshalText()
	return string(text), err
}

// StringKeys returns the Keys of a map whose keys are strings.
func StringKeys() Keys { return stringKeys{} }
