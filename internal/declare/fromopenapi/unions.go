package fromopenapi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

// A variant is a conjunction in which one choice has been made.
type variant struct {
	*conjunction
	target *schema // what the variant's own $ref names, or nil
	name   string
}

// union makes the first open choice in every way. Each variant has all the rules
// that stand beside the choice, and any further choices.
func (c *converter) union(j *conjunction, name string) *decl.Type {
	open := j.choices[0]
	variants := c.variants(j, open, name)
	if len(variants) == 0 {
		return c.noValue(j)
	}
	if tagged := c.discriminated(j, open, variants); tagged != nil {
		return tagged
	}
	var types []*decl.Type
	var seen kinds
	overlaps := false
	for _, v := range variants {
		types = append(types, c.typeWithoutNull(v.conjunction, v.name))
		overlaps = overlaps || seen.has(v.kinds)
		seen |= v.kinds
	}
	t := c.unionOf(types)
	if open.isExclusive && overlaps {
		t.Exclusive, c.origins[t] = true, open.variants
	}
	return t
}

// variants leaves out those that take no value but null.
func (c *converter) variants(j *conjunction, open choice, name string) []variant {
	var variants []variant
	for i, declared := range open.variants.Items {
		if c.err != nil {
			return nil
		}
		v := variant{c.withVariant(j, declared), c.target(c.inspect(declared)), name + "Variant" + strconv.Itoa(i+1)}
		if v.target != nil {
			v.name = nameWithin(name, v.target.name)
		}
		if v.kinds != 0 {
			variants = append(variants, v)
		}
	}
	if len(variants) == 1 {
		variants[0].name = name
	}
	return variants
}

// discriminated returns nil unless every variant is an object with tags of its
// own. A plain union then gives the verdicts that the schemas do.
func (c *converter) discriminated(j *conjunction, open choice, variants []variant) *decl.Type {
	discriminator := cmp.Or(open.holder.get("discriminator"), j.first("discriminator"))
	key := cmp.Or(textOf(discriminator.Get("propertyName")), textOf(discriminator))
	if key == "" {
		return nil
	}
	tags, isTaken := make([][]string, len(variants)), map[string]bool{}
	for i, v := range variants {
		hasFields := len(membersOf(v.first("properties")))+len(itemsOf(v.first("required"))) > 0
		if v.shaped() != objects || len(v.choices) > 0 || v.values != nil || !hasFields {
			return nil
		}
		tags[i] = c.tagsOf(v, key, discriminator.Get("mapping"))
		if len(tags[i]) == 0 || slices.ContainsFunc(tags[i], func(tag string) bool { return isTaken[tag] }) {
			return nil
		}
		for _, tag := range tags[i] {
			isTaken[tag] = true
		}
	}
	t := &decl.Type{Kind: model.Union, Discriminator: key}
	for i, v := range variants {
		for _, tag := range tags[i] {
			object := c.shapedType(v.conjunction, objects, v.name)
			object.Tag = &tag
			t.Variants = append(t.Variants, object)
			c.spend(len(t.Variants) / 32)
		}
	}
	return t
}

// tagsOf returns the values of the discriminator that pick a variant: those of
// the mapping, else the variant's name, else what its own property lists.
func (c *converter) tagsOf(v variant, key string, mapping *node) []string {
	own := c.conjoin(v.property(key)...)
	if !own.kinds.has(texts) || len(own.choices) > 0 || own.hasAny("pattern", "minLength", "maxLength", "format") {
		return nil
	}
	if len(own.roots) == 0 && slices.ContainsFunc(otherKeys(v.conjunction), func(n *node) bool { return n.Members != nil }) {
		return nil // the tag would have to fit the schema of the other keys
	}
	var listed []string
	for _, value := range own.values {
		if kindOf(value) == texts {
			listed = append(listed, value.Text)
		}
	}
	tags := c.mappedTo(v, mapping)
	if len(tags) == 0 && v.target != nil {
		tags = []string{v.target.name}
	}
	if listed == nil {
		return tags
	}
	c.spend(len(tags) * len(listed) / 32)
	tags = slices.DeleteFunc(tags, func(tag string) bool { return !slices.Contains(listed, tag) })
	if len(tags) == 0 {
		return listed
	}
	return tags
}

// mappedTo returns the keys of a mapping that name a variant, by $ref or by name.
func (c *converter) mappedTo(v variant, mapping *node) []string {
	if v.target == nil || !c.spend(len(membersOf(mapping))/8) {
		return nil
	}
	ref := textOf(v.at().Get("$ref"))
	var tags []string
	for _, entry := range membersOf(mapping) {
		named := entry.Value.Text
		if named == v.target.name || strings.TrimPrefix(named, "./") == strings.TrimPrefix(ref, "./") || named == "#/components/schemas/"+v.target.name {
			tags = append(tags, entry.Key)
		}
	}
	return tags
}
