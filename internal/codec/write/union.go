package write

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/codec/read"
	"github.com/stipule-go/stipule/internal/model"
)

// A union writes the variant whose pointer is set. If the Go value does not say
// which variant it is, that is the first that it fits, or else the best.
type union struct {
	bound *bind.Union
	slots []*slot
	// trialIsWhole says that a trial writes all of a value. It leaves out the unions
	// inside a container, and the content of a reader.
	trialIsWhole bool
	// readBack is set if a value must fit exactly one variant. Which those are
	// depends on the JSON alone, so that is read again.
	readBack *read.Value
}

func (u *union) compile(c *Compiler, bound *bind.Union) *union {
	u.bound = bound
	u.trialIsWhole = bound.Type.IsScalar() && !bound.Type.TakesFiles()
	if bound.Type.Exclusive && c.options.Direction == model.Output {
		u.readBack = new(c.reader().Untyped(bound.Type, read.Options{Direction: model.Output, Checks: read.NoChecks}))
	}
	for _, variant := range bound.Variants {
		u.slots = append(u.slots, c.slot(variant.Slot))
	}
	return u
}

func (u *union) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	before, start := e.Count(), len(out)
	out, presence := u.appendVariant(out, e, src)
	if u.readBack != nil && presence == bind.HasValue && e.Count() == before && !e.InTrial() {
		for _, issue := range u.readBack.Check(out[start:]) {
			e.AddIssue(&issue)
		}
	}
	return out, presence
}

func (u *union) appendVariant(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	if u.bound.Variants[0].Location != nil {
		return u.appendSet(out, e, src)
	}
	return u.appendBest(out, e, src)
}

func (u *union) appendSet(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	set := 0
	for i, variant := range u.bound.Variants {
		pointer := variant.Location.Find(src)
		if !pointer.Follow().Exists() {
			continue
		}
		set++
		if set == 1 {
			out = u.slots[i].appendOrNull(out, e, pointer)
		}
		if tag := u.tagOf(src); tag != "" && tag != variant.Tag {
			e.Add(errors.ValueInvalid, "Has a tag that is not that of the variant which is set")
		}
	}
	switch {
	case set == 0 && u.bound.Type.HoldsNull():
		return out, bind.IsNull
	case set == 0:
		return e.appendUnwritable(out, "Has no variant set")
	case set > 1:
		e.Add(errors.ValueInvalid, "Has more than one variant set")
	}
	return out, bind.HasValue
}

func (u *union) tagOf(src memory.Address) string {
	if u.bound.Tag == nil {
		return ""
	}
	return *memory.At[string](u.bound.Tag.Find(src))
}

// appendBest tries each variant by writing it. The best is then written again,
// unless it fits and its trial was whole.
func (u *union) appendBest(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	best, lowest := 0, cost{}
	for i, variant := range u.slots {
		var written []byte
		var presence bind.Presence
		found := e.try(func() { written, presence = variant.append(out, e, src) })
		fits := found == cost{}
		if presence != bind.HasValue || fits && u.trialIsWhole {
			return written, presence
		}
		if i == 0 || found.isBelow(lowest) {
			best, lowest = i, found
		}
		if fits {
			break
		}
	}
	// An outer trial needs only the cost. It needs a scalar's text too, to find repeats.
	if e.InTrial() && !u.trialIsWhole {
		e.charge(lowest)
		return append(out, "null"...), bind.HasValue
	}
	return u.slots[best].append(out, e, src)
}
