package diff

import (
	"math"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// An interval has the ends of a range of numbers. An open end is nil.
type interval struct{ lower, upper *model.Bound }

// lengths compares the bounds on a length, or on a number of keys.
func (c *comparison) lengths(older, newer *model.Type, path string) {
	c.intervals(lengthsOf(older), lengthsOf(newer), path)
}

func lengthsOf(t *model.Type) interval {
	least, most := t.Lengths()
	lengths := interval{lower: &model.Bound{Value: scalar.FromInt(int64(least))}}
	if most < math.MaxInt {
		lengths.upper = &model.Bound{Value: scalar.FromInt(int64(most))}
	}
	return lengths
}

func (c *comparison) numbers(older, newer *model.Type, path string) {
	steps := effectOf(!isOnStepsOf(older, newer), !isOnStepsOf(newer, older))
	if older.Kind != newer.Kind {
		c.note(steps, path, "changed from %s to %s", describe(older), describe(newer))
	} else if steps != harmless {
		c.note(steps, path, "changed multiple_of from %s to %s", spell(older.MultipleOf), spell(newer.MultipleOf))
	}
	c.rule("enforced format", enforcedFormat(older), enforcedFormat(newer), path)
	before, after := boundsOf(older), boundsOf(newer)
	if steps == harmless {
		before, after = before.snappedTo(older), after.snappedTo(newer)
	}
	// No maximum is that of int64, which only matters beside one that is greater.
	if newer.IsUint64() && older.Kind == model.Integer && !older.IsUint64() && before.upper == nil {
		before.upper = &model.Bound{Value: scalar.FromInt(math.MaxInt64)}
	}
	if older.IsUint64() && newer.Kind == model.Integer && !newer.IsUint64() && after.upper == nil {
		after.upper = &model.Bound{Value: scalar.FromInt(math.MaxInt64)}
	}
	c.intervals(before, after, path)
}

// isOnStepsOf reports whether every number of a is a multiple of the step of b.
func isOnStepsOf(a, b *model.Type) bool {
	own, hasOwn := a.Step()
	other, hasOther := b.Step()
	return !hasOther || hasOwn && own.Mod(other).IsZero()
}

func boundsOf(t *model.Type) interval {
	lower, upper := t.Bounds()
	return interval{lower, upper}
}

// snappedTo moves the ends onto a type's steps, if it has any, so that "above 0"
// and "at least 1" are one bound for an integer.
func (i interval) snappedTo(t *model.Type) interval {
	step, exists := t.Step()
	if !exists {
		return i
	}
	least, greatest := t.Extremes(step)
	if i.lower != nil {
		i.lower = &model.Bound{Value: scalar.FromDecimal(*least)}
	}
	if i.upper != nil {
		i.upper = &model.Bound{Value: scalar.FromDecimal(*greatest)}
	}
	return i
}

func spell(n *scalar.Number) string {
	if n == nil {
		return "none"
	}
	return n.String()
}

func (c *comparison) intervals(older, newer interval, path string) {
	c.bound("min", older.lower, newer.lower, 1, path)
	c.bound("max", older.upper, newer.upper, -1, path)
}

// bound compares one end of a range. Inwards is 1 for a lower end and else -1.
func (c *comparison) bound(name string, before, after *model.Bound, inwards int, path string) {
	if e := effectOf(isTighter(after, before, inwards), isTighter(before, after, inwards)); e != harmless {
		c.note(e, path, "changed %s from %s to %s", name, spellBound(before), spellBound(after))
	}
}

// isTighter reports whether the end a refuses a number that b lets by.
func isTighter(a, b *model.Bound, inwards int) bool {
	if a == nil || b == nil {
		return a != nil
	}
	order := a.Value.Compare(b.Value) * inwards
	return order > 0 || order == 0 && a.Exclusive && !b.Exclusive
}

func spellBound(b *model.Bound) string {
	switch {
	case b == nil:
		return "none"
	case b.Exclusive:
		return b.Value.String() + " (exclusive)"
	}
	return b.Value.String()
}
