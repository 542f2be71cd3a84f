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

type finding struct {
	effect
	path, detail string
}

func (e effect) breaks(direction model.Direction) bool {
	if direction == model.Input {
		return e&narrows != 0
	}
	return e&widens != 0
}

type pair struct{ older, newer *model.Type }

// A comparison walks two types side by side.
type comparison struct {
	direction   model.Direction
	isText      bool // values travel as text, so JSON's kinds and quotes do not matter
	readsCommas bool // values may come in a query or form
	found       []finding
	// seen has the pairs that are compared already, which ends recursion and
	// reports a shared type's change once.
	seen map[pair]bool
	// effects remembers what pairing two variants would do. A pair that is still
	// being tried counts as harmless.
	effects map[pair]effect
	isTrial bool // only the effect is wanted
	reader  *codec.SampleReader
}

func (c *comparison) note(e effect, path, format string, args ...any) {
	c.found = append(c.found, finding{e, path, fmt.Sprintf(format, args...)})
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
	c.toggled(!older.NullOnWire(c.direction), !newer.NullOnWire(c.direction), path, "is no longer nullable", "became nullable")
	if c.direction == model.Input && older.NullOnWire(model.Input) && newer.NullOnWire(model.Input) && older.HoldsNull() != newer.HoldsNull() {
		c.note(narrows, path, "changed whether null means the default")
	}
	c.bases(older.Base(), newer.Base(), path)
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
	case older.Kind.IsScalar() && newer.Kind.IsScalar():
		c.scalars(older, newer, path)
	case older.Kind != newer.Kind && c.isText && c.direction == model.Input && newer.Kind == model.Array && older.Kind.IsScalar():
		c.note(widens, path, "may now be repeated")
		if least, most := newer.Lengths(); least > 1 || most < 1 {
			c.note(narrows, path, "can no longer be one value")
		}
		if newer.Comma {
			c.commas(newer, path)
		}
		c.bases(older, newer.Of.Base(), path)
	case older.Kind != newer.Kind:
		c.note(replaces, path, "changed from %s to %s", older.Kind, newer.Kind)
	case older.Kind == model.Object:
		c.objects(older, newer, path)
	default:
		c.lengths(older, newer, path)
		c.toggled(older.Unique, newer.Unique, path, "must now have unique items", "may now repeat items")
		if c.readsCommas && older.Comma != newer.Comma {
			c.commas(newer, path)
		}
		c.compare(older.Of, newer.Of, path+"[]")
	}
}

func (c *comparison) commas(newer *model.Type, path string) {
	switch {
	case !newer.Comma:
		c.note(narrows, path, "is no longer split at commas")
	case newer.Of.IsFreeText():
		c.note(replaces, path, "is now split at commas")
	default:
		c.note(widens, path, "is now split at commas")
	}
}

func (c *comparison) objects(older, newer *model.Type, path string) {
	isInput := c.direction == model.Input
	if path != "" { // below the top, an object may also be sent as JSON
		defer func(isText bool) { c.isText = isText }(c.isText)
		c.isText = false
	}
	for _, before := range older.Fields {
		at, after := path+"."+before.Wire, newer.WireField(before.Wire)
		switch {
		case after == nil && before.Required(c.direction):
			c.note(replaces, at, "was removed")
		case after == nil:
			c.note(narrows, at, "was removed")
		default:
			c.toggled(before.Required(c.direction), after.Required(c.direction), at, "became required", "became optional")
			if isInput && !after.Required(c.direction) {
				c.defaults(before.Type.Default, after.Type.Default, at)
			}
			if after.Type.Deprecated && !before.Type.Deprecated {
				c.note(harmless, at, "was deprecated")
			}
			c.compare(before.Type, after.Type, at)
		}
	}
	for _, after := range newer.Fields {
		switch at := path + "." + after.Wire; {
		case older.WireField(after.Wire) != nil:
		case after.Required(c.direction):
			c.note(narrows, at, "was added, and is required")
		default:
			c.note(harmless, at, "was added, and is optional")
		}
	}
	if isInput {
		c.toggled(!older.IgnoreUnknown, !newer.IgnoreUnknown, path, "now refuses undeclared keys", "now ignores undeclared keys")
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
