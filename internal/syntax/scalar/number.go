// Package scalar reads and writes the spellings of single values: numbers,
// booleans, dates, times, UUIDs and base64. It knows nothing of contracts.
package scalar

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

// MaxDigits limits both the length of a number's spelling and its exponent.
// Every float64 fits, and arithmetic on such numbers stays quick.
const MaxDigits = 400

// The ways in which text fails to be a number.
var (
	ErrNotNumber = errors.New("not a number")
	ErrTooLong   = errors.New("over 400 characters, or an exponent beyond ±400")
)

// A Number is an exact decimal number with the digits that it was spelled
// with. Up to 19 digits need no allocation.
type Number struct {
	digits   uint64
	wide     *decimal.Decimal // the whole value, if digits cannot hold it
	exponent int32
	negative bool
}

var powersOfTen = func() (powers [20]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1] * 10
	}
	return powers
}()

// ParseNumber reads JSON's numbers and also +4, 007, .5 and 5.
func ParseNumber(text []byte) (Number, error) {
	var n Number
	i, count, point, overflow := 0, 0, -1, false
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		n.negative = text[0] == '-'
		i++
	}
	for ; i < len(text); i++ {
		if digit := text[i] - '0'; digit <= 9 {
			overflow = overflow || n.digits >= 1e18
			n.digits = n.digits*10 + uint64(digit)
			count++
			continue
		}
		if text[i] != '.' || point >= 0 {
			break
		}
		point = count
	}
	exponent, ok := 0, true
	if i < len(text) {
		exponent, ok = parseExponent(text[i:])
	}
	switch {
	case count == 0 || !ok:
		return Number{}, ErrNotNumber
	case len(text) > MaxDigits || exponent > MaxDigits || exponent < -MaxDigits:
		return Number{}, ErrTooLong
	case point >= 0:
		exponent -= count - point
	}
	n.exponent = int32(exponent)
	if overflow {
		coefficient := bytes.Replace(text[:i], []byte("."), nil, 1)
		n.wide = new(decimal.RequireFromString(string(coefficient)).Shift(n.exponent))
	}
	return n, nil
}

// ParseDigits is ParseNumber for the commonest spelling: up to 18 digits and nothing else.
func ParseDigits(text []byte) (value int64, ok bool) {
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		value = value*10 + int64(c-'0')
	}
	return value, len(text) > 0 && len(text) <= 18
}

// parseExponent reads e12 or E-12. It stops counting once past MaxDigits.
func parseExponent(text []byte) (int, bool) {
	if len(text) < 2 || text[0] != 'e' && text[0] != 'E' {
		return 0, false
	}
	sign, digits := 1, text[1:]
	switch digits[0] {
	case '-':
		sign, digits = -1, digits[1:]
	case '+':
		digits = digits[1:]
	}
	exponent := 0
	for _, c := range digits {
		if c-'0' > 9 {
			return 0, false
		}
		exponent = min(exponent*10+int(c-'0'), MaxDigits+1)
	}
	return sign * exponent, len(digits) > 0
}

// FromInt returns i as a Number.
func FromInt(i int64) Number {
	if i < 0 {
		return Number{digits: -uint64(i), negative: true}
	}
	return Number{digits: uint64(i)}
}

// FromDigits returns digits × 10^exponent.
func FromDigits(digits uint64, exponent int32, negative bool) Number {
	return Number{digits: digits, exponent: exponent, negative: negative}
}

// FromUint returns u as a Number.
func FromUint(u uint64) Number { return Number{digits: u} }

// FromDecimal returns d as a Number.
func FromDecimal(d decimal.Decimal) Number {
	if d.NumDigits() > 18 {
		wide := d
		return Number{wide: &wide, exponent: d.Exponent(), negative: d.IsNegative()}
	}
	n := FromInt(d.CoefficientInt64())
	n.exponent = d.Exponent()
	return n
}

// Decimal returns the number with its digits intact.
func (n Number) Decimal() decimal.Decimal {
	switch {
	case n.wide != nil:
		return *n.wide
	case n.digits > math.MaxInt64:
		d := decimal.NewFromUint64(n.digits).Shift(n.exponent)
		if n.negative {
			return d.Neg()
		}
		return d
	case n.negative:
		return decimal.New(-int64(n.digits), n.exponent)
	}
	return decimal.New(int64(n.digits), n.exponent)
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	switch {
	case n.wide == nil && n.digits == 0:
		return 0
	case n.negative:
		return -1
	}
	return 1
}

// Compare returns -1, 0 or 1 as n is below, equal to or above m.
func (n Number) Compare(m Number) int {
	sign := n.Sign()
	switch {
	case sign != m.Sign() || sign == 0:
		return cmp.Compare(sign, m.Sign())
	case n.wide != nil || m.wide != nil:
		return n.Decimal().Cmp(m.Decimal())
	case n.exponent < m.exponent:
		return -sign * compareShifted(m.digits, m.exponent-n.exponent, n.digits)
	}
	return sign * compareShifted(n.digits, n.exponent-m.exponent, m.digits)
}

// compareShifted compares a×10^shift, for a above zero, with b.
func compareShifted(a uint64, shift int32, b uint64) int {
	if int(shift) >= len(powersOfTen) {
		return 1
	}
	high, low := bits.Mul64(a, powersOfTen[shift])
	if high != 0 {
		return 1
	}
	return cmp.Compare(low, b)
}

// IsMultipleOf reports whether n is a whole multiple of step, which is above zero.
func (n Number) IsMultipleOf(step Number) bool {
	shift := int(n.exponent - step.exponent)
	if n.wide == nil && step.wide == nil && shift >= 0 && shift < len(powersOfTen) {
		high, low := bits.Mul64(n.digits, powersOfTen[shift])
		return bits.Rem64(high, low, step.digits) == 0
	}
	return n.Decimal().Mod(step.Decimal()).IsZero()
}

// IsWhole reports whether n has no fraction.
func (n Number) IsWhole() bool {
	return n.exponent >= 0 || n.Decimal().IsInteger()
}

// Int returns a whole number as an int64, and whether it fits.
func (n Number) Int() (int64, bool) {
	if n.wide == nil && n.exponent == 0 && n.digits <= math.MaxInt64 {
		return int64(n.Sign()) * int64(n.digits), true
	}
	whole := n.Decimal().BigInt()
	return whole.Int64(), whole.IsInt64()
}

// Uint returns a whole number as a uint64, and whether it fits.
func (n Number) Uint() (uint64, bool) {
	if n.wide == nil && n.exponent == 0 && !n.negative {
		return n.digits, true
	}
	whole := n.Decimal().BigInt()
	return whole.Uint64(), whole.IsUint64()
}

// maxPadding is how many zeros Append writes before it turns to an exponent.
const maxPadding = 20

// Append appends n as a JSON number with the digits that it has: 19.90 stays.
func (n Number) Append(out []byte) []byte {
	const zeros = "000000000000000000000"
	if n.Sign() < 0 {
		out = append(out, '-')
	}
	start, exponent := len(out), int(n.exponent)
	out = n.appendDigits(out)
	whole := len(out) - start + exponent // digits before the point; if negative, zeros after it
	switch {
	case exponent == 0 || exponent > 0 && n.Sign() == 0:
		return out
	case exponent > maxPadding || whole < -maxPadding:
		if len(out) > start+1 {
			out = insertPoint(out, start+1)
		}
		return strconv.AppendInt(append(out, 'e'), int64(whole-1), 10)
	case exponent > 0:
		return append(out, zeros[:exponent]...)
	case whole > 0:
		return insertPoint(out, start+whole)
	default:
		return insertPoint(slices.Insert(out, start, []byte(zeros[:1-whole])...), start+1)
	}
}

func insertPoint(out []byte, at int) []byte {
	out = append(out, 0)
	for i := len(out) - 1; i > at; i-- {
		out[i] = out[i-1]
	}
	out[at] = '.'
	return out
}

func (n Number) appendDigits(out []byte) []byte {
	if n.wide != nil {
		return append(out, n.wide.Abs().Coefficient().String()...)
	}
	return AppendUint(out, n.digits)
}

// AppendIdentity appends text that is equal exactly for equal numbers.
func (n Number) AppendIdentity(out []byte) []byte {
	if n.Sign() == 0 {
		return append(out, '0')
	}
	if n.negative {
		out = append(out, '-')
	}
	out = n.appendDigits(out)
	trimmed := bytes.TrimRight(out, "0")
	return strconv.AppendInt(append(trimmed, 'e'), int64(n.exponent)+int64(len(out)-len(trimmed)), 10)
}

func (n Number) String() string { return string(n.Append(nil)) }
