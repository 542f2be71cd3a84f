package read

import (
	"strings"
	"testing"
)

// A table of one key has four entries, so some of the changed keys land on its entry.
func TestEveryByteOfAKeyCounts(t *testing.T) {
	for length := range bytesInEnds + 3 {
		key := strings.Repeat("a", length)
		table := newKeyTable(1)
		table.add(key, 7)
		if got := table.find([]byte(key)); got != 7 {
			t.Errorf("%q is at %d", key, got)
		}
		var others []string
		for otherLength := range bytesInEnds + 3 {
			others = append(others, strings.Repeat("a", otherLength))
		}
		for i := range length {
			for c := 'b'; c <= 'z'; c++ {
				others = append(others, key[:i]+string(c)+key[i+1:])
			}
		}
		for _, other := range others {
			if other != key && table.find([]byte(other)) != -1 {
				t.Errorf("%q is taken for %q", other, key)
			}
		}
	}
}
