package scalar

import (
	"math"
	"math/bits"
	"strconv"
)

// floatPrecision is the number of bits in the significand of a float64.
const floatPrecision = 53

// Float returns the nearest float64, and whether that is finite.
func (n Number) Float() (float64, bool) {
	if n.wide == nil && n.exponent <= 0 && int(-n.exponent) < len(powersOfTen) {
		return ShortFloat(n.digits, -n.exponent, n.negative), true
	}
	var buffer [32]byte
	f, err := strconv.ParseFloat(string(n.Append(buffer[:0])), 64)
	return f, err == nil
}

// ShortFloat returns the float64 nearest to digits / 10^decimals, for up to 19 decimals.
func ShortFloat(digits uint64, decimals int32, negative bool) float64 {
	var f float64
	if digits < 1<<floatPrecision {
		// Both sides are exact floats, and one division is rounded correctly.
		f = float64(int64(digits)) / floatPowersOfTen[decimals]
	} else {
		f = quotient(digits, powersOfTen[decimals])
	}
	var sign uint64 // a branch on it would be guessed wrong half the time
	if negative {
		sign = 1 << 63
	}
	return math.Float64frombits(math.Float64bits(f) | sign)
}

var floatPowersOfTen = func() (powers [len(powersOfTen)]float64) {
	for i, power := range powersOfTen {
		powers[i] = float64(power)
	}
	return powers
}()

// quotient returns the float64 nearest to a / b, neither of which is zero.
//
// Both are shifted so that an integer division gives 62 or 63 bits. That is more
// than a float keeps, so setting the lowest bit for a remainder makes the
// conversion round as the exact quotient would.
func quotient(a, b uint64) float64 {
	shiftA, shiftB := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a, b = a<<shiftA, b<<shiftB
	const scale = 62
	scaled, remainder := bits.Div64(a>>(64-scale), a<<scale, b)
	if remainder != 0 {
		scaled |= 1
	}
	const bias = 1023
	power := math.Float64frombits(uint64(bias+shiftB-shiftA-scale) << (floatPrecision - 1))
	return float64(int64(scaled)) * power
}

// FromFloat returns the shortest number that reads back as f, which is finite.
func FromFloat(f float64) Number {
	var buffer [32]byte
	n, _ := ParseNumber(AppendFloat(buffer[:0], f))
	return n
}

// AppendFloat appends the shortest JSON number that reads back as f, which is
// finite. It is spelled as Number.Append would spell it.
func AppendFloat(out []byte, f float64) []byte {
	if f < 0 {
		out = append(out, '-')
	}
	// Most floats in an API are prices and measures. If three decimals read back as
	// f they are its shortest form too, because no two numbers of up to 15 digits
	// share a float.
	size := math.Abs(f)
	thousandths := int64(size*1e3 + 0.5)
	switch {
	case size < 1e12 && float64(thousandths)/1e3 == size:
		return appendThousandths(AppendUint(out, uint64(thousandths)/1e3), uint64(thousandths)%1e3)
	case size >= 0x1p-11 && size < 0x1p52:
		digits, decimals := shortestDigits(size)
		whole := uint64(int64(size))
		return appendFraction(AppendUint(out, whole), digits-whole*powersOfTen[decimals], decimals)
	case HasNoExponent(size):
		return strconv.AppendFloat(out, size, 'f', -1, 64)
	}
	var buffer [32]byte
	n, _ := ParseNumber(strconv.AppendFloat(buffer[:0], size, 'e', -1, 64))
	return n.Append(out)
}

// HasNoExponent reports whether f is well within the range that is written in plain digits.
func HasNoExponent(f float64) bool { return math.Abs(f) >= 1e-19 && math.Abs(f) < 1e20 }

// shortestDigits returns the shortest decimal that reads back as f, as digits /
// 10^decimals. Trailing zeros are left in. f is at least 2^-11 and below 2^52,
// where the arithmetic is exact in 128 bits; strconv takes twice as long.
//
// All the numbers within half a step of f read back as f, where a step is the
// distance between floats. The decimals are chosen so that a step is between 1
// and 10 units of the last digit. So that range has at most one multiple of ten,
// which is then the shortest. Else the nearest whole number is in it.
func shortestDigits(f float64) (digits uint64, decimals int) {
	const bias, fractionBits = 1023, floatPrecision - 1
	raw := math.Float64bits(f)
	steps := raw&(1<<fractionBits-1) | 1<<fractionBits
	halvings := bias + fractionBits - int(raw>>fractionBits) // a step is 2^-halvings
	decimals = halvings*30103/100000 + 1                     // log10(2) is 0.30103

	// A step has 60 bits after the point, and the other numbers have 64.
	step := powersOfTen[decimals] >> decimals << (60 - halvings + decimals)
	whole, fraction := bits.Mul64(steps<<4, step)
	halfWhole, halfFraction := step>>61, step<<3
	_, borrow := bits.Sub64(fraction, halfFraction, 0)
	_, carry := bits.Add64(fraction, halfFraction, 0)
	below, highest := whole-halfWhole-borrow, whole+halfWhole+carry

	const half = 1 << 63
	_, roundsUp := bits.Add64(fraction, half-1, whole&1) // a tie goes to the even one
	digits = whole + roundsUp
	if tens := highest / 10 * 10; tens > below {
		digits = tens
	}
	return digits, decimals
}
