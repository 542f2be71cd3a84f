package diff

import (
	"slices"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// exclusion compares what two unions refuse for fitting several variants. With
// that rule, a new or wider variant can take values away from an input.
func (c *comparison) exclusion(older, newer *model.Type, path string) {
	before, after := c.exclusiveOverlaps(older), c.exclusiveOverlaps(newer)
	switch {
	case after > before:
		c.note(narrows, path, "must fit exactly one variant, and may now fit several")
	case before > 0 && newer.Kind == model.Union && !newer.Exclusive:
		c.note(widens, path, "may now fit several variants")
	}
}

// exclusiveOverlaps counts the pairs of variants that may share a value, in a
// union that refuses such values.
func (c *comparison) exclusiveOverlaps(t *model.Type) int {
	if !t.Exclusive || t.Discriminator != nil {
		return 0
	}
	count := 0
	for i, variant := range t.Variants {
		for _, earlier := range t.Variants[:i] {
			if c.mayOverlap(earlier.Type, variant.Type, overlapDepth) {
				count++
			}
		}
	}
	return count
}

// overlapDepth is how many levels of objects are searched for a key that tells
// two variants apart.
const overlapDepth = 2

// mayOverlap reports whether two types may share a value other than null. In
// doubt they may.
func (c *comparison) mayOverlap(a, b *model.Type, depth int) bool {
	return a.Any(func(a *model.Type) bool {
		return b.Any(func(b *model.Type) bool { return c.basesMayOverlap(a, b, depth) })
	})
}

func (c *comparison) basesMayOverlap(a, b *model.Type, depth int) bool {
	holdsAny := func(t *model.Type, values []*jsontree.Value) bool {
		return slices.ContainsFunc(values, func(value *jsontree.Value) bool { return c.holds(t, value) })
	}
	switch {
	case a.Kind == model.Unknown || b.Kind == model.Unknown:
		return true
	case a.Listed() != nil:
		return holdsAny(b, a.Listed())
	case b.Listed() != nil:
		return holdsAny(a, b.Listed())
	case a.Kind.IsNumeric() && b.Kind.IsNumeric() && (isBelow(a, b) || isBelow(b, a)):
		return false
	case hasKeys(a) && hasKeys(b):
		return depth == 0 || !c.needsKeyOutside(a, b, depth) && !c.needsKeyOutside(b, a, depth)
	case a.Kind.IsScalar() && b.Kind.IsScalar() && c.spelling.isText():
		return true
	}
	return c.jsonKindsOf(a)&c.jsonKindsOf(b) != 0
}

// isBelow reports whether every number of a is less than every number of b.
func isBelow(a, b *model.Type) bool {
	_, upper := a.Bounds()
	lower, _ := b.Bounds()
	if upper == nil || lower == nil {
		return false
	}
	order := upper.Value.Compare(lower.Value)
	return order < 0 || order == 0 && (upper.Exclusive || lower.Exclusive)
}

// needsKeyOutside reports whether the object a requires something that b refuses.
func (c *comparison) needsKeyOutside(a, b *model.Type, depth int) bool {
	return slices.ContainsFunc(a.Fields, func(field *model.Field) bool {
		other := b.WireField(field.Wire)
		switch {
		case !field.Required(c.direction):
			return false
		case other == nil:
			return !isOpen(b)
		}
		sharesNull := field.Type.NullOnWire(c.direction) && other.Type.NullOnWire(c.direction)
		return !sharesNull && !c.mayOverlap(field.Type, other.Type, depth-1)
	})
}
