package read

import (
	"encoding/binary"
	"math/bits"
)

// A keyTable finds the position of a declared key. It is an open hash table that
// goes by a key's length and its two ends, which is several times as fast as a Go
// map. A client can't lengthen a search, because it adds no key.
type keyTable struct {
	entries []keyEntry // their number is a power of two, and most are free
	shift   uint
}

type keyEntry struct {
	ends     keyEnds
	key      string
	position int // one more than it is, so that a free entry has 0
}

// keyEnds are the first and the last bytes of a key, which may overlap. With its
// length, they are all of a key of up to bytesInEnds.
type keyEnds struct{ head, tail uint64 }

const bytesInEnds = 16

func endsOf(key []byte) keyEnds {
	order := binary.LittleEndian
	switch n := len(key); {
	case n >= 8:
		return keyEnds{order.Uint64(key), order.Uint64(key[n-8:])}
	case n >= 4:
		return keyEnds{uint64(order.Uint32(key)), uint64(order.Uint32(key[n-4:]))}
	case n > 0:
		return keyEnds{uint64(key[0]) | uint64(key[n/2])<<8, uint64(key[n-1])}
	}
	return keyEnds{}
}

func newKeyTable(capacity int) keyTable {
	size := bits.Len(uint(capacity)) + 1
	return keyTable{entries: make([]keyEntry, 1<<size), shift: uint(64 - size)}
}

// add does nothing for a key that is there already.
func (t *keyTable) add(key string, position int) {
	entry := t.entry([]byte(key))
	if entry.position == 0 {
		*entry = keyEntry{endsOf([]byte(key)), key, position + 1}
	}
}

// find returns the position of a key, or -1.
func (t *keyTable) find(key []byte) int { return t.entry(key).position - 1 }

// entry returns the entry of a key, or the free one where it would be.
func (t *keyTable) entry(key []byte) *keyEntry {
	ends := endsOf(key)
	hash := uint64(len(key)) + (ends.head ^ bits.RotateLeft64(ends.tail, 29))
	const goldenRatio = 0x9e3779b97f4a7c15 // multiplying by it moves every bit into the top ones
	for i := (hash ^ hash>>32) * goldenRatio >> (t.shift & 63); ; i++ {
		entry := &t.entries[i&uint64(len(t.entries)-1)]
		looksAlike := entry.ends == ends && len(entry.key) == len(key)
		if looksAlike && (len(key) <= bytesInEnds || entry.key == string(key)) || entry.position == 0 {
			return entry
		}
	}
}

// A fieldSet has a bit for each field of an object.
type fieldSet []uint64

// smallFieldSet is the room that an object of up to 256 fields needs.
type smallFieldSet [4]uint64

func newFieldSet(fields int) fieldSet { return make(fieldSet, (fields+63)/64) }

// sizedLike returns an empty set as large as other, in the room if that is enough.
func (room *smallFieldSet) sizedLike(other fieldSet) fieldSet {
	if len(other) > len(room) {
		return make(fieldSet, len(other))
	}
	return room[:len(other)]
}

func (s fieldSet) has(i int) bool { return s[uint(i)/64]&(1<<(uint(i)%64)) != 0 }
func (s fieldSet) add(i int)      { s[uint(i)/64] |= 1 << (uint(i) % 64) }

// covers reports whether s has every field of another set of its size.
func (s fieldSet) covers(other fieldSet) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}
