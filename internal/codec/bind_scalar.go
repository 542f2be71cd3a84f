package codec

import (
	"encoding"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec/gotype"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// usualTypes has the Go type that an any holds for each kind of scalar.
var usualTypes = map[model.Kind]reflect.Type{
	model.String:   reflect.TypeFor[string](),
	model.Integer:  reflect.TypeFor[int64](),
	model.Number:   reflect.TypeFor[float64](),
	model.Decimal:  reflect.TypeFor[decimal.Decimal](),
	model.Boolean:  reflect.TypeFor[bool](),
	model.Date:     reflect.TypeFor[contract.LocalDate](),
	model.DateTime: reflect.TypeFor[time.Time](),
	model.Time:     reflect.TypeFor[contract.LocalTime](),
	model.UUID:     reflect.TypeFor[uuid.UUID](),
	model.Binary:   reflect.TypeFor[contract.File](),
}

// valueKind returns t's kind, or for a literal the kind that holds its value
// in goType.
func valueKind(t *model.Type, goType reflect.Type) model.Kind {
	if t.Kind != model.Literal {
		return t.Kind
	}
	n, _ := scalar.ParseNumber([]byte(t.Value.Text))
	switch _, fits := n.Int(); {
	case t.Value.Kind == jsonscan.String:
		return model.String
	case t.Value.Kind == jsonscan.Boolean:
		return model.Boolean
	case reflect.Zero(goType).CanFloat():
		return model.Number
	case fits && n.IsWhole() && goType != usualTypes[model.Decimal]:
		return model.Integer
	}
	return model.Decimal
}

func (b *binder) scalar(sh *shape) {
	goType, usual, zero := sh.goType, usualTypes[sh.kind], reflect.Zero(sh.goType)
	hasText := gotype.Implements[encoding.TextUnmarshaler](goType)
	if b.direction == model.Output {
		hasText = gotype.Implements[encoding.TextMarshaler](goType)
	}
	switch {
	case goType == usual:
	case sh.kind == model.Integer && (zero.CanInt() || zero.CanUint()):
		b.checkIntegerRange(sh)
	case sh.kind == model.Number && zero.CanFloat(), sh.kind == model.Boolean && goType.Kind() == reflect.Bool:
	case sh.kind == model.Binary && goType.Kind() == reflect.Slice && goType.Elem() == reflect.TypeFor[byte]():
		sh.held = inBytes
	case sh.kind == model.Date && goType == usualTypes[model.DateTime]:
		sh.held = inTime
	case sh.kind.IsNumeric() && goType == usualTypes[model.Decimal], hasText && sh.kind != model.Binary && !isUsual(goType):
		sh.held, sh.unruled, sh.usual = asText, b.shape(&model.Type{Kind: sh.kind}, usual), b.shape(sh.typ, usual)
	case goType.Kind() == usual.Kind() && goType.ConvertibleTo(usual): // it is defined from the usual type
	case sh.kind == model.Binary:
		b.wrongType(sh, "contract.File or []byte")
	default:
		b.wrongType(sh, usual.String())
	}
}

// isUsual reports whether goType belongs to some kind. Such a type has text
// methods, but to find it under another kind is a mistake.
func isUsual(goType reflect.Type) bool {
	return slices.Contains(slices.Collect(maps.Values(usualTypes)), goType)
}

func (b *binder) checkIntegerRange(sh *shape) {
	if b.direction == model.Output {
		return
	}
	least, greatest := gotype.IntegerRange(sh.goType)
	possible := sh.rules.numbers
	if possible == nil {
		low, high := sh.typ.Extremes(decimal.NewFromInt(1))
		possible = []scalar.Number{scalar.FromDecimal(*low), scalar.FromDecimal(*high)}
	}
	for _, n := range possible {
		if n.Compare(scalar.FromInt(least)) < 0 || n.Compare(scalar.FromInt(greatest)) > 0 {
			b.mismatch("the contract allows %s, but %s holds only %d to %d; add Min and Max, or use int64", n, sh.goType, least, greatest)
			return
		}
	}
}
