// Package catalog decides which types an export has, in what order, and under
// which names, and what each action may answer. Every exporter reads it, so they
// all agree.
package catalog

import (
	"cmp"

	"github.com/stipule-go/stipule/internal/model"
)

// An Entry is a type with a name of its own in exports.
type Entry struct {
	Name string // an identifier in Pascal case
	// Component is the name in OpenAPI: Name, or else the exact one that was
	// declared, which need not be an identifier.
	Component string
	Type      *model.Type
	Direction model.Direction
	// Recursive says that the type leads back to itself.
	Recursive bool
	// Inline marks a variant that was written inside its union. Only an export
	// that must refer to each variant by name needs its entry.
	Inline bool
	// Raw marks a body that is bytes, not JSON.
	Raw bool
	// InText marks the fields of a request's path, query, headers or cookies.
	InText bool
	// TakesFiles marks a request's body that has files if it is sent as multipart.
	TakesFiles bool

	order, low int // for finding cycles; order is 0 once the entry is listed
}

// A Catalog is the named types and the operations of an API.
type Catalog struct {
	// Entries come after what they refer to, except within a cycle.
	Entries    []*Entry
	Operations []*Operation
	// Error is the body of an error answer. It is nil for an API that has only
	// the error answers that its actions declare.
	Error *Entry
	// Errors has the raised errors with fields of their own, each once.
	Errors []*NamedError

	api     *model.API
	usage   *usage
	entries map[directed]*Entry
	names   namer
	open    []*Entry // entries whose cycle is not yet complete
}

// New returns the catalog of an API.
func New(api *model.API) *Catalog {
	c := &Catalog{api: api, usage: usageOf(api), entries: map[directed]*Entry{}, names: newNamer(api)}
	for _, action := range api.Actions {
		c.Operations = append(c.Operations, c.operation(action))
	}
	c.names.nameTypes(api)
	c.listNamedTypes()
	if !api.OnlyDeclaredErrors {
		c.listErrors()
	}
	for _, operation := range c.Operations {
		c.descendParts(operation.Parts)
		operation.Responses = c.responses(operation)
	}
	return c
}

// Declares reports whether an entry or a part has this name.
func (c *Catalog) Declares(name string) bool { return c.names.given[name] }

// IsProblem reports whether an entry is the standard error answer.
func (c *Catalog) IsProblem(entry *Entry) bool { return entry == c.Error && !c.api.CustomErrors }

func (c *Catalog) listNamedTypes() {
	for _, named := range c.api.Types {
		for _, direction := range []model.Direction{model.Output, model.Input} {
			if c.usage.has(named.Type, direction) {
				c.visit(named.Type, direction, c.names.of(named), false)
			}
		}
	}
}

func (c *Catalog) descendParts(parts []Part) {
	for _, part := range parts {
		c.descend(part.Type, part.Entry, part.Name)
	}
}

// key gives a type that is the same both ways one entry for both.
func (c *Catalog) key(t *model.Type, direction model.Direction) directed {
	if c.usage.differs(t) {
		return directed{t, direction}
	}
	return directed{t, model.Output}
}

// Named returns the entry that a reference leads to.
func (c *Catalog) Named(reference *model.Type, direction model.Direction) *Entry {
	return c.entries[c.key(reference.Target.Type, direction)]
}

// Variant returns the entry of a discriminated union's variant, with its tag.
func (c *Catalog) Variant(variant *model.Variant, direction model.Direction) *Entry {
	if variant.Tagged.Kind == model.Reference {
		return c.Named(variant.Tagged, direction)
	}
	return c.entries[c.key(variant.Tagged, direction)]
}

// NamedVariant returns the entry by which a variant is referred to, or nil if it
// is written out inside its union.
func (c *Catalog) NamedVariant(variant *model.Variant, direction model.Direction) *Entry {
	if variant.Tagged == nil || c.Variant(variant, direction).Inline {
		return nil
	}
	return c.Variant(variant, direction)
}

// visit lists an entry after those that it refers to, and finds the cycles among
// them by Tarjan's method: order is the step at which an entry was reached, and
// low the earliest open entry that it leads to. An entry that leads to nothing
// earlier than itself closes a cycle, of all the entries opened since.
func (c *Catalog) visit(t *model.Type, direction model.Direction, name string, inline bool) *Entry {
	key := c.key(t, direction)
	if known := c.entries[key]; known != nil {
		return known
	}
	component := cmp.Or(c.names.exact[t], name)
	if key.direction == model.Input && c.usage.has(t, model.Output) {
		name = c.names.claim(name + "Input")
		component = name
	}
	step := len(c.entries) + 1
	entry := &Entry{Name: name, Component: component, Type: t, Direction: key.direction, Inline: inline, order: step, low: step}
	c.entries[key] = entry
	start := len(c.open)
	c.open = append(c.open, entry)
	c.descend(t, entry, name)
	c.Entries = append(c.Entries, entry)
	if entry.low == entry.order {
		c.closeCycle(start)
	}
	return entry
}

func (c *Catalog) closeCycle(start int) {
	members := c.open[start:]
	for _, member := range members {
		member.Recursive = member.Recursive || len(members) > 1
		member.order = 0
	}
	c.open = c.open[:start]
}

// descend visits the entries that t refers to. The stem names variants.
func (c *Catalog) descend(t *model.Type, from *Entry, stem string) {
	reach := func(entry *Entry) {
		if entry.order != 0 {
			from.low, from.Recursive = min(from.low, entry.low), true
		}
	}
	if t.Target != nil {
		reach(c.visit(t.Target.Type, from.Direction, c.names.of(t.Target), false))
	}
	for _, field := range t.FieldsFor(from.Direction) {
		c.descend(field.Type, from, stem+identifier(field.Name))
	}
	if t.Of != nil {
		c.descend(t.Of, from, stem)
	}
	for _, variant := range t.Variants {
		if tagged := variant.Tagged; tagged == nil || tagged.Kind == model.Reference {
			c.descend(variant.Type, from, stem)
		} else {
			reach(c.visit(tagged, from.Direction, c.names.variant(tagged, stem, variant.Tag), variant.Type.Kind != model.Reference))
		}
	}
}
