package read

import (
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/bind"
	"github.com/stipule-go/stipule/internal/codec/memory"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	scalars "github.com/stipule-go/stipule/internal/syntax/scalar"
)

// variants is what plain and discriminated unions share.
type variants struct {
	bound *bind.Union
	slots []*slot
}

func (v *variants) compile(c *Compiler, bound *bind.Union, o Options) {
	v.bound = bound
	for _, variant := range bound.Variants {
		v.slots = append(v.slots, c.variantSlot(variant, o))
	}
}

func (c *Compiler) variantSlot(variant bind.Variant, o Options) *slot {
	s := c.slot(variant.Slot, o)
	s.text.wordIsNull, s.text.emptyIsNull = false, false // null is the union's to read
	return s
}

// place returns the destination of one variant, and notes the choice in a struct of variants.
func (v *variants) place(i int, dst memory.Address) memory.Address {
	variant := &v.bound.Variants[i]
	if !dst.Exists() || variant.Location == nil {
		return dst
	}
	if v.bound.Tag != nil {
		*memory.At[string](v.bound.Tag.Reach(dst)) = variant.Tag
	}
	return variant.Location.Reach(dst)
}

func (v *variants) takeNull(d *decoder, meaning nullMeaning, dst memory.Address) {
	if meaning == nullIsVariant {
		i := v.bound.Type.NullVariant()
		v.slots[i].readNull(d, v.place(i, dst))
	}
}

// A plainUnion takes the first variant that has no issue. If all have some, it
// reports those of the candidate with the fewest.
//
// Each candidate is tried without a destination, and the winner is then read
// again. Nested unions would so multiply the work at each level, which the
// decoder's memory of verdicts prevents.
type plainUnion struct {
	variants
	judges []*slot // the variants as they are tried, with their check functions
	// candidates has, for each kind of JSON, the variants that can be of it.
	candidates [jsonscan.Object + 1][]int
}

func (u *plainUnion) compile(c *Compiler, bound *bind.Union, o Options) *plainUnion {
	u.variants.compile(c, bound, o)
	u.judges = u.slots
	if o.Checks == ChooseByChecks {
		o.Checks, u.judges = RunChecks, nil
		for _, variant := range bound.Variants {
			u.judges = append(u.judges, c.variantSlot(variant, o))
		}
	}
	for kind := jsonscan.Boolean; kind <= jsonscan.Object; kind++ {
		for i, variant := range bound.Variants {
			if variant.Type.AllowsJSON(kind) || o.Dialect != Wire && isRelaxedNumber(variant.Type, kind) {
				u.candidates[kind] = append(u.candidates[kind], i)
			}
		}
	}
	return u
}

// isRelaxedNumber reports whether the app's own JSON may spell a value of t in a kind.
func isRelaxedNumber(t *model.Type, kind jsonscan.Kind) bool {
	return (kind == jsonscan.String || kind == jsonscan.Number) && t.Any(hasRelaxedQuotes)
}

// A verdict is the outcome of trying a union's variants on one value.
type verdict struct {
	variant   int // -1 if none is a candidate
	issues    int
	ambiguous bool // a second variant fits too, where only one may
	end       jsonscan.Mark
}

// verdicts remembers the verdicts on containers that will be asked for again.
type verdicts struct {
	known map[verdictKey]verdict
	asked int
}

// A verdictKey is a union and a value: a form's node, or the first byte of JSON. The
// union is its plan and not its type, since a Go type may refuse what another takes.
type verdictKey struct {
	union *plainUnion
	node  *form.Node
	json  *byte
}

// remembered returns the verdict for a key, and calls try if there is none.
func (d *decoder) remembered(key verdictKey, try func() verdict) verdict {
	memo := &d.verdicts
	memo.asked++
	if v, isKnown := memo.known[key]; isKnown {
		return v
	}
	asked := memo.asked
	v := try()
	// Only a value inside another trial is asked about again, and only one with
	// unions inside it makes the work multiply.
	if d.InTrial() && memo.asked > asked {
		if memo.known == nil {
			memo.known = map[verdictKey]verdict{}
		}
		memo.known[key] = v
	}
	return v
}

// try gives a verdict on the candidates. The function reads the value through a
// slot, and reports whether it was of that type at all.
func (u *plainUnion) try(d *decoder, candidates []int, exclusive bool, read func(*slot) bool) verdict {
	best, start := verdict{variant: -1}, d.JSON.Mark()
	for _, i := range candidates {
		trial := d.BeginTrial()
		readable := read(u.judges[i])
		issues := d.EndTrial(trial)
		switch {
		case !readable:
		case best.variant < 0 || issues < best.issues:
			best = verdict{variant: i, issues: issues, end: d.JSON.Mark()}
		case issues == 0:
			best.ambiguous = true
		}
		d.JSON.Seek(start)
		if best.ambiguous || best.variant >= 0 && best.issues == 0 && !exclusive {
			break
		}
	}
	return best
}

func (u *plainUnion) readJSON(d *decoder, kind jsonscan.Kind, dst memory.Address) {
	candidates := u.candidates[kind]
	switch {
	case len(candidates) == 0:
		d.wrongJSON(u.bound.Type, kind)
		return
	case len(candidates) == 1:
		u.slots[candidates[0]].readJSON(d, u.place(candidates[0], dst))
		return
	case u.readPlainScalar(d, candidates, dst):
		return
	}
	switch v := u.judgeJSON(d, kind); {
	case v.ambiguous:
		d.JSON.Seek(v.end)
		d.Add(errors.ValueInvalid, "Must fit exactly one of its variants")
	case d.InTrial() && !dst.Exists():
		d.JSON.Seek(v.end)
		d.Penalize(v.issues)
	default:
		u.slots[v.variant].readJSON(d, u.place(v.variant, dst))
	}
}

// readPlainScalar reads a scalar without a trial of its own, where a variant that
// fails leaves nothing behind. It reports false if that has not found the variant.
func (u *plainUnion) readPlainScalar(d *decoder, candidates []int, dst memory.Address) bool {
	start := d.JSON.Mark()
	for _, i := range candidates {
		variant := u.judges[i]
		isAtDst := variant.wrappers == nil && u.bound.Variants[i].Location == nil
		if variant.plain == nil || !isAtDst || u.bound.Type.Exclusive {
			break
		}
		trial := d.BeginTrial()
		spelled := variant.plain.ReadJSON(&d.Input, dst)
		issues := d.EndTrial(trial)
		if spelled && issues == 0 {
			return true
		}
		d.JSON.Seek(start)
	}
	return false
}

func (u *plainUnion) judgeJSON(d *decoder, kind jsonscan.Kind) verdict {
	try := func() verdict {
		return u.try(d, u.candidates[kind], u.bound.Type.Exclusive, func(s *slot) bool {
			s.readJSON(d, memory.Nowhere())
			return true
		})
	}
	if kind != jsonscan.Array && kind != jsonscan.Object {
		return try()
	}
	return d.remembered(verdictKey{union: u, json: &d.JSON.Remaining()[0]}, try)
}

// readText takes the first variant that fits even where only one may, because
// text has no kinds, and 5 is a string as much as a number.
func (u *plainUnion) readText(d *decoder, src *form.Node, dst memory.Address) bool {
	v := u.judgeText(d, src)
	switch {
	case v.variant < 0 && len(src.Values) > 1 && !src.Listed && u.bound.Type.IsScalar():
		d.Duplicate()
	case v.variant < 0:
		d.wrongText(u.bound.Type, src)
	case d.InTrial() && !dst.Exists():
		d.Penalize(v.issues)
	default:
		u.slots[v.variant].readText(d, src, u.place(v.variant, dst))
	}
	return v.variant >= 0
}

func (u *plainUnion) judgeText(d *decoder, src *form.Node) verdict {
	try := func() verdict {
		candidates := make([]int, 0, 8)
		for i, judge := range u.judges {
			if !swallowsText(judge, src) {
				candidates = append(candidates, i)
			}
		}
		return u.try(d, candidates, false, func(s *slot) bool { return s.readText(d, src, memory.Nowhere()) })
	}
	if len(src.Children) == 0 {
		return try()
	}
	return d.remembered(verdictKey{union: u, node: src}, try)
}

// swallowsText reports whether a boolean would take the last of several values,
// although some of the others are no booleans.
func swallowsText(s *slot, src *form.Node) bool {
	return s.text.lastCounts && len(src.Values) > 1 && slices.ContainsFunc(src.Values, func(value form.Value) bool {
		_, isBoolean := scalars.ParseBoolean(s.text.trimmed(value.Text))
		return !isBoolean
	})
}
