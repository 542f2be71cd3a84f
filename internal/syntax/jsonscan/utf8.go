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

// transitions has the entry for each byte.
type transitions [256]uint64

var nextStates = func() (table transitions) {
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

// isUTF8 is utf8.Valid, and several times as fast outside ASCII.
func isUTF8(text []byte) bool {
	state := uint64(whole)
	for ; len(text) > blockSize; text = text[blockSize:] {
		b := text[:blockSize]
		if (wordAt(b, 0)|wordAt(b, 8)|wordAt(b, 16)|wordAt(b, 24))&topBits == 0 {
			state = nextStates.after(state, 0) // a run of ASCII does what one such byte does
		} else {
			state = nextStates.afterBlock(state, (*[blockSize]byte)(b))
		}
	}
	for ; len(text) > 4; text = text[4:] {
		state = nextStates.afterFour(state, text)
	}
	for _, c := range text {
		state = nextStates.after(state, c)
	}
	return state&stateMask == whole
}

const blockSize = 4 * wordSize

// after returns the state that follows a byte. Only its lowest six bits count.
func (t *transitions) after(state uint64, c byte) uint64 { return t[c] >> (state & stateMask) }

// afterFour is after for four bytes, spelled so that it is inlined.
func (t *transitions) afterFour(state uint64, b []byte) uint64 {
	first, second, third, fourth := t[b[0]], t[b[1]], t[b[2]], t[b[3]]
	state = first >> (state & stateMask)
	state = second >> (state & stateMask)
	state = third >> (state & stateMask)
	return fourth >> (state & stateMask)
}

// afterBlock is a function of its own, or the compiler would put the words in
// isUTF8 together from the bytes that are loaded here.
func (t *transitions) afterBlock(state uint64, b *[blockSize]byte) uint64 {
	state = t.afterFour(t.afterFour(t.afterFour(t.afterFour(state, b[:]), b[4:]), b[8:]), b[12:])
	return t.afterFour(t.afterFour(t.afterFour(t.afterFour(state, b[16:]), b[20:]), b[24:]), b[28:])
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
