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
	if negative {
		return -f
	}
	return f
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
	// Most floats in an API are prices and measures. If six decimals read back as
	// f they are its shortest form too, because no two numbers of up to 15 digits
	// share a float.
	size := math.Abs(f)
	millionths := int64(size*1e6 + 0.5)
	switch {
	case size < 1e9 && float64(millionths)/1e6 == size:
		return appendMillionths(out, uint64(millionths), f < 0)
	case size >= 1e-20 && size < 1e20:
		return strconv.AppendFloat(out, f, 'f', -1, 64)
	}
	var buffer [32]byte
	n, _ := ParseNumber(strconv.AppendFloat(buffer[:0], f, 'e', -1, 64))
	return n.Append(out)
}

func appendMillionths(out []byte, millionths uint64, negative bool) []byte {
	if negative {
		out = append(out, '-')
	}
	out = AppendUint(out, millionths/1e6)
	fraction := millionths % 1e6
	if fraction == 0 {
		return out
	}
	out = appendPair(append(out, '.'), fraction/1e4)
	if fraction%1e4 != 0 {
		out = appendPair(appendPair(out, fraction/100%100), fraction%100)
	}
	for out[len(out)-1] == '0' {
		out = out[:len(out)-1]
	}
	return out
}

// AppendUint appends the digits of u. It is strconv.AppendUint without the
// intermediate buffer for small numbers, which most are.
func AppendUint(out []byte, u uint64) []byte {
	switch {
	case u < 10:
		return append(out, byte('0'+u))
	case u < 100:
		return appendPair(out, u)
	case u < 1000:
		return appendPair(append(out, byte('0'+u/100)), u%100)
	case u < 1e8:
		return appendPair(appendPair(appendLeading(out, u/1e4), u/100%100), u%100)
	}
	return strconv.AppendUint(out, u, 10)
}

// appendLeading appends the digits of u, and none for zero.
func appendLeading(out []byte, u uint64) []byte {
	if u == 0 {
		return out
	}
	return AppendUint(out, u)
}

// appendPair appends a number below 100 as two digits.
func appendPair(out []byte, u uint64) []byte {
	return append(out, byte('0'+u/10), byte('0'+u%10))
}
