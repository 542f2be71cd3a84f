package diff

import (
	"fmt"

	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/model"
)

// An effect is what a change does to the set of values that may be on the wire.
type effect uint8

const (
	harmless effect = 0
	narrows  effect = 1 // some old values are no longer values: that breaks an input
	widens   effect = 2 // there are new values: that breaks an output
	replaces        = narrows | widens
)

func (e effect) breaks(direction model.Direction) bool {
	if direction == model.Input {
		return e&narrows != 0
	}
	return e&widens != 0
}

type finding struct {
	effect
	path, detail string
}

// A spelling is the way in which the values under comparison travel.
type spelling uint8

const (
	asJSON       spelling = iota
	asJSONOrForm          // a body that may also be a form
	asJSONOrText          // below the top of a query
	asQuery
	asList // a path, a header or a cookie, where commas always separate items
)

// isText reports whether JSON's kinds and quotes do not matter.
func (s spelling) isText() bool { return s == asQuery || s == asList }

type pair struct{ older, newer *model.Type }

// A comparison walks two types side by side.
type comparison struct {
	direction model.Direction
	spelling  spelling
	found     []finding
	// seen has the pairs that are compared already, which ends recursion and
	// reports a shared type's change once.
	seen map[pair]bool
	// effects remembers what pairing two variants would do. A pair that is still
	// being tried counts as harmless.
	effects map[pair]effect
	isTrial bool // only the effect is wanted
	reader  *codec.SampleReader
}

func (r *report) comparing(direction model.Direction, s spelling) *comparison {
	return &comparison{direction: direction, spelling: s, seen: map[pair]bool{}, effects: map[pair]effect{}, reader: &r.reader}
}

func (c *comparison) note(e effect, path, format string, args ...any) {
	c.found = append(c.found, finding{e, path, fmt.Sprintf(format, args...)})
}

// total returns the effect of all the findings together.
func (c *comparison) total() effect {
	total := harmless
	for _, found := range c.found {
		total |= found.effect
	}
	return total
}

// toggled notes a rule that was switched on, which narrows, or off.
func (c *comparison) toggled(before, after bool, path, on, off string) {
	if after && !before {
		c.note(narrows, path, "%s", on)
	} else if before && !after {
		c.note(widens, path, "%s", off)
	}
}

func (c *comparison) compare(older, newer *model.Type, path string) {
	tookNull, takesNull := older.NullOnWire(c.direction), newer.NullOnWire(c.direction)
	c.toggled(!tookNull, !takesNull, path, "is no longer nullable", "became nullable")
	if c.direction == model.Input && tookNull && takesNull {
		c.meaningOfNull(older, newer, path)
	}
	c.bases(older.Base(), newer.Base(), path)
}

// meaningOfNull is for an input that takes null before and after.
func (c *comparison) meaningOfNull(older, newer *model.Type, path string) {
	switch {
	case older.NullMeansDefault() != newer.NullMeansDefault():
		c.note(narrows, path, "changed whether null means the default")
	case older.HoldsNull() && !newer.HoldsNull():
		c.note(narrows, path, "now takes null for the zero value")
	case newer.HoldsNull() && !older.HoldsNull():
		c.note(harmless, path, "now tells null from the zero value")
	}
}

func (c *comparison) bases(older, newer *model.Type, path string) {
	if c.seen[pair{older, newer}] {
		return
	}
	c.seen[pair{older, newer}] = true
	switch {
	case older.Kind == model.Unknown || newer.Kind == model.Unknown:
		c.toggled(older.Kind != model.Unknown, newer.Kind != model.Unknown, path, "is now a "+newer.Kind.String()+", not any JSON", "may now be any JSON")
	case older.Kind == model.Union || newer.Kind == model.Union:
		c.unions(older, newer, path)
		c.exclusion(older, newer, path)
	case older.Kind.IsScalar() && newer.Kind.IsScalar():
		c.scalars(older, newer, path)
	case hasKeys(older) && hasKeys(newer):
		c.objects(older, newer, path)
	case older.Kind == model.Array && newer.Kind == model.Array:
		c.arrays(older, newer, path)
	case older.Kind.IsScalar() && newer.Kind == model.Array && c.spelling.isText() && c.direction == model.Input:
		c.repeated(older, newer, path)
	default:
		c.note(replaces, path, "changed from %s to %s", older.Kind, newer.Kind)
	}
}

func (c *comparison) arrays(older, newer *model.Type, path string) {
	c.lengths(older, newer, path)
	c.toggled(older.Unique, newer.Unique, path, "must now have unique items", "may now repeat items")
	c.separators(c.separatorOf(older), newer, path)
	c.compare(older.Of, newer.Of, path+"[]")
}

// repeated compares a scalar in text with the array that it has become.
func (c *comparison) repeated(older, newer *model.Type, path string) {
	c.note(widens, path, "may now be repeated")
	if least, most := newer.Lengths(); least > 1 || most < 1 {
		c.note(narrows, path, "can no longer be one value")
	}
	c.separators("", newer, path)
	c.bases(older, newer.Of.Base(), path)
}

// separatorOf returns what splits one text into an array's items, or "".
func (c *comparison) separatorOf(array *model.Type) string {
	switch {
	case c.spelling == asJSON:
		return ""
	case array.Separator != "":
		return array.Separator
	case array.Comma || c.spelling == asList:
		return ","
	}
	return ""
}

func (c *comparison) separators(before string, newer *model.Type, path string) {
	after := c.separatorOf(newer)
	switch {
	case before == after:
	case after == "":
		c.note(narrows, path, "is no longer split at %q", before)
	case before != "":
		c.note(replaces, path, "is now split at %q, not at %q", after, before)
	case newer.Of.IsFreeText(): // an old item may have the separator in it
		c.note(replaces, path, "is now split at %q", after)
	default:
		c.note(widens, path, "is now split at %q", after)
	}
}

// defaults treats a changed default as breaking: the same request then means
// something else.
func (c *comparison) defaults(older, newer *model.Sample, path string) {
	switch {
	case older == nil && newer != nil:
		c.note(harmless, path, "got the default %s", newer.Wire)
	case older != nil && newer == nil:
		c.note(narrows, path, "lost its default %s", older.Wire)
	case older != nil && !older.Wire.Equal(newer.Wire):
		c.note(narrows, path, "changed its default from %s to %s", older.Wire, newer.Wire)
	}
}
