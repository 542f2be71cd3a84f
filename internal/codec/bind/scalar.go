package bind

import (
	"database/sql"
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"time"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/codec/kinds"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func (b *Binder) scalar(p Pair) *Scalar {
	codec := b.codec(p)
	binary, isBinary := codec.(*kinds.Binary)
	switch {
	case p.Type.Kind == model.Binary && (!isBinary || !b.Writes && !binary.HoldsInputs()):
		b.wrongType(p, "contract.File, contract.Content, []byte or io.Reader")
	case codec == nil:
		b.wrongType(p, kinds.Usual(p.Type).String())
	case !b.Writes && isInteger(p.GoType) && !kinds.Converts(codec):
		b.checkIntegerRange(p)
	}
	b.streams = b.streams || isBinary && binary.Streams()
	return &Scalar{p, codec}
}

// codec returns the first way in which the Go type can hold the scalar, or nil.
func (b *Binder) codec(p Pair) kinds.Codec {
	direct := kinds.For(p.Type, p.GoType)
	isBasic := p.GoType.Kind() <= reflect.Float64 // a boolean or a number
	switch {
	case b.usesParamMethod(p):
		return kinds.ThroughText(p.Type, paramMethod(p.GoType))
	case p.Type.Kind == model.Binary, direct != nil && (isBasic || kinds.IsUsual(p.GoType)):
		return direct
	case b.hasTextMethod(p.GoType) && !kinds.IsUsual(p.GoType):
		return kinds.ThroughText(p.Type, textMethods(p.GoType))
	case direct != nil:
		return direct
	}
	if conversion, exists := b.otherText(p); exists {
		return kinds.ThroughText(p.Type, conversion)
	}
	return nil
}

func isInteger(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Uintptr }

func (b *Binder) hasTextMethod(t reflect.Type) bool {
	if b.Writes {
		return gotype.Implements[encoding.TextMarshaler](t)
	}
	return gotype.Implements[encoding.TextUnmarshaler](t)
}

func textMethods(t reflect.Type) kinds.TextConversion {
	return kinds.TextConversion{
		GoType: t,
		Unmarshal: func(dst memory.Address, text []byte) error {
			return dst.Pointer(t).(encoding.TextUnmarshaler).UnmarshalText(text)
		},
		Marshal: func(src memory.Address) ([]byte, error) {
			return src.Pointer(t).(encoding.TextMarshaler).MarshalText()
		},
	}
}

func (b *Binder) usesParamMethod(p Pair) bool {
	return p.Type.ViaParam && !b.Writes && gotype.Implements[gotype.ParamUnmarshaler](p.GoType)
}

func paramMethod(t reflect.Type) kinds.TextConversion {
	return kinds.TextConversion{GoType: t, Unmarshal: func(dst memory.Address, text []byte) error {
		return dst.Pointer(t).(gotype.ParamUnmarshaler).UnmarshalParam(string(text))
	}}
}

// otherText returns the conversion of a Go type that has text without text methods.
func (b *Binder) otherText(p Pair) (_ kinds.TextConversion, exists bool) {
	kind := p.Type.Kind
	switch {
	case p.GoType == reflect.TypeFor[json.Number]() && kind.IsNumeric():
		return stringText(p.GoType), true
	case p.GoType.Kind() == reflect.String && (p.Type.JSONKind() == jsonscan.String || b.Lenient):
		return stringText(p.GoType), true
	case p.GoType == reflect.TypeFor[http.Cookie]() && kind == model.String:
		return cookieText(), true
	case b.Writes && isInteger(p.GoType) && kind.IsNumeric():
		return integerText(p.GoType), true
	case b.isColumn(p):
		return columnText(p), true
	}
	return kinds.TextConversion{}, false
}

// stringText holds a value, such as a UUID or a date, as its written form.
func stringText(t reflect.Type) kinds.TextConversion {
	return kinds.TextConversion{
		GoType: t,
		Unmarshal: func(dst memory.Address, text []byte) error {
			*memory.At[string](dst) = string(text)
			return nil
		},
		Marshal: func(src memory.Address) ([]byte, error) {
			text := *memory.At[string](src)
			if text == "" && t == reflect.TypeFor[json.Number]() {
				text = "0" // as encoding/json has it
			}
			return []byte(text), nil
		},
	}
}

// integerText writes a Go integer as a number or a decimal.
func integerText(t reflect.Type) kinds.TextConversion {
	return kinds.TextConversion{GoType: t, Marshal: func(src memory.Address) ([]byte, error) {
		text, err := integerKeys{}.Format(src.Value(t))
		return []byte(text), err
	}}
}

// cookieText holds the value of a Set-Cookie header.
func cookieText() kinds.TextConversion {
	return kinds.TextConversion{
		GoType: reflect.TypeFor[http.Cookie](),
		Unmarshal: func(dst memory.Address, text []byte) error {
			cookie, err := http.ParseSetCookie(string(text))
			if err == nil {
				*memory.At[http.Cookie](dst) = *cookie
			}
			return err
		},
		Marshal: func(src memory.Address) ([]byte, error) {
			cookie := memory.At[http.Cookie](src)
			if err := cookie.Valid(); err != nil {
				return nil, err // String would drop what it can't write
			}
			return []byte(cookie.String()), nil
		},
	}
}

// columnText converts as a database driver does that has its values as text.
func columnText(p Pair) kinds.TextConversion {
	layout, isInstant := instantLayouts[p.Type.Kind]
	return kinds.TextConversion{
		GoType: p.GoType,
		Unmarshal: func(dst memory.Address, text []byte) error {
			var value driver.Value = string(text)
			if isInstant {
				value, _ = time.Parse(layout, string(text)) // it has met the contract
			}
			return dst.Pointer(p.GoType).(sql.Scanner).Scan(value)
		},
		Marshal: func(src memory.Address) ([]byte, error) {
			value, err := src.Pointer(p.GoType).(driver.Valuer).Value()
			switch value := value.(type) {
			case []byte:
				return value, err
			case time.Time:
				return value.AppendFormat(nil, layout), err
			}
			return fmt.Append(nil, value), err
		},
	}
}

// checkIntegerRange makes sure that the Go type holds every value of an input.
func (b *Binder) checkIntegerRange(p Pair) {
	low, high := gotype.IntegerRange(p.GoType)
	holdsUint64 := low == 0 && p.GoType.Bits() == 64
	if p.Type.IsUint64() && holdsUint64 || !p.Type.IsUint64() && low < 0 && p.GoType.Bits() == 64 {
		return
	}
	for _, n := range outermostValues(p.Type) {
		if n.Compare(scalar.FromInt(low)) < 0 || n.Compare(scalar.FromInt(high)) > 0 {
			b.Mismatch("the contract allows %s, but %s holds only %d to %d; add Min and Max, or use %s", n, p.GoType, low, high, kinds.Usual(p.Type))
			return
		}
	}
}

func outermostValues(t *model.Type) []scalar.Number {
	if listed := rules.ListedOf(t); listed != nil {
		return listed.Numbers()
	}
	least, greatest := t.Extremes(decimal.NewFromInt(1))
	return []scalar.Number{scalar.FromDecimal(*least), scalar.FromDecimal(*greatest)}
}
