package write

import (
	"math/bits"

	"github.com/stipule-go/stipule/internal/codec/memory"
)

// A group is up to 64 fields of an object, each with a bit. A wide struct is
// mostly empty, and one sweep finds the fields that are worth a look.
type group struct {
	object *object
	fields []*field
	all    uint64
	// absent has the fields that are left out when they are zero. It may be nil.
	absent *memory.Probes
}

func newGroup(o *object, fields []field) *group {
	g, absent := &group{object: o}, new(memory.Probes)
	for i := range fields {
		f, bit := &fields[i], uint64(1)<<i
		isProbed := f.lacksZero() && absent.Add(f.ownType, f.offset, bit)
		if isProbed {
			g.absent = absent
		}
		f.plain, f.isPointer = f.shortcut(isProbed)
		g.fields, g.all = append(g.fields, f), g.all|bit
	}
	return g
}

// append writes the members of the object at src, and adds their number to count.
func (g *group) append(out []byte, e *encoder, src memory.Address, count int) ([]byte, int) {
	present := g.all
	if g.absent != nil {
		present &^= g.absent.Zeros(src)
	}
	for i := 0; present != 0; i, present = i+1, present>>1 {
		if present&1 == 0 {
			gap := bits.TrailingZeros64(present)
			i, present = i+gap, present>>gap
		}
		f, before := g.fields[i], e.Count()
		written := true
		if f.plain != nil {
			out = f.plain.AppendJSON(f.key.Append(out), &e.Report, f.scalarIn(src))
		} else {
			out, written = f.appendMember(out, e, g.object.valueOf(f, src))
		}
		if written {
			count++
		}
		if e.Count() != before {
			e.Under(before, f.step)
		}
	}
	return out, count
}
