package rules

import (
	"encoding/json"
	"math"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Number has the rules of an integer, number or decimal, or of a literal number.
type Number struct {
	typ          *model.Type
	listed       *Listed
	lower, upper *model.Bound
	// A number strictly between these floats meets every rule. Most do, which
	// saves the exact arithmetic. They are equal if there are rules besides bounds.
	surelyAbove, surelyBelow float64
}

// NumberOf returns the rules of a base type.
func NumberOf(t *model.Type) Number {
	rules := Number{typ: t, listed: ListedOf(t)}
	rules.lower, rules.upper = t.Bounds()
	if rules.OnlyBounds() {
		rules.surelyAbove, rules.surelyBelow = nearestFloat(rules.lower, -1), nearestFloat(rules.upper, 1)
	}
	return rules
}

// nearestFloat returns a bound as a float, and an open one as infinity. Rounding
// keeps order, so a number whose float is beyond that is beyond the bound.
func nearestFloat(bound *model.Bound, sign int) float64 {
	if bound == nil {
		return math.Inf(sign)
	}
	f, _ := bound.Value.Float()
	return f
}

// OnlyBounds reports whether every number within the bounds meets the rules.
func (n *Number) OnlyBounds() bool {
	return n.listed == nil && n.typ.MultipleOf == nil && !n.limitsToFloat()
}

func (n *Number) limitsToFloat() bool {
	return n.typ.EnforceFormat && (n.typ.Format == "float" || n.typ.Format == "double")
}

// SurelyMet reports whether all the numbers that round to f meet the rules.
func (n *Number) SurelyMet(f float64) bool { return f > n.surelyAbove && f < n.surelyBelow }

// Check reports whether a value meets the rules.
func (n *Number) Check(r *report.Report, value scalar.Number) bool {
	switch t := n.typ; {
	case n.listed != nil && !n.listed.hasNumber(value):
		n.listed.Refuse(r)
	case n.lower != nil && isBeyond(n.lower.Value.Compare(value), n.lower):
		tooSmall(r, n.lower)
	case n.upper != nil && isBeyond(value.Compare(n.upper.Value), n.upper):
		tooLarge(r, n.upper)
	case t.MultipleOf != nil && !value.IsMultipleOf(*t.MultipleOf):
		r.Add(errors.ValueInvalid, "Must be a multiple of "+t.MultipleOf.String())
	case n.limitsToFloat() && !fitsFloat(value, t.Format == "float"):
		r.Add(errors.ValueInvalid, "Must be within the range of a "+t.Format).Expected = t.Format
	default:
		return true
	}
	return false
}

// isBeyond takes an order that is positive outside a bound and zero on it.
func isBeyond(order int, bound *model.Bound) bool { return order > 0 || order == 0 && bound.Exclusive }

func fitsFloat(n scalar.Number, single bool) bool {
	f, fits := n.Float()
	return fits && (!single || math.Abs(f) <= math.MaxFloat32)
}

// CheckRounded refuses a float that rounding has put on an exclusive bound which
// its digits were inside. The function rounds a bound as the value was rounded.
func (n *Number) CheckRounded(r *report.Report, value float64, round func(float64) float64) bool {
	isOn := func(bound *model.Bound) bool {
		return bound != nil && bound.Exclusive && value == round(nearestFloat(bound, 1))
	}
	switch {
	case isOn(n.lower):
		tooSmall(r, n.lower)
	case isOn(n.upper):
		tooLarge(r, n.upper)
	default:
		return true
	}
	return false
}

// CheckRange reports whether a value is within the range of its Go type.
func CheckRange(r *report.Report, value, least, greatest scalar.Number) bool {
	switch {
	case value.Compare(least) < 0:
		tooSmall(r, &model.Bound{Value: least})
	case value.Compare(greatest) > 0:
		tooLarge(r, &model.Bound{Value: greatest})
	default:
		return true
	}
	return false
}

func tooSmall(r *report.Report, bound *model.Bound) {
	phrase := "Must be at least "
	if bound.Exclusive {
		phrase = "Must be greater than "
	}
	detail := phrase + bound.Value.String()
	r.Add(errors.NumberTooSmall, detail).Min = json.Number(detail[len(phrase):])
}

func tooLarge(r *report.Report, bound *model.Bound) {
	phrase := "Must be at most "
	if bound.Exclusive {
		phrase = "Must be less than "
	}
	detail := phrase + bound.Value.String()
	r.Add(errors.NumberTooLarge, detail).Max = json.Number(detail[len(phrase):])
}
