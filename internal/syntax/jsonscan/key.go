package jsonscan

import "encoding/binary"

// Key reads a key and its colon. The result is valid until the next read.
func (s *Scanner) Key() []byte {
	key, isString := s.String()
	if !isString {
		s.fail(s.pos, "a key in double quotes")
		return nil
	}
	if s.next() != ':' {
		s.fail(s.pos, "a colon")
		return nil
	}
	s.pos++
	return key
}

const twoWords = 2 * wordSize

// compactSpelling returns a key as compact JSON has it after a value.
func compactSpelling(key string) string { return "," + Quote(key) + ":" }

// A KnownKey is a key that is ready to be written.
type KnownKey struct {
	padded   [twoWords]byte // a copy of a fixed size takes no call
	spelling string
}

// NewKnownKey prepares a key for Append.
func NewKnownKey(key string) KnownKey {
	k := KnownKey{spelling: compactSpelling(key)}
	copy(k.padded[:], k.spelling)
	return k
}

// Append appends a comma, the key and its colon.
func (k *KnownKey) Append(out []byte) []byte {
	if len(k.spelling) > twoWords {
		return append(out, k.spelling...)
	}
	return append(out, k.padded[:]...)[:len(out)+len(k.spelling)]
}

// firstWords returns the start of text as two words, and masks for the bytes that it fills.
func firstWords(text string) (words, masks [2]uint64) {
	for i := range min(len(text), twoWords) {
		shift := i % wordSize * 8
		words[i/wordSize] |= uint64(text[i]) << shift
		masks[i/wordSize] |= 0xff << shift
	}
	return words, masks
}

// An ExpectedKey is a key that is likely to come next, as compact JSON has it:
// between a brace or a comma and a colon. That takes two comparisons to see.
type ExpectedKey struct {
	words, masks [2]uint64
	length       int
}

// NoExpectedKey returns the key that never follows.
func NoExpectedKey() ExpectedKey { return ExpectedKey{words: [2]uint64{1}} }

// NewExpectedKey prepares a key for SkipKey. A long one is never seen.
func NewExpectedKey(key string) ExpectedKey { return expecting(compactSpelling(key)) }

func expecting(spelling string) ExpectedKey {
	if len(spelling) > twoWords {
		return NoExpectedKey()
	}
	words, masks := firstWords(spelling)
	return ExpectedKey{words, masks, len(spelling)}
}

// SkipKey passes over the key, with its comma and its colon, if that comes next.
// If it reports false, the key may still follow.
func (s *Scanner) SkipKey(k *ExpectedKey) bool {
	rest := s.data[s.pos:]
	if len(rest) < twoWords ||
		binary.LittleEndian.Uint64(rest)&k.masks[0] != k.words[0] ||
		binary.LittleEndian.Uint64(rest[wordSize:])&k.masks[1] != k.words[1] {
		return false
	}
	s.pos += k.length
	return true
}
