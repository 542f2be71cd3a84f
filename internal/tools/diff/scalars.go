package diff

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func (c *comparison) holds(t *model.Type, value *jsontree.Value) bool {
	fits := func(v *jsontree.Value) bool { return len(c.reader.Issues(t, v.Compact(), c.direction)) == 0 }
	return fits(value) || c.isText && t.JSONKind() < jsonscan.Array && fits(&jsontree.Value{Kind: t.JSONKind(), Text: value.Text})
}

func (c *comparison) scalars(older, newer *model.Type, path string) {
	before, after := older.Listed(), newer.Listed()
	switch {
	case !c.isText && older.JSONKind() != newer.JSONKind():
		c.note(replaces, path, "changed from %s to %s", describe(older), describe(newer))
	case older.Kind != model.String && newer.Kind == model.String && after != nil && older.JSONKind() != jsonscan.String:
		c.note(replaces, path, "changed from %s, with all its spellings, to listed strings", describe(older))
	case before != nil || after != nil:
		c.listed(older, newer, path)
	case older.Kind.IsNumeric() && newer.Kind.IsNumeric():
		c.numbers(older, newer, path)
	case older.Kind != newer.Kind:
		c.note(effectOfKinds(older, newer), path, "changed from %s to %s", describe(older), describe(newer))
	default:
		c.lengths(older, newer, path)
		c.rule("pattern", older.Pattern, newer.Pattern, path)
		c.rule("enforced format", enforcedFormat(older), enforcedFormat(newer), path)
	}
}

func describe(t *model.Type) string {
	if t.Quoted {
		return "quoted " + t.Kind.String()
	}
	return t.Kind.String()
}

// effectOfKinds is for two kinds that are both spelled as strings or as text.
func effectOfKinds(older, newer *model.Type) effect {
	isAnyString := func(t *model.Type) bool {
		least, most := t.Lengths()
		return t.Kind == model.String && least == 0 && most == math.MaxInt && t.Pattern == "" && t.FormatMatcher == nil
	}
	switch {
	case isAnyString(newer):
		return widens
	case isAnyString(older):
		return narrows
	}
	return replaces
}

func (c *comparison) listed(older, newer *model.Type, path string) {
	before, after := older.Listed(), newer.Listed()
	c.toggled(before != nil, after != nil, path, "is now limited to listed values", "is no longer limited to listed values")
	for _, value := range slices.DeleteFunc(before, func(v *jsontree.Value) bool { return c.holds(newer, v) }) {
		c.note(narrows, path, "can no longer be %s", value)
	}
	for _, value := range slices.DeleteFunc(after, func(v *jsontree.Value) bool { return c.holds(older, v) }) {
		c.note(widens, path, "may now be %s", value)
	}
}

// rule compares a rule whose versions can't be ordered, such as a pattern.
func (c *comparison) rule(name, before, after, path string) {
	if before != "" && after != "" && before != after {
		c.note(replaces, path, "changed its %s from %q to %q", name, before, after)
	}
	c.toggled(before != "", after != "", path, "got the "+name+" "+strconv.Quote(after), "lost its "+name)
}

func enforcedFormat(t *model.Type) string {
	if t.FormatMatcher != nil || t.EnforceFormat && t.Format == "float" {
		return t.Format
	}
	return ""
}

func (c *comparison) lengths(older, newer *model.Type, path string) {
	asBounds := func(t *model.Type) (lower, upper *model.Bound) {
		least, most := t.Lengths()
		if most < math.MaxInt {
			upper = &model.Bound{Value: scalar.FromInt(int64(most))}
		}
		return &model.Bound{Value: scalar.FromInt(int64(least))}, upper
	}
	c.bounds(asBounds, older, newer, path)
}

func (c *comparison) numbers(older, newer *model.Type, path string) {
	before, hadStep := older.Step()
	after, hasStep := newer.Step()
	var e effect
	if hasStep && (!hadStep || !before.Mod(after).IsZero()) {
		e |= narrows
	}
	if hadStep && (!hasStep || !after.Mod(before).IsZero()) {
		e |= widens
	}
	if older.Kind != newer.Kind {
		c.note(e, path, "changed from %s to %s", describe(older), describe(newer))
	} else if e != harmless {
		c.note(e, path, "changed multiple_of from %s to %s", spell(older.MultipleOf), spell(newer.MultipleOf))
	}
	c.rule("enforced format", enforcedFormat(older), enforcedFormat(newer), path)
	c.bounds(func(t *model.Type) (lower, upper *model.Bound) {
		lower, upper = t.Bounds()
		step, exists := t.Step()
		if !exists || e != harmless {
			return lower, upper
		}
		// On the same steps, "above 0" and "at least 1" are one bound.
		least, greatest := t.Extremes(step)
		if lower != nil {
			lower = &model.Bound{Value: scalar.FromDecimal(*least)}
		}
		if upper != nil {
			upper = &model.Bound{Value: scalar.FromDecimal(*greatest)}
		}
		return lower, upper
	}, older, newer, path)
}

func spell(n *scalar.Number) string {
	if n == nil {
		return "none"
	}
	return n.String()
}

func (c *comparison) bounds(of func(*model.Type) (lower, upper *model.Bound), older, newer *model.Type, path string) {
	oldLower, oldUpper := of(older)
	newLower, newUpper := of(newer)
	c.bound("min", oldLower, newLower, 1, path)
	c.bound("max", oldUpper, newUpper, -1, path)
}

// bound compares one end of a range. Inwards is 1 for a lower end and else -1.
func (c *comparison) bound(name string, before, after *model.Bound, inwards int, path string) {
	rank := func(flag bool) int { return map[bool]int{true: 1}[flag] }
	moved := rank(after != nil) - rank(before != nil)
	if before != nil && after != nil {
		moved = cmp.Or(after.Value.Compare(before.Value)*inwards, rank(after.Exclusive)-rank(before.Exclusive))
	}
	words := func(b *model.Bound) string {
		switch {
		case b == nil:
			return "none"
		case b.Exclusive:
			return b.Value.String() + " (exclusive)"
		}
		return b.Value.String()
	}
	detail := "changed " + name + " from " + words(before) + " to " + words(after)
	c.toggled(moved < 0, moved > 0, path, detail, detail)
}
