package kinds

import (
	"math"
	"reflect"
	"strconv"

	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func floatKind() kind {
	return kind{usual: reflect.TypeFor[float64](), description: "a number", codec: newFloat, hint: numberHint}
}

func newFloat(t *model.Type, h holder) Codec {
	switch h.goType.Kind() {
	case reflect.Float64:
		return &double{h, rules.NumberOf(t)}
	case reflect.Float32:
		return &single{h, rules.NumberOf(t)}
	default:
		return newDecimal(t, h)
	}
}

// A double is a number in a float64. The rules apply to the digits that were sent.
type double struct {
	holder
	rules rules.Number
}

func (c *double) ReadJSON(in *Input, dst memory.Address) bool {
	short, isShort := in.JSON.ShortNumber()
	if !isShort {
		return readJSONNumber(c, in, dst)
	}
	value := scalar.ShortFloat(short.Digits, short.Decimals, short.Negative)
	if !c.rules.SurelyMet(value) {
		return c.take(in, exact(short), dst)
	}
	store(&c.holder, dst, value)
	return true
}

func (c *double) ReadRun(in *Input, first memory.Address, room int) int {
	items := memory.Slice[float64](first, room)
	for i := range items {
		before := in.JSON.Mark()
		hasNext := in.JSON.SkipComma()
		if !hasNext {
			return i
		}
		short, isShort := in.JSON.ShortNumber()
		value := scalar.ShortFloat(short.Digits, short.Decimals, short.Negative)
		if !isShort || !c.rules.SurelyMet(value) {
			in.JSON.Seek(before)
			return i
		}
		items[i] = value
	}
	return room
}

func (c *double) ReadText(in *Input, text []byte, dst memory.Address) bool {
	return readTextNumber(c, in, text, dst)
}

func (c *double) take(in *Input, n scalar.Number, dst memory.Address) bool {
	value, _ := n.Float()
	if c.rules.SurelyMet(value) || checkFloat(&in.Report, &c.rules, n, value, math.MaxFloat64, toDouble) {
		store(&c.holder, dst, value)
	}
	return true
}

func (c *double) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	value := load[float64](&c.holder, src)
	if c.rules.SurelyMet(value) {
		return scalar.AppendFloat(out, value)
	}
	return appendFloat(out, r, &c.rules, value)
}

// A single is a number in a float32.
type single struct {
	holder
	rules rules.Number
}

func (c *single) ReadJSON(in *Input, dst memory.Address) bool {
	short, isShort := in.JSON.ShortNumber()
	if !isShort {
		return readJSONNumber(c, in, dst)
	}
	value := scalar.ShortFloat(short.Digits, short.Decimals, short.Negative)
	if isBetweenSingles(value) || !c.surelyMet(value) {
		return c.take(in, exact(short), dst)
	}
	store(&c.holder, dst, float32(value))
	return true
}

// isBetweenSingles reports whether f is halfway from one float32 to the next. Only
// there can rounding to a float64 first change which float32 a number becomes.
func isBetweenSingles(f float64) bool {
	const extraBits = 53 - 24
	return math.Float64bits(f)%(1<<extraBits) == 1<<(extraBits-1)
}

// surelyMet reports whether every number within a float32's precision of f meets the rules.
func (c *single) surelyMet(f float64) bool {
	const step = 0x1p-23
	return c.rules.SurelyMet(f*(1-step)) && c.rules.SurelyMet(f*(1+step))
}

func (c *single) ReadText(in *Input, text []byte, dst memory.Address) bool {
	return readTextNumber(c, in, text, dst)
}

func (c *single) take(in *Input, n scalar.Number, dst memory.Address) bool {
	// To go through a float64 could round twice.
	var buffer [32]byte
	value, _ := strconv.ParseFloat(string(n.Append(buffer[:0])), 32)
	if checkFloat(&in.Report, &c.rules, n, value, math.MaxFloat32, toSingle) {
		store(&c.holder, dst, float32(value))
	}
	return true
}

func (c *single) AppendJSON(out []byte, r *report.Report, src memory.Address) []byte {
	// Its own shortest spelling says 0.1, where a plain conversion says 0.10000000149.
	value := float64(load[float32](&c.holder, src))
	if scalar.HasNoExponent(value) && c.surelyMet(value) {
		return strconv.AppendFloat(out, value, 'f', -1, 32)
	}
	var buffer [32]byte
	shortest := strconv.AppendFloat(buffer[:0], value, 'e', -1, 32)
	value, _ = strconv.ParseFloat(string(shortest), 64)
	return appendFloat(out, r, &c.rules, value)
}

func toDouble(f float64) float64 { return f }
func toSingle(f float64) float64 { return float64(float32(f)) }

// checkFloat reports whether both n and the float that it rounds to meet the rules.
func checkFloat(r *report.Report, own *rules.Number, n scalar.Number, rounded, greatest float64, round func(float64) float64) bool {
	return own.Check(r, n) && checkFinite(r, n, rounded, greatest) && own.CheckRounded(r, rounded, round)
}

// checkFinite refuses a number that rounds to infinity, in a float whose greatest value is given.
func checkFinite(r *report.Report, n scalar.Number, rounded, greatest float64) bool {
	return !math.IsInf(rounded, 0) || rules.CheckRange(r, n, scalar.FromFloat(-greatest), scalar.FromFloat(greatest))
}

// appendFloat applies the rules to the digits that it writes.
func appendFloat(out []byte, r *report.Report, own *rules.Number, value float64) []byte {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return AppendUnwritable(out, r, "Must be a finite number")
	}
	own.Check(r, scalar.FromFloat(value))
	return scalar.AppendFloat(out, value)
}
