package model

import (
	"math"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A Bound is one end of a range of numbers.
type Bound struct {
	Value     scalar.Number
	Exclusive bool
}

// Bounds returns the tightest ends that a numeric type declares, an enforced
// int32 included. An open end is nil.
func (r *Rules) Bounds() (lower, upper *Bound) {
	lower = tighter(tighter(nil, r.Min, false, 1), r.ExclusiveMin, true, 1)
	upper = tighter(tighter(nil, r.Max, false, -1), r.ExclusiveMax, true, -1)
	if r.EnforceFormat && r.Format == "int32" {
		lower = tighter(lower, new(scalar.FromInt(math.MinInt32)), false, 1)
		upper = tighter(upper, new(scalar.FromInt(math.MaxInt32)), false, -1)
	}
	return lower, upper
}

// tighter returns whichever of a bound and a value lies further inwards, where
// inwards is 1 for a lower bound and -1 for an upper one.
func tighter(bound *Bound, value *scalar.Number, exclusive bool, inwards int) *Bound {
	if value == nil {
		return bound
	}
	if bound != nil {
		order := value.Compare(bound.Value) * inwards
		if order < 0 || order == 0 && !exclusive {
			return bound
		}
	}
	return &Bound{*value, exclusive}
}

// Lengths returns the least and the greatest length of a string, binary,
// array, record or object. Without a maximum the latter is math.MaxInt.
func (r *Rules) Lengths() (least, most int) {
	asInt := func(n *scalar.Number, missing int) int {
		if n == nil {
			return missing
		}
		if i, fits := n.Int(); fits && i < math.MaxInt {
			return int(i)
		}
		return math.MaxInt
	}
	return asInt(r.Min, 0), asInt(r.Max, math.MaxInt)
}

// IsUint64 reports whether t is an integer whose declared bounds reach beyond
// int64 and stay within uint64. Every other integer is held to int64.
func (t *Type) IsUint64() bool {
	return t.Kind == Integer && t.Min != nil && t.Max != nil && t.Min.Sign() >= 0 &&
		t.Max.Compare(scalar.FromInt(math.MaxInt64)) > 0 && t.Max.Compare(scalar.FromUint(math.MaxUint64)) <= 0
}

// Step returns what every value of a numeric type is a multiple of, if anything.
func (t *Type) Step() (step decimal.Decimal, exists bool) {
	switch {
	case t.Kind == Integer && t.MultipleOf != nil:
		// The whole multiples of p/q, in lowest terms, are the multiples of p.
		return decimal.NewFromBigInt(t.MultipleOf.Decimal().Rat().Num(), 0), true
	case t.Kind == Integer:
		return decimal.NewFromInt(1), true
	case t.MultipleOf != nil:
		return t.MultipleOf.Decimal(), true
	}
	return decimal.Zero, false
}

// Extremes returns the least and the greatest multiple of step within a
// numeric type's bounds. An open end is nil; an integer's ends are never open.
func (t *Type) Extremes(step decimal.Decimal) (least, greatest *decimal.Decimal) {
	lower, upper := t.Bounds()
	if t.Kind == Integer {
		lower = tighter(lower, new(scalar.FromInt(math.MinInt64)), false, 1)
		if !t.IsUint64() {
			upper = tighter(upper, new(scalar.FromInt(math.MaxInt64)), false, -1)
		}
	}
	return firstInside(lower, step), firstInside(upper, step.Neg())
}

// firstInside returns the first multiple of step that meets bound. The sign of
// step points inwards.
func firstInside(bound *Bound, step decimal.Decimal) *decimal.Decimal {
	if bound == nil {
		return nil
	}
	edge := bound.Value.Decimal()
	count, _ := edge.QuoRem(step, 0)
	value := count.Mul(step)
	order := value.Cmp(edge) * step.Sign()
	if order < 0 || order == 0 && bound.Exclusive {
		value = value.Add(step)
	}
	return &value
}
