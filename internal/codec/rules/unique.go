package rules

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/report"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Distinct finds a repeat among the items of an array that must be unique.
//
// It collects an identity for each item, which is text that is equal exactly for
// equal values. Once their number is known they go into an open hash table of
// small integers, which stays in the cache far longer than a map of strings would.
type Distinct struct {
	quoted     bool     // the items are numbers in quotes
	identities []byte   // one after another
	ends       []int    // of each identity
	table      []uint32 // 1 + the position of an item, or 0 for a free slot
}

var idleSets = sync.Pool{New: func() any { return new(Distinct) }}

// NewDistinct returns an empty set for items of a type. Check ends its use.
func NewDistinct(item *model.Type) *Distinct {
	d := idleSets.Get().(*Distinct)
	d.quoted = item.Base().Quoted
	return d
}

// Add takes an item as it is written in JSON.
func (d *Distinct) Add(written []byte) {
	if d.quoted {
		written = bytes.Trim(written, `"`)
	}
	d.identities = appendIdentity(d.identities, written)
	d.ends = append(d.ends, len(d.identities))
}

// largestIdleSet is the number of bytes of identities beyond which a set is not reused.
const largestIdleSet = 4 << 20

// Check reports a repeat, if there is one.
func (d *Distinct) Check(r *report.Report) {
	if d.hasRepeat() {
		r.Add(errors.ValueInvalid, "Must not have the same item twice")
	}
	if len(d.identities) <= largestIdleSet {
		d.identities, d.ends = d.identities[:0], d.ends[:0]
		idleSets.Put(d)
	}
}

// The seed keeps a client from choosing items that all have one hash.
var seed = maphash.MakeSeed()

func (d *Distinct) hasRepeat() bool {
	size := 2 << bits.Len(uint(len(d.ends))) // at most half full
	d.table = slices.Grow(d.table[:0], size)[:size]
	clear(d.table)
	for i := range d.ends {
		identity := d.identity(i)
		slot := int(maphash.Bytes(seed, identity) & uint64(size-1))
		for ; d.table[slot] != 0; slot = (slot + 1) & (size - 1) {
			if bytes.Equal(d.identity(int(d.table[slot]-1)), identity) {
				return true
			}
		}
		d.table[slot] = uint32(i + 1)
	}
	return false
}

func (d *Distinct) identity(i int) []byte {
	if i == 0 {
		return d.identities[:d.ends[0]]
	}
	return d.identities[d.ends[i-1]:d.ends[i]]
}

// appendIdentity spells all equal numbers alike. Any other scalar is written in
// only one way already.
func appendIdentity(out, written []byte) []byte {
	if n, err := scalar.ParseNumber(written); err == nil {
		return n.AppendIdentity(out)
	}
	return append(out, written...)
}
