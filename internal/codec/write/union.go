package write

import (
	"reflect"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
)

// A union writes the variant whose pointer is set. If the Go value does not say
// which variant it is, that is the first that it fits, or else the best.
type union struct {
	bound *bind.Union
	slots []*slot
}

func (u *union) compile(c *Compiler, bound *bind.Union) *union {
	u.bound = bound
	for _, variant := range bound.Variants {
		u.slots = append(u.slots, c.slot(variant.Slot))
	}
	return u
}

func (u *union) append(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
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

// appendBest tries each variant by writing it. A scalar that fits is then done. A
// container is written again, because a trial leaves out the unions inside it.
func (u *union) appendBest(out []byte, e *encoder, src memory.Address) ([]byte, bind.Presence) {
	best, fewest := 0, 0
	for i, variant := range u.slots {
		trial := e.BeginTrial()
		written, presence := variant.append(out, e, src)
		issues := e.EndTrial(trial)
		if presence != bind.HasValue || issues == 0 && u.bound.Type.IsScalar() {
			return written, presence
		}
		if i == 0 || issues < fewest {
			best, fewest = i, issues
		}
		if issues == 0 {
			break
		}
	}
	if e.InTrial() {
		e.Penalize(fewest)
		return append(out, "null"...), bind.HasValue // a trial needs only the count
	}
	return u.slots[best].append(out, e, src)
}

// A trialKey is a shape and the identity of the value in an interface.
type trialKey struct {
	shape  *dynamic
	goType reflect.Type
	value  memory.Address
}

// A trialResult is all that a trial needs to know of a container.
type trialResult struct {
	issues   int
	presence bind.Presence
}

// tryOnce runs a trial, unless it has been run before. Without that, each level of
// a recursive union would try all that is below it once for each of its variants.
func (e *encoder) tryOnce(key trialKey, write func() bind.Presence) bind.Presence {
	result, isKnown := e.trials[key]
	if !isKnown {
		trial := e.BeginTrial()
		result.presence = write()
		result.issues = e.EndTrial(trial)
		if e.trials == nil {
			e.trials = map[trialKey]trialResult{}
		}
		e.trials[key] = result
	}
	e.Penalize(result.issues)
	return result.presence
}
