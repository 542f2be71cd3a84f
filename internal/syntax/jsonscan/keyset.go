package jsonscan

import "math/bits"

// A KeySet knows an object's short keys by their spelling, so that the scanner
// finds one in any order without reading it as a string first.
//
// It is an open hash table. A key is known by the two words that follow its
// opening quote, cut off after the closing one. A client can't lengthen a search,
// because it adds no key.
type KeySet struct {
	entries []spelledKey // their number is a power of two, and most are free
	shift   uint
	opening ExpectedKey // the key at position 0, after a brace
}

type spelledKey struct {
	first, second uint64
	length        int32 // with both quotes; 0 in a free entry
	position      int32
}

// The results of FirstKey and NextKey that are no position.
const (
	// OtherKey says that a member follows, and that Key must read its key.
	OtherKey = -1
	// NoKey says that the object has ended, or that the scanner has failed.
	NoKey = -2
)

// NewKeySet returns a set with room for a number of keys.
func NewKeySet(capacity int) KeySet {
	size := bits.Len(uint(capacity)) + 1
	return KeySet{entries: make([]spelledKey, 1<<size), shift: uint(64 - size), opening: NoExpectedKey()}
}

// Add does nothing for a key that is there already, is long, or needs an escape.
func (k *KeySet) Add(key string, position int) {
	spelling := Quote(key)
	if len(key) >= twoWords || spelling != `"`+key+`"` {
		return
	}
	words, _ := firstWords(spelling[1:])
	if entry := k.entry(words[0], words[1]); entry.length == 0 {
		*entry = spelledKey{words[0], words[1], int32(len(spelling)), int32(position)}
		if position == 0 {
			k.opening = expecting("{" + spelling + ":")
		}
	}
}

// entry returns the entry of a key, or the free one where it would be.
func (k *KeySet) entry(first, second uint64) *spelledKey {
	const goldenRatio = 0x9e3779b97f4a7c15 // multiplying by it moves every bit into the top ones
	for i := (first + second*31) * goldenRatio >> (k.shift & 63); ; i++ {
		entry := &k.entries[i&uint64(len(k.entries)-1)]
		if entry.first == first && entry.second == second || entry.length == 0 {
			return entry
		}
	}
}

// FirstKey enters the object that Peek found. It reads the first key and its
// colon if that is in the set, and returns its position, OtherKey or NoKey.
func (s *Scanner) FirstKey(keys *KeySet) int {
	isExpected := s.room > 0 && s.SkipKey(&keys.opening)
	if isExpected {
		s.room--
		return 0
	}
	hasMember := s.Open(Object)
	if !hasMember {
		return NoKey
	}
	return s.findKey(keys)
}

// NextKey is FirstKey for the key after a value.
func (s *Scanner) NextKey(keys *KeySet) int {
	if isAt(s.data, s.pos, '}') { // as More would find, in less time
		s.pos++
		s.room++
		return NoKey
	}
	hasMember := s.SkipComma() || s.More(Object)
	if !hasMember {
		return NoKey
	}
	return s.findKey(keys)
}

func (s *Scanner) findKey(keys *KeySet) int {
	start := skipSpace(s.data, s.pos)
	const longest = twoWords + len(`": `)
	if start+longest > len(s.data) || s.data[start] != '"' {
		return OtherKey
	}
	text := s.data[start : start+longest]
	first, second := wordAt(text, 1), uint64(0)
	if quotes := markQuotes(first); quotes != 0 {
		first &= upToFirst(quotes)
	} else {
		second = wordAt(text, 1+wordSize)
		second &= upToFirst(markQuotes(second))
	}
	entry := keys.entry(first, second)
	if entry.length == 0 || text[entry.length] != ':' {
		return OtherKey
	}
	s.pos = start + int(entry.length) + 1
	if text[entry.length+1] == ' ' {
		s.pos++
	}
	return int(entry.position)
}

// upToFirst returns the mask for the bytes up to and including the first marked
// one, whose top bit is the mark. Without a mark it has all eight.
func upToFirst(marks uint64) uint64 { return marks ^ (marks - 1) }
