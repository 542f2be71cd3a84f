package codec

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
)

// A distinctSet finds a repeat in an array that must be unique. It sorts by hash,
// because a map of a long array's items misses the cache at every step.
type distinctSet struct {
	text  []byte // the identities, one after another
	items []distinctItem
}

type distinctItem struct{ hash, start, end uint32 }

// The seed keeps a client from choosing items that all have one hash.
var distinctSeed = maphash.MakeSeed()

// add takes text that is equal exactly for equal values.
func (s *distinctSet) add(identity []byte) {
	start := len(s.text)
	s.text = append(s.text, identity...)
	s.items = append(s.items, distinctItem{uint32(maphash.Bytes(distinctSeed, identity)), uint32(start), uint32(len(s.text))})
}

func (s *distinctSet) hasRepeat() bool {
	compare := func(a, b distinctItem) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return bytes.Compare(s.text[a.start:a.end], s.text[b.start:b.end])
	}
	slices.SortFunc(s.items, compare)
	for i := 1; i < len(s.items); i++ {
		if compare(s.items[i-1], s.items[i]) == 0 {
			return true
		}
	}
	return false
}
