package jsonscan

import "encoding/binary"

// Key reads a key and its colon. The result is valid until the next read.
func (s *Scanner) Key() []byte {
	key, isString := s.String()
	if !isString {
		s.fail(s.pos, "a key in double quotes")
		return nil
	}
	if !s.at(':') && s.next() != ':' {
		s.fail(s.pos, "a colon")
		return nil
	}
	s.pos++
	return key
}

// A KnownKey is the usual spelling of a key, with its quotes and its colon. Its
// first two words are kept as numbers, so that most keys take two comparisons.
type KnownKey struct {
	words, masks [2]uint64
	spelling     string
}

const knownPrefix = 2 * wordSize

// NewKnownKey prepares a key for SkipKey and Append.
func NewKnownKey(key string) KnownKey {
	k := KnownKey{spelling: Quote(key) + ":"}
	for i := range min(len(k.spelling), knownPrefix) {
		shift := i % wordSize * 8
		k.words[i/wordSize] |= uint64(k.spelling[i]) << shift
		k.masks[i/wordSize] |= 0xff << shift
	}
	return k
}

// SkipKey passes over a key and its colon if they come next in their usual
// spelling. If it reports false, Key may still find that key.
func (s *Scanner) SkipKey(k *KnownKey) bool {
	if !s.at('"') {
		s.next()
	}
	rest, length := s.data[s.pos:], len(k.spelling)
	if len(rest) < knownPrefix ||
		binary.LittleEndian.Uint64(rest)&k.masks[0] != k.words[0] ||
		binary.LittleEndian.Uint64(rest[wordSize:])&k.masks[1] != k.words[1] {
		return false
	}
	if length > knownPrefix && (len(rest) < length || string(rest[:length]) != k.spelling) {
		return false
	}
	s.pos += length
	return true
}

// Append appends the key and its colon.
func (k *KnownKey) Append(out []byte) []byte {
	free := out[len(out):cap(out)]
	if len(k.spelling) > knownPrefix || len(free) < knownPrefix {
		return append(out, k.spelling...)
	}
	binary.LittleEndian.PutUint64(free, k.words[0])
	binary.LittleEndian.PutUint64(free[wordSize:], k.words[1])
	return out[:len(out)+len(k.spelling)]
}
