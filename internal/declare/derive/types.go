package derive

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var (
	decimalType = reflect.TypeFor[decimal.Decimal]()
	numberType  = reflect.TypeFor[json.Number]()
	uuidType    = reflect.TypeFor[uuid.UUID]()
)

// fixedKind returns the kind that a Go type stands for whatever its methods, or zero.
func (o *Options) fixedKind(t reflect.Type) model.Kind {
	switch t {
	case decimalType, numberType:
		return model.Decimal
	case timeType:
		return model.DateTime
	case uuidType:
		return model.UUID
	case reflect.TypeFor[json.RawMessage]():
		return model.Unknown
	}
	return o.Kinds[t]
}

// position derives a field, an item or a value of a map. It has no plan if no
// rules apply there.
func (d *deriver) position(goType reflect.Type, p *plan) *decl.Type {
	h := holderOf(goType)
	t := d.value(h.value, p)
	t.Nullable = h.isNullable() || t.Kind == model.String && readsNullAsZero(h.value)
	if h.value == decimalType && (d.readsTags || h.isWrapper()) {
		t.Quoted = !decimal.MarshalJSONWithoutQuotes
	}
	if !d.readsTags {
		return t
	}
	t.ZeroIfNone = !h.isOpt()
	if p == nil {
		return t
	}
	return d.constrained(t, p)
}

// kindOf returns the kind of a Go type that has no layers, or zero if it has none.
func (d *deriver) kindOf(t reflect.Type) model.Kind {
	switch {
	case d.fixedKind(t) != 0:
		return d.fixedKind(t)
	case t.Kind() == reflect.Interface:
		return model.Unknown
	case hasJSONMethods(t):
		return d.kindByJSONMethods(t)
	case hasTextMethods(t):
		return model.String
	}
	return plainKind(t)
}

func (d *deriver) kindByJSONMethods(t reflect.Type) model.Kind {
	isText := hasTextMethods(t) || d.readsTags && t.Kind() == reflect.String
	switch {
	case isText && mayBeString(t):
		return model.String
	case d.readsTags && t.Kind() == reflect.Struct && !readsOwnJSON(t) && writesItsFields(t):
		return model.Object
	}
	return model.Unknown
}

// plainKind returns the kind of a Go type as if it had no methods.
func plainKind(t reflect.Type) model.Kind {
	switch kind := t.Kind(); {
	case kind == reflect.String:
		return model.String
	case kind == reflect.Bool:
		return model.Boolean
	case isFloat(t):
		return model.Number
	case isInteger(t):
		return model.Integer
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8 && !hasMethods(t.Elem()):
		return model.Binary
	case kind == reflect.Slice, kind == reflect.Array:
		return model.Array
	case kind == reflect.Map && isKey(t.Key()):
		return model.Record
	case kind == reflect.Struct:
		return model.Object
	}
	return 0
}

func isFloat(t reflect.Type) bool { return t.Kind() == reflect.Float32 || t.Kind() == reflect.Float64 }

func isInteger(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Uintptr }

func isUnsigned(t reflect.Type) bool { return isInteger(t) && t.Kind() >= reflect.Uint }

func isKey(t reflect.Type) bool {
	return t.Kind() == reflect.String || isInteger(t) || hasTextMethods(t)
}

// value derives a Go type that has no layers. Of the plan it uses only the parts
// for items and fields.
func (d *deriver) value(goType reflect.Type, p *plan) *decl.Type {
	t := &decl.Type{Kind: d.kindOf(goType), Site: d.Site}
	switch t.Kind {
	case 0:
		return d.mistake(`%s has no type for %s; tag the field json:"-" or change its Go type`, d.caller, goType)
	case model.Integer:
		t.Min, t.Max = integerBounds(goType)
	case model.Decimal:
		t.QuotesOptional = true
	case model.Unknown:
		t.FloatNumbers = d.readsTags && gotype.IsAny(goType)
	case model.Object:
		return d.use(d.structEntry(goType, p.declaredFields()))
	case model.Array, model.Record:
		if p != nil {
			d.collection(t, goType, p.declaredItems())
			t.KeyPattern = cmp.Or(t.KeyPattern, p.keys.solePattern())
			return t
		}
		return d.use(d.entry(goType, false, func() *decl.Type { return d.collection(t, goType, nil) }))
	}
	return t
}

// integerBounds returns the ends of a Go integer type that differ from int64's.
func integerBounds(t reflect.Type) (lower, upper *scalar.Number) {
	least, greatest := gotype.IntegerRange(t)
	if least > math.MinInt64 {
		lower = new(scalar.FromInt(least))
	}
	if greatest < math.MaxInt64 {
		upper = new(scalar.FromInt(greatest))
	} else if isUnsigned(t) {
		upper = new(scalar.FromUint(math.MaxUint64))
	}
	return lower, upper
}

// collection completes t, an array or a record.
func (d *deriver) collection(t *decl.Type, goType reflect.Type, items *plan) *decl.Type {
	t.Of = d.position(goType.Elem(), items)
	switch goType.Kind() {
	case reflect.Array:
		length := scalar.FromInt(int64(goType.Len()))
		t.Min, t.Max = &length, &length
	case reflect.Map:
		t.KeyPattern = keyPattern(goType.Key())
	}
	return t
}

// keyPattern returns what a map's keys look like in JSON, if that is known.
func keyPattern(key reflect.Type) string {
	switch {
	case key == uuidType:
		return pattern.UUID
	case !isInteger(key) || gotype.Implements[encoding.TextUnmarshaler](key):
		return ""
	case isUnsigned(key):
		return `^(0|` + upTo(math.MaxUint64>>(64-key.Bits())) + `)$`
	}
	least, greatest := gotype.IntegerRange(key)
	return fmt.Sprintf(`^(0|-?(%s)|%d)$`, upTo(uint64(greatest)), least)
}

// upTo returns a pattern for the integers from 1 to greatest, which has at least
// three digits. For 255 it is [1-9]\d{0,1}|[1-1]\d{2}|2[0-4]\d{1}|25[0-4]\d{0}|255.
func upTo(greatest uint64) string {
	digits := strconv.FormatUint(greatest, 10)
	choices := []string{fmt.Sprintf(`[1-9]\d{0,%d}`, len(digits)-2)}
	least := '1' // of the digit in the current position
	for i, digit := range digits {
		if digit > least {
			choices = append(choices, fmt.Sprintf(`%s[%c-%c]\d{%d}`, digits[:i], least, digit-1, len(digits)-i-1))
		}
		least = '0'
	}
	return strings.Join(append(choices, digits), "|")
}
