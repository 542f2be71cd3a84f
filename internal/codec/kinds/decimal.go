package kinds

import (
	"math"
	"reflect"

	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func decimalKind() kind {
	return kind{usual: reflect.TypeFor[decimal.Decimal](), description: "a number", codec: newDecimal, hint: numberHint}
}

// An exactNumber is a number of any kind in a decimal.Decimal, with its digits.
type exactNumber struct {
	holder
	wholeRules
	isInteger bool
	isFloat   bool // it is held to the range of a float64
}

func newDecimal(t *model.Type, h holder) Codec {
	if !is[decimal.Decimal](h) {
		return nil
	}
	return &exactNumber{h, newWholeRules(t), t.Kind == model.Integer, t.Kind == model.Number}
}

func (c *exactNumber) ReadJSON(in *Input, dst memory.Address) bool {
	if !c.isInteger {
		if short, isShort := in.JSON.ShortNumber(); isShort {
			return c.take(in, exact(short), dst)
		}
	}
	return readJSONNumber(c, in, dst)
}

func (c *exactNumber) ReadText(in *Input, text []byte, dst memory.Address) bool {
	return readTextNumber(c, in, text, dst)
}

func (c *exactNumber) take(in *Input, n scalar.Number, dst memory.Address) bool {
	if c.isInteger && !n.IsWhole() {
		return false
	}
	if c.meetsRules(&in.Report, n) && dst.Exists() {
		store(&c.holder, dst, c.spelled(n).Decimal())
	}
	return true
}

func (c *exactNumber) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	n := scalar.FromDecimal(load[decimal.Decimal](&c.holder, src))
	if c.isInteger && !n.IsWhole() {
		r.Add(errors.TypeInvalid, "Must be an integer")
		return n.Append(out)
	}
	c.meetsRules(r, n)
	return c.spelled(n).Append(out)
}

// spelled returns an integer without the zeros after its point, and else n.
func (c *exactNumber) spelled(n scalar.Number) scalar.Number {
	if c.isInteger {
		return scalar.FromDecimal(n.Decimal().Round(0))
	}
	return n
}

func (c *exactNumber) meetsRules(r *report.Report, n scalar.Number) bool {
	if c.isInteger {
		return c.check(r, n)
	}
	if !c.rules.Check(r, n) {
		return false
	}
	if c.isFloat {
		rounded, _ := n.Float()
		return checkFinite(r, n, rounded, math.MaxFloat64)
	}
	return true
}
