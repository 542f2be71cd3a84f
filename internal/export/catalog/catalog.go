// Package catalog decides which types an export has, in what order, and under
// which names. Every exporter reads it, so they all agree.
package catalog

import (
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// An Entry is a type with a name of its own in exports.
type Entry struct {
	Name      string
	Type      *model.Type
	Direction model.Direction
	// Recursive says that the type leads back to itself.
	Recursive bool
	// Inline marks a variant that was written inside its union. Only an export
	// that must refer to each variant by name needs its entry.
	Inline bool
	// Raw marks a body that is bytes, not JSON.
	Raw bool

	order, low int // for finding cycles; order is 0 once the entry is listed
}

// An Operation is an action with an entry for each part that it has.
type Operation struct {
	*model.Action
	Name  string
	Parts []Part
}

// A Part is one place of a request or an answer.
type Part struct {
	Role string // Path, Query, Headers, Cookies, Body, Output or OutputHeaders
	*Entry
}

// Part returns the entry with a role, or nil.
func (o *Operation) Part(role string) *Entry {
	if i := slices.IndexFunc(o.Parts, func(p Part) bool { return p.Role == role }); i >= 0 {
		return o.Parts[i].Entry
	}
	return nil
}

// A Catalog is the named types and the operations of an API.
type Catalog struct {
	// Entries come after what they refer to, except within a cycle.
	Entries    []*Entry
	Operations []*Operation
	Error      *Entry // the body of an error answer

	differs map[*model.Type]bool
	used    map[entryKey]bool
	entries map[entryKey]*Entry
	names   namer
	open    []*Entry // entries whose cycle is not yet complete
}

type entryKey struct {
	typ       *model.Type
	direction model.Direction
}

// New returns the catalog of an API.
func New(api *model.API) *Catalog {
	c := &Catalog{differs: differing(api), used: map[entryKey]bool{}, entries: map[entryKey]*Entry{}, names: newNamer()}
	for _, action := range api.Actions {
		c.Operations = append(c.Operations, c.operation(action))
		c.markUsed(action.Input.Object, model.Input)
		c.markUsed(action.Success().Object, model.Output)
	}
	c.markUsed(api.ErrorBody, model.Output)
	for _, named := range api.Types {
		if !c.used[entryKey{named.Type, model.Input}] {
			c.markUsed(named.Type, model.Output)
		}
	}
	c.names.nameTypes(api)

	for _, named := range api.Types {
		for _, direction := range []model.Direction{model.Output, model.Input} {
			if c.used[entryKey{named.Type, direction}] {
				c.visit(named.Type, direction, c.names.of(named), false)
			}
		}
	}
	if api.ErrorBody.Kind == model.Reference {
		c.Error = c.visit(api.ErrorBody.Target.Type, model.Output, c.names.of(api.ErrorBody.Target), false)
	} else {
		c.Error = c.visit(api.ErrorBody, model.Output, c.names.claim("ErrorBody"), false)
	}
	for _, operation := range c.Operations {
		for _, part := range operation.Parts {
			c.descend(part.Type, part.Entry, part.Name)
		}
	}
	return c
}

func (c *Catalog) operation(action *model.Action) *Operation {
	object := func(fields []*model.Field, open bool) *model.Type {
		if len(fields) == 0 {
			return nil
		}
		return &model.Type{Kind: model.Object, Fields: fields, IgnoreUnknown: open}
	}
	in, out := action.Input, action.Success()
	parts := []Part{
		{"Path", &Entry{Type: object(action.PathFields(), false)}},
		{"Query", &Entry{Type: object(in.FieldsIn(model.Query), in.Object.IgnoreUnknown)}},
		{"Headers", &Entry{Type: object(in.FieldsIn(model.Header), true)}},
		{"Cookies", &Entry{Type: object(in.FieldsIn(model.Cookie), true)}},
		{"Body", &Entry{Type: in.Body, Raw: in.IsRaw()}},
		{"Output", &Entry{Type: out.Body, Direction: model.Output, Raw: out.IsRaw()}},
		{"OutputHeaders", &Entry{Type: object(out.FieldsIn(model.Header), true), Direction: model.Output}},
	}
	o := &Operation{Action: action, Name: c.names.operation(action)}
	o.Parts = slices.DeleteFunc(parts, func(p Part) bool { return p.Type == nil })
	for _, part := range o.Parts {
		part.Name = c.names.claim(o.Name + part.Role)
	}
	return o
}

// differing returns the types of definitions and variants that are not the same
// in both directions, because a default is somewhere in them.
func differing(api *model.API) map[*model.Type]bool {
	differs := map[*model.Type]bool{}
	for changed := true; changed; {
		changed = false
		for _, named := range api.Types {
			if !differs[named.Type] && hasDefault(named.Type, differs) {
				differs[named.Type], changed = true, true
			}
		}
	}
	return differs
}

func hasDefault(t *model.Type, known map[*model.Type]bool) bool {
	return t.DefaultOnNull || t.Target != nil && known[t.Target.Type] ||
		slices.ContainsFunc(t.Fields, func(f *model.Field) bool { return f.Type.Default != nil }) ||
		slices.ContainsFunc(t.Children(), func(child *model.Type) bool { return hasDefault(child, known) })
}

func (c *Catalog) markUsed(t *model.Type, direction model.Direction) {
	if c.used[entryKey{t, direction}] {
		return
	}
	c.used[entryKey{t, direction}] = true
	for _, child := range t.Children() {
		c.markUsed(child, direction)
	}
	for _, variant := range t.Variants {
		c.markUsed(variant.Value(), direction)
	}
	if t.Target != nil {
		c.markUsed(t.Target.Type, direction)
	}
}

// key gives a type that is the same both ways one entry for both.
func (c *Catalog) key(t *model.Type, direction model.Direction) entryKey {
	differs, known := c.differs[t]
	if !known {
		differs = hasDefault(t, c.differs)
		c.differs[t] = differs
	}
	if !differs {
		return entryKey{t, model.Output}
	}
	return entryKey{t, direction}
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
// them by Tarjan's method.
func (c *Catalog) visit(t *model.Type, direction model.Direction, name string, inline bool) *Entry {
	key := c.key(t, direction)
	if known := c.entries[key]; known != nil {
		return known
	}
	if key.direction == model.Input && c.used[entryKey{t, model.Output}] {
		name = c.names.claim(name + "Input")
	}
	entry := &Entry{Name: name, Type: t, Direction: key.direction, Inline: inline, order: len(c.entries) + 1, low: len(c.entries) + 1}
	c.entries[key] = entry
	start := len(c.open)
	c.open = append(c.open, entry)
	c.descend(t, entry, name)
	c.Entries = append(c.Entries, entry)
	if entry.low == entry.order {
		for _, member := range c.open[start:] {
			member.Recursive, member.order = member.Recursive || len(c.open) > start+1, 0
		}
		c.open = c.open[:start]
	}
	return entry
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
	for _, field := range t.Fields {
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
