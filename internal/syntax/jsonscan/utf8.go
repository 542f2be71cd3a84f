package jsonscan

import "unicode/utf8"

// The states of a machine that accepts UTF-8, as RFC 3629 defines it in section 4.
//
// Text in other scripts mixes characters of several sizes, so a decoder that
// branches on each one guesses wrong all the time. This machine has no branch. A
// state is a shift: the entry for a byte has, that many bits up, the next state.
const (
	broken = 6 * iota // every entry has zeros there, so it is never left
	whole
	needsOne
	needsTwo
	needsThree
	afterE0 // the next byte must not make an overlong form
	afterED // nor a surrogate
	afterF0 // nor an overlong form
	afterF4 // nor more than U+10FFFF

	stateMask = 1<<6 - 1
)

var nextStates = func() (table [256]uint64) {
	for _, step := range []struct{ from, first, last, to uint64 }{
		{whole, 0x00, 0x7f, whole},
		{whole, 0xc2, 0xdf, needsOne},
		{whole, 0xe0, 0xe0, afterE0},
		{whole, 0xe1, 0xec, needsTwo},
		{whole, 0xed, 0xed, afterED},
		{whole, 0xee, 0xef, needsTwo},
		{whole, 0xf0, 0xf0, afterF0},
		{whole, 0xf1, 0xf3, needsThree},
		{whole, 0xf4, 0xf4, afterF4},
		{needsOne, 0x80, 0xbf, whole},
		{needsTwo, 0x80, 0xbf, needsOne},
		{needsThree, 0x80, 0xbf, needsTwo},
		{afterE0, 0xa0, 0xbf, needsOne},
		{afterED, 0x80, 0x9f, needsOne},
		{afterF0, 0x90, 0xbf, needsTwo},
		{afterF4, 0x80, 0x8f, needsTwo},
	} {
		for c := step.first; c <= step.last; c++ {
			table[c] |= step.to << step.from
		}
	}
	return table
}()

// after returns the state that follows a byte. Only its lowest six bits count.
func after(state uint64, c byte) uint64 { return nextStates[c] >> (state & stateMask) }

// isUTF8 is utf8.Valid, and several times as fast outside ASCII.
func isUTF8(text []byte) bool {
	const blockSize = 4 * wordSize
	state, i := uint64(whole), 0
	for ; i+blockSize <= len(text); i += blockSize {
		b := text[i : i+blockSize]
		if (wordAt(b, 0)|wordAt(b, 8)|wordAt(b, 16)|wordAt(b, 24))&topBits == 0 {
			state = after(state, 0) // a run of ASCII does what one such byte does
			continue
		}
		state = afterFour(afterFour(afterFour(afterFour(state, b), b[4:]), b[8:]), b[12:])
		state = afterFour(afterFour(afterFour(afterFour(state, b[16:]), b[20:]), b[24:]), b[28:])
	}
	for ; i+4 <= len(text); i += 4 {
		state = afterFour(state, text[i:i+4])
	}
	for _, c := range text[i:] {
		state = after(state, c)
	}
	return state&stateMask == whole
}

// afterFour is after for four bytes, spelled so that it is inlined.
func afterFour(state uint64, b []byte) uint64 {
	state = nextStates[b[0]] >> (state & stateMask)
	state = nextStates[b[1]] >> (state & stateMask)
	state = nextStates[b[2]] >> (state & stateMask)
	return nextStates[b[3]] >> (state & stateMask)
}

// validLength returns how many bytes at the start of text are UTF-8.
func validLength(text []byte) (length int) {
	for {
		r, size := utf8.DecodeRune(text[length:])
		if r == utf8.RuneError && size <= 1 {
			return length
		}
		length += size
	}
}
