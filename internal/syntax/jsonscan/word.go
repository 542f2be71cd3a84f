package jsonscan

import (
	"encoding/binary"
	"math/bits"
)

// The hot loops look at a word of eight bytes at a time, with the first byte in
// its lowest bits. A test returns marks: 0 if no byte passes, and else a word
// whose lowest set bit is in the first byte that does. Later marks may be false,
// because a subtraction borrows from the next byte.
//
// A byte times eachByte is the word that has this byte in every position.
const (
	wordSize = 8
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

func wordAt(data []byte, i int) uint64 { return binary.LittleEndian.Uint64(data[i : i+wordSize]) }

// firstMarked returns the position of the first marked byte, or wordSize.
func firstMarked(marks uint64) int { return bits.TrailingZeros64(marks) / 8 }

// markQuotes marks the double quotes.
func markQuotes(word uint64) uint64 { return (word ^ '"'*eachByte - eachByte) &^ word & topBits }

// markEscapable marks what can't stand for itself in a string: a quote, a
// backslash or a control character.
func markEscapable(word uint64) uint64 { return borrows(word) &^ word & topBits }

// markSpecial marks the same, and any byte outside ASCII.
func markSpecial(word uint64) uint64 { return (borrows(word) | word) & topBits }

// borrows sets the top bit of each ASCII byte that needs an escape. Flipping bit 1
// swaps the quote with the space, which puts it next to the control characters.
func borrows(word uint64) uint64 {
	quoteOrControl := word ^ 0x02*eachByte - (' '+1)*eachByte
	backslash := word ^ '\\'*eachByte - eachByte
	return quoteOrControl | backslash
}

func needsEscape(c byte) bool { return c < ' ' || c == '"' || c == '\\' }
