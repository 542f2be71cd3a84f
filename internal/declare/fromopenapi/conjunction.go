package fromopenapi

import (
	"encoding/binary"
	"slices"
)

// A conjunction is all the schemas that one value must fit: some roots, and what
// they reach through $ref and allOf.
type conjunction struct {
	roots   []*node
	members []*schema // each once, outer ones first
	ruled   []*schema // the members with rules, an allOf's parts before its own
	targets []*schema // the members that a $ref leads to
	choices []choice  // those that no member has made yet

	kinds  kinds   // what every member allows, apart from null
	values []*node // what every enum has, or nil if there is none
	// own is where the members start that describe this value. Those before it
	// describe the union of which it is a variant.
	own int
}

// A choice is a oneOf or an anyOf.
type choice struct {
	variants    *node
	holder      *schema
	isExclusive bool
}

func choicesOf(s *schema) []choice {
	var choices []choice
	for _, keyword := range []string{"oneOf", "anyOf"} {
		if variants := s.get(keyword); len(itemsOf(variants)) > 0 {
			choices = append(choices, choice{variants, s, keyword == "oneOf"})
		}
	}
	return choices
}

func (c *converter) conjoin(roots ...*node) *conjunction {
	j := &conjunction{roots: roots, kinds: anyValue}
	for _, root := range roots {
		c.include(j, c.inspect(root))
	}
	for _, member := range j.members {
		j.kinds &= member.kinds
		j.choices = append(j.choices, choicesOf(member)...)
		c.narrowValues(j, member.values)
	}
	j.choices = slices.DeleteFunc(j.choices, func(ch choice) bool { return c.isMade(ch, j) })
	if j.values != nil {
		j.values = slices.DeleteFunc(j.values, func(v *node) bool { return !j.kinds.has(kindOf(v)) })
		j.kinds = kindsOf(j.values)
	}
	return j
}

// alone returns the conjunction that has one schema as its root.
func (c *converter) alone(s *schema) *conjunction {
	if c.conjoined[s] == nil {
		c.conjoined[s] = c.conjoin(s.node)
	}
	return c.conjoined[s]
}

// withVariant returns the conjunction in which one of j's choices is made.
func (c *converter) withVariant(j *conjunction, variant *node) *conjunction {
	chosen := c.conjoin(append(slices.Clip(j.roots), variant)...)
	chosen.own = min(len(j.members), len(chosen.members))
	return chosen
}

func (c *converter) include(j *conjunction, s *schema) {
	if !c.spend(1+len(j.members)/32) || slices.Contains(j.members, s) {
		return
	}
	j.members = append(j.members, s)
	if target := c.target(s); target != nil {
		j.targets = append(j.targets, target)
		c.include(j, target)
	}
	for _, part := range itemsOf(s.get("allOf")) {
		c.include(j, c.inspect(part))
	}
	if s.hasRules() {
		j.ruled = append(j.ruled, s)
	}
}

func (c *converter) narrowValues(j *conjunction, values []*node) {
	for _, v := range values {
		c.spendOnValue(v)
	}
	switch {
	case values == nil || c.err != nil:
	case j.values == nil:
		j.values = slices.Clone(values)
	default:
		allowed := map[string]bool{}
		for _, v := range values {
			allowed[identity(v)] = true
		}
		j.values = slices.DeleteFunc(j.values, func(v *node) bool { return !allowed[identity(v)] })
	}
}

// isMade reports whether one of a choice's variants is a member already. That is
// so once the variant has been picked, and for a subtype whose parent lists it.
func (c *converter) isMade(ch choice, j *conjunction) bool {
	if !c.spend(len(ch.variants.Items) * (1 + len(j.members)/32) / 8) {
		return true
	}
	return slices.ContainsFunc(ch.variants.Items, func(n *node) bool {
		variant := c.inspect(n)
		if slices.Contains(j.members, variant) {
			return true
		}
		subtype := c.target(variant)
		return slices.Contains(j.members, subtype) && c.extends(subtype, ch.holder)
	})
}

// extends reports whether a schema reaches another through $ref and allOf.
func (c *converter) extends(s, parent *schema) bool {
	var reached conjunction
	c.include(&reached, s)
	return slices.Contains(reached.members, parent)
}

// shaped returns the kinds that the conjunction is about. Without a type they can
// be fewer than it allows: "properties" lets any string through.
func (j *conjunction) shaped() kinds {
	var about kinds
	for _, member := range j.ruled {
		about |= member.about
	}
	if j.kinds != anyValue || j.values != nil || len(j.choices) > 0 || about == 0 {
		return j.kinds
	}
	return about
}

// key is the same for conjunctions that give the same type for some kinds.
func (j *conjunction) key(of kinds) string {
	var ids []int
	for _, member := range j.ruled {
		ids = append(ids, 3*member.id)
	}
	for _, ch := range j.choices {
		id := 3*ch.holder.id + 1
		if ch.isExclusive {
			id++
		}
		ids = append(ids, id)
	}
	slices.Sort(ids)
	key := []byte{byte(of)}
	for _, id := range ids {
		key = binary.AppendUvarint(key, uint64(id))
	}
	return string(key)
}

// all returns a keyword's value in each member that has it.
func (j *conjunction) all(keyword string) []*node {
	var values []*node
	for _, member := range j.members {
		if value := member.get(keyword); value != nil {
			values = append(values, value)
		}
	}
	return values
}

// first returns a keyword's value in the outermost member that has it, or nil.
func (j *conjunction) first(keyword string) *node { return firstOf(j.members, keyword) }

func firstOf(schemas []*schema, keyword string) *node {
	for _, s := range schemas {
		if value := s.get(keyword); value != nil {
			return value
		}
	}
	return nil
}

func (j *conjunction) hasAny(keywords ...string) bool {
	return slices.ContainsFunc(keywords, func(keyword string) bool { return j.first(keyword) != nil })
}

// is reports whether any member sets a flag.
func (j *conjunction) is(flag string) bool { return slices.ContainsFunc(j.all(flag), isTrue) }

// property returns the schemas that the members have for one property.
func (j *conjunction) property(name string) []*node {
	var schemas []*node
	for _, properties := range j.all("properties") {
		if declared := properties.Get(name); declared != nil {
			schemas = append(schemas, declared)
		}
	}
	return schemas
}

// at returns the place for a note on the conjunction as a whole.
func (j *conjunction) at() *node {
	if len(j.roots) == 0 {
		return nil
	}
	return j.roots[len(j.roots)-1]
}
