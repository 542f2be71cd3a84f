package fromopenapi

import (
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// settleTypes does what has to look through references, and so must wait until
// every definition is built.
func (c *converter) settleTypes() {
	state := map[*decl.Definition]visit{}
	for _, definition := range c.definitions.all {
		c.cutCircles(reference(definition), state)
	}
	c.makeFinite()
	types := c.allTypes()
	c.spendOnExpansion(types)
	for _, t := range types {
		if t.Unique {
			c.checkUnique(t)
		}
		for _, value := range []*node{t.Default, t.Example} {
			if value != nil && c.err == nil {
				*value = *c.withoutUndeclaredKeys(value, t)
			}
		}
	}
	c.relaxOneOfs(types)
}

// allTypes returns every type that is written in the API.
func (c *converter) allTypes() []*decl.Type {
	var types []*decl.Type
	for _, definition := range c.definitions.all {
		types = append(types, definition.Type)
	}
	for _, contract := range c.api.Contracts {
		for _, action := range contract.Actions {
			for _, block := range append([]*decl.Block{action.Input}, action.AllAnswers()...) {
				if block != nil {
					types = append(types, block.Object)
				}
			}
		}
	}
	for i := 0; i < len(types); i++ {
		types = append(types, childrenOf(types[i])...)
	}
	return types
}

func childrenOf(t *decl.Type) []*decl.Type {
	children := slices.Clone(t.Variants)
	for _, field := range t.Fields {
		children = append(children, field.Type)
	}
	if t.Of != nil {
		children = append(children, t.Of)
	}
	return children
}

type visit uint8

const (
	unvisited visit = iota
	visiting
	visited
)

// cutCircles lets anything through where references and variants alone lead back
// to a definition, since such a schema never gets to look at the value.
func (c *converter) cutCircles(t *decl.Type, state map[*decl.Definition]visit) {
	for _, variant := range t.Variants {
		c.cutCircles(variant, state)
	}
	if t.Kind != model.Reference {
		return
	}
	switch target := c.definitions.byName[t.To]; state[target] {
	case unvisited:
		state[target] = visiting
		c.cutCircles(target.Type, state)
		state[target] = visited
	case visiting:
		t.Kind, t.To = model.Unknown, ""
		c.loosened(t, c.definitions.places[target], "the schema is one of its own variants, so any value is let through")
	case visited:
	}
}

// makeFinite finds definitions whose every value would have to contain another,
// as when a node requires its parent, and lets each such chain end.
func (c *converter) makeFinite() {
	isFinite := map[string]bool{}
	for _, definition := range c.definitions.all {
		c.findFinite(definition, isFinite)
	}
	pending := slices.Clone(c.definitions.all)
	for len(pending) > 0 && c.spend(len(pending)/8) {
		before := len(pending)
		pending = slices.DeleteFunc(pending, func(d *decl.Definition) bool {
			isFinite[d.Name] = endlessPart(d.Type, isFinite) == nil
			return isFinite[d.Name]
		})
		if len(pending) == before {
			c.endChain(pending[0].Type, isFinite)
		}
	}
}

// findFinite settles, in one walk, the definitions that are in no circle.
func (c *converter) findFinite(definition *decl.Definition, isFinite map[string]bool) {
	if _, isSeen := isFinite[definition.Name]; isSeen {
		return
	}
	isFinite[definition.Name] = false
	for types := []*decl.Type{definition.Type}; len(types) > 0; types = types[1:] {
		types = append(types, childrenOf(types[0])...)
		if types[0].Kind == model.Reference {
			c.findFinite(c.definitions.byName[types[0].To], isFinite)
		}
	}
	isFinite[definition.Name] = endlessPart(definition.Type, isFinite) == nil
}

// endlessPart returns the part that every value of t needs and that is not known
// to be finite: a child, t itself if it is such a reference, or else nil.
func endlessPart(t *decl.Type, isFinite map[string]bool) *decl.Type {
	isEndless := func(part *decl.Type) bool { return endlessPart(part, isFinite) != nil }
	switch {
	case t.Nullable:
	case t.Kind == model.Reference && !isFinite[t.To]:
		return t
	case t.Kind == model.Array && t.Min != nil && isEndless(t.Of):
		return t.Of
	case t.Kind == model.Union && !slices.ContainsFunc(t.Variants, func(v *decl.Type) bool { return !isEndless(v) }):
		return t.Variants[0]
	}
	for _, field := range t.Fields {
		if !t.Nullable && !field.Type.Optional && isEndless(field.Type) {
			return field.Type
		}
	}
	return nil
}

// endChain follows endless parts until they repeat, and relaxes the last step of
// that circle that needs a value.
func (c *converter) endChain(t *decl.Type, isFinite map[string]bool) {
	var holder, held *decl.Type
	var last *decl.Definition
	for isSeen := (map[*decl.Type]bool{}); !isSeen[t] && c.spend(1); {
		isSeen[t] = true
		part := endlessPart(t, isFinite)
		switch t.Kind {
		case model.Reference:
			last = c.definitions.byName[t.To]
			part = last.Type
		case model.Object, model.Array:
			holder, held = t, part
		default:
		}
		t = part
	}
	switch {
	case c.err != nil:
	case holder.Kind == model.Array:
		holder.Min = nil
		c.loosened(holder, c.definitions.places[last], "every value would have to contain another without end; an empty array is let through")
	default:
		held.Optional = true
		c.loosened(holder, c.origins[held], "every value would have to contain another without end; the property is taken as optional")
	}
}

// anyBase reports whether test holds for what t refers to or, in a union, for
// some variant.
func (c *converter) anyBase(t *decl.Type, test func(*decl.Type) bool) bool {
	isSeen := map[*decl.Type]bool{}
	for types := []*decl.Type{t}; len(types) > 0 && c.spend(1); types = types[1:] {
		base := c.definitions.base(types[0])
		switch {
		case isSeen[base]:
		case base.Kind == model.Union:
			types = append(types, base.Variants...)
		case test(base):
			return true
		}
		isSeen[base] = true
	}
	return false
}

func (c *converter) isScalar(t *decl.Type) bool {
	return !c.anyBase(t, func(base *decl.Type) bool { return !base.Kind.IsScalar() })
}

func (c *converter) checkUnique(array *decl.Type) {
	items := c.definitions.base(array.Of)
	count := len(items.Enum)
	if items.Kind == model.Boolean || items.Kind == model.Literal {
		count = map[model.Kind]int{model.Boolean: 2, model.Literal: 1}[items.Kind]
	}
	least, _ := array.Lengths()
	switch {
	case !c.isScalar(array.Of):
		array.Unique = false
		c.loosened(array, c.origins[array], `"uniqueItems" is enforced only for items that are strings, numbers or booleans`)
	case count > 0 && count < least:
		array.Unique = false
		c.loosened(array, c.origins[array], `the items have too few values for "minItems" and "uniqueItems"; the latter is not enforced`)
	}
}

// relaxOneOfs makes an anyOf of each oneOf that has a loose type inside it. A valid
// value could fit two of its variants, and be refused for that.
func (c *converter) relaxOneOfs(types []*decl.Type) {
	users := map[*decl.Type][]*decl.Type{}
	var loose []*decl.Type
	for _, t := range types {
		for _, child := range childrenOf(t) {
			users[child] = append(users[child], t)
		}
		if t.Kind == model.Reference {
			target := c.definitions.byName[t.To].Type
			users[target] = append(users[target], t)
		}
		if c.loose[t] {
			loose = append(loose, t)
		}
	}
	for ; len(loose) > 0; loose = loose[1:] {
		for _, user := range users[loose[0]] {
			if user.Exclusive {
				user.Exclusive = false
				c.note(c.origins[user], "a variant is not enforced in full, so a value that fits several is let through")
			}
			if !c.loose[user] {
				c.loose[user] = true
				loose = append(loose, user)
			}
		}
	}
}
