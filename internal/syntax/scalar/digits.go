package scalar

import (
	"encoding/binary"
	"math/bits"
)

// Small numbers are written three digits at a time, from a table, and large ones
// eight at a time. Both spare a loop whose length a processor can't guess.

// A triple is a number below 1000 as three digits, with the first in the lowest byte.
type triple struct {
	digits                      uint32
	leadingZeros, trailingZeros uint8 // zero itself has two, and three
}

var triples = func() (table [1000]triple) {
	for u := range table {
		digits := uint32(u/100 | u/10%10<<8 | u%10<<16)
		table[u] = triple{
			digits:        digits | 0x303030,
			leadingZeros:  uint8(min(bits.TrailingZeros32(digits)/8, 2)),
			trailingZeros: uint8(bits.LeadingZeros32(digits)/8 - 1),
		}
	}
	return table
}()

// appendBytes appends the lowest bytes of a word.
func appendBytes(out []byte, word uint32, count uint8) []byte {
	return binary.LittleEndian.AppendUint32(out, word)[:len(out)+int(count)]
}

func (t *triple) appendWithoutLeadingZeros(out []byte) []byte {
	return appendBytes(out, t.digits>>(t.leadingZeros*8&31), 3-t.leadingZeros)
}

// eightDigits returns a word with one digit of u, which is below 10^8, in each
// byte, and the first in the lowest. It splits u in halves three times over. Each
// product and shift divides all the parts at once: by 100, and then by 10.
func eightDigits(u uint64) uint64 {
	fours := u/1e4 | u%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f_0000007f
	pairs := hundreds | (fours-hundreds*100)<<16
	tens := pairs * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (pairs-tens*10)<<8
}

// zeroDigits turns such a word into ASCII.
const zeroDigits = '0' * 0x0101010101010101

// appendDigits appends the first digits of such a word.
func appendDigits(out []byte, digits uint64, count int) []byte {
	return binary.LittleEndian.AppendUint64(out, digits|zeroDigits)[:len(out)+count]
}

// AppendUint appends the digits of u.
func AppendUint(out []byte, u uint64) []byte {
	switch {
	case u < 1e3:
		return triples[u].appendWithoutLeadingZeros(out)
	case u < 1e6:
		return appendBytes(triples[u/1e3].appendWithoutLeadingZeros(out), triples[u%1e3].digits, 3)
	case u < 1e8:
		return appendBytes(AppendUint(out, u/1e3), triples[u%1e3].digits, 3)
	}
	return appendDigits(AppendUint(out, u/1e8), eightDigits(u%1e8), 8)
}

// appendPadded appends u as a number of digits, with zeros in front.
func appendPadded(out []byte, u uint64, width int) []byte {
	if width > 8 {
		return appendDigits(appendPadded(out, u/1e8, width-8), eightDigits(u%1e8), 8)
	}
	return appendDigits(out, eightDigits(u)>>((8-width)*8&63), width)
}

// appendFraction appends a point and fraction / 10^decimals without trailing
// zeros, or nothing for zero.
func appendFraction(out []byte, fraction uint64, decimals int) []byte {
	if fraction == 0 {
		return out
	}
	out = appendPadded(append(out, '.'), fraction, decimals)
	for out[len(out)-1] == '0' {
		out = out[:len(out)-1]
	}
	return out
}

// appendThousandths is appendFraction for three decimals.
func appendThousandths(out []byte, fraction uint64) []byte {
	if fraction == 0 {
		return out
	}
	t := &triples[fraction]
	return appendBytes(out, '.'|t.digits<<8, 4-t.trailingZeros)
}
