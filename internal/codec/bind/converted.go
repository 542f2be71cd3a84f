package bind

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

var rawType = reflect.TypeFor[json.RawMessage]()

// conversion returns the shape of a Go type that deals with JSON by itself, or nil.
func (b *Binder) conversion(p Pair) *Converted {
	switch {
	case p.GoType == rawType:
		return rawJSON(p)
	case b.usesJSONMethod(p):
		return adapted(viaEncodingJSON(p))
	}
	return nil
}

func (b *Binder) hasJSONMethod(t reflect.Type) bool {
	if b.Writes {
		return gotype.Implements[json.Marshaler](t)
	}
	return gotype.Implements[json.Unmarshaler](t)
}

// usesJSONMethod reports whether a value goes through the Go type's own method.
// As in encoding/json, that wins over a text method. The exception is a type
// that has both and whose JSON is of another kind than the contract's, as with
// a big.Int under a string, or a struct that embeds a time.Time under an object.
func (b *Binder) usesJSONMethod(p Pair) bool {
	if !b.hasJSONMethod(p.GoType) || kinds.IsUsual(p.GoType) || b.usesParamMethod(p) {
		return false
	}
	if !b.hasTextMethod(p.GoType) {
		return true
	}
	kind := kindOfZero(p.GoType)
	isQuotedDecimal := kind == jsonscan.String && p.Type.Kind == model.Decimal
	return kind <= jsonscan.Null || isQuotedDecimal || p.Type.AllowsJSON(kind)
}

// kindOfZero returns the kind of JSON that a zero value marshals to, or Invalid.
func kindOfZero(t reflect.Type) (kind jsonscan.Kind) {
	defer func() { _ = recover() }() // a method need not work on a zero value
	text, _ := json.Marshal(reflect.New(t).Interface())
	var scanner jsonscan.Scanner
	scanner.Reset(text, 1)
	return scanner.Peek()
}

func rawJSON(p Pair) *Converted {
	return &Converted{
		Pair: p, IsRaw: true,
		Unmarshal: func(dst memory.Address, text []byte) error {
			*memory.At[[]byte](dst) = bytes.Clone(text)
			return nil
		},
		Marshal: func(src memory.Address) ([]byte, error) { return *memory.At[[]byte](src), nil },
	}
}

func viaEncodingJSON(p Pair) *Converted {
	return &Converted{
		Pair: p, DeclaredNames: isTaggedWithDeclaredNames(p, map[Pair]bool{}),
		Unmarshal: func(dst memory.Address, text []byte) error {
			pointer := dst.Pointer(p.GoType)
			if own, hasMethod := pointer.(json.Unmarshaler); hasMethod {
				return own.UnmarshalJSON(bytes.Clone(text))
			}
			decoder := json.NewDecoder(bytes.NewReader(text))
			decoder.UseNumber()
			return decoder.Decode(pointer)
		},
		Marshal: func(src memory.Address) ([]byte, error) { return gotype.Marshal(src.Pointer(p.GoType)) },
	}
}

// isTaggedWithDeclaredNames reports whether a struct, at any depth of the Go type,
// spells a field as it is declared, where clients spell it otherwise.
func isTaggedWithDeclaredNames(p Pair, seen map[Pair]bool) bool {
	if seen[p] {
		return false
	}
	seen[p] = true
	inside := func(t *model.Type, goType reflect.Type) bool {
		return t != nil && t.Any(func(base *model.Type) bool { return isTaggedWithDeclaredNames(Pair{base, goType}, seen) })
	}
	switch kind := p.GoType.Kind(); {
	case p.Type.Kind == model.Union:
		return inside(p.Type, p.GoType)
	case kind == reflect.Pointer:
		return inside(p.Type, p.GoType.Elem())
	case gotype.IsOpt(p.GoType):
		return inside(p.Type, p.GoType.Field(0).Type)
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map:
		return inside(p.Type.Of, p.GoType.Elem())
	case kind != reflect.Struct:
		return false
	}
	return slices.ContainsFunc(gotype.Fields(p.GoType), func(f gotype.Field) bool {
		declared := p.Type.Field(f.Name)
		return declared != nil && (declared.Wire != declared.Name || inside(declared.Type, f.Type))
	})
}

// unknown binds JSON that the contract does not describe to any Go type that
// encoding/json can deal with.
func (b *Binder) unknown(p Pair) Shape {
	if p.Boxed() {
		return &Unknown{p}
	}
	withoutJSON := []reflect.Kind{reflect.Chan, reflect.Func, reflect.Complex64, reflect.Complex128, reflect.UnsafePointer, reflect.Interface}
	if slices.Contains(withoutJSON, p.GoType.Kind()) {
		b.wrongType(p, "json.RawMessage or any")
	}
	return viaEncodingJSON(p)
}
