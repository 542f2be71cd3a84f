package kinds

import (
	"math"
	"reflect"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func integerKind() kind {
	return kind{usual: reflect.TypeFor[int64](), description: "an integer", codec: newInteger, hint: numberHint}
}

// An integer is a whole number in a Go type with the layout of T. Binding has
// made sure that T holds every value that an input may have.
type integer[T int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64] struct {
	holder
	wholeRules
}

func newInteger(t *model.Type, h holder) Codec {
	zero := reflect.Zero(h.goType)
	if !zero.CanInt() && !zero.CanUint() {
		return newDecimal(t, h)
	}
	whole, signed := newWholeRules(t), zero.CanInt()
	switch bits := h.goType.Bits(); {
	case signed && bits == 8:
		return &integer[int8]{h, whole}
	case signed && bits == 16:
		return &integer[int16]{h, whole}
	case signed && bits == 32:
		return &integer[int32]{h, whole}
	case signed:
		return &integer[int64]{h, whole}
	case bits == 8:
		return &integer[uint8]{h, whole}
	case bits == 16:
		return &integer[uint16]{h, whole}
	case bits == 32:
		return &integer[uint32]{h, whole}
	}
	return &integer[uint64]{h, whole}
}

func (c *integer[T]) ReadJSON(in *Input, dst memory.Address) bool {
	if value, isMet := in.JSON.Integer(c.surelyFrom, c.surelyTo); isMet {
		store(&c.holder, dst, T(value))
		return true
	}
	return readJSONNumber(c, in, dst)
}

func (c *integer[T]) ReadRun(in *Input, first memory.Address, room int) int {
	items := memory.Slice[T](first, room)
	for i := range items {
		before := in.JSON.Mark()
		hasNext := in.JSON.SkipComma()
		if !hasNext {
			return i
		}
		value, isMet := in.JSON.Integer(c.surelyFrom, c.surelyTo)
		if !isMet {
			in.JSON.Seek(before)
			return i
		}
		items[i] = T(value)
	}
	return room
}

func (c *integer[T]) ReadText(in *Input, text []byte, dst memory.Address) bool {
	if value, isDigits := scalar.ParseDigits(text); isDigits && c.surelyMet(value) {
		store(&c.holder, dst, T(value))
		return true
	}
	return readTextNumber(c, in, text, dst)
}

func (c *integer[T]) take(in *Input, n scalar.Number, dst memory.Address) bool {
	if !n.IsWhole() {
		return false
	}
	value, fits := n.Int()
	switch {
	case fits && (c.surelyMet(value) || c.check(&in.Report, n)):
		store(&c.holder, dst, T(value))
	case !fits && c.check(&in.Report, n):
		unsigned, _ := n.Uint()
		store(&c.holder, dst, T(unsigned))
	}
	return true
}

func (c *integer[T]) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	value := load[T](&c.holder, src)
	size, negative := uint64(value), value < 0
	if negative {
		size = -size
		out = append(out, '-')
	}
	if size > math.MaxInt64 || !c.surelyMet(int64(value)) {
		c.check(r, scalar.FromDigits(size, 0, negative))
	}
	return scalar.AppendUint(out, size)
}

// wholeRules are an integer's rules, together with the range of int64 or uint64.
type wholeRules struct {
	rules    rules.Number
	isUint64 bool
	// Every integer in this range meets the rules.
	surelyFrom, surelyTo int64
}

func newWholeRules(t *model.Type) wholeRules {
	w := wholeRules{rules: rules.NumberOf(t), isUint64: t.IsUint64(), surelyFrom: 1}
	if w.rules.OnlyBounds() {
		lower, upper := t.Bounds()
		from, hasFrom := innerInteger(lower, math.MinInt64, 1)
		to, hasTo := innerInteger(upper, math.MaxInt64, -1)
		if hasFrom && hasTo {
			w.surelyFrom, w.surelyTo = from, to
		}
	}
	return w
}

// innerInteger returns the outermost int64 that meets a bound, if the bound is
// open or is itself a whole number. A step of inwards leads away from the bound.
func innerInteger(bound *model.Bound, open, inwards int64) (edge int64, exists bool) {
	if bound == nil {
		return open, true
	}
	edge, fits := bound.Value.Int()
	switch {
	case !fits:
		return open, int64(bound.Value.Sign()) == -inwards
	case !bound.Value.IsWhole():
		return 0, false
	case bound.Exclusive:
		return edge + inwards, edge != ^open // the step must not overflow
	}
	return edge, true
}

func (w *wholeRules) surelyMet(value int64) bool { return value >= w.surelyFrom && value <= w.surelyTo }

func (w *wholeRules) check(r *report.Report, n scalar.Number) bool {
	return w.rules.Check(r, n) &&
		(w.isUint64 || rules.CheckRange(r, n, scalar.FromInt(math.MinInt64), scalar.FromInt(math.MaxInt64)))
}
