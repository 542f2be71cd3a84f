package fromopenapi

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// definitions are the API's named types. A definition never takes null and has no
// default: in OpenAPI both depend on the use, so they are put on references.
type definitions struct {
	all      []*decl.Definition
	byName   map[string]*decl.Definition
	ofSchema map[*schema]*decl.Definition
	ofKey    map[string]*decl.Definition // for conjunctions that are no one schema
	places   map[*decl.Definition]*node
	numbers  map[string]int // the last that was added to each name
	nesting  int            // types that are being built
}

func newDefinitions() definitions {
	return definitions{
		byName: map[string]*decl.Definition{}, ofSchema: map[*schema]*decl.Definition{},
		ofKey: map[string]*decl.Definition{}, numbers: map[string]int{}, places: map[*decl.Definition]*node{},
	}
}

// add returns a definition that has no type yet, under a name of its own.
func (d *definitions) add(name string, at *node) *decl.Definition {
	stem := cmp.Or(clipped(name), "Type")
	name = stem
	for d.byName[name] != nil {
		d.numbers[stem]++
		name = stem + strconv.Itoa(d.numbers[stem]+1)
	}
	definition := &decl.Definition{Name: name}
	d.all = append(d.all, definition)
	d.byName[name], d.places[definition] = definition, at
	return definition
}

// base follows references. It must not be called while definitions are being built.
func (d *definitions) base(t *decl.Type) *decl.Type {
	for steps := 0; t.Kind == model.Reference && steps < maxNesting; steps++ {
		t = d.byName[t.To].Type
	}
	return t
}

// maxNesting limits how deeply schemas may lead to further ones.
const maxNesting = 5000

var errNestsTooDeeply = fmt.Errorf("the document is too deep: the limit is %d schemas that lead from one to the next", maxNesting)

// components defines every named schema, in the document's order.
func (c *converter) components() {
	listed := c.document.Root.Get("components").Get("schemas")
	if c.dialect == swagger2 {
		listed = c.document.Root.Get("definitions")
	}
	var schemas []*schema
	for _, member := range membersOf(listed) {
		s := c.inspect(member.Value)
		if c.definitions.ofSchema[s] != nil { // a YAML alias of an earlier one
			continue
		}
		s.name = member.Key
		c.definitions.ofSchema[s] = c.definitions.add(member.Key, s.node)
		schemas = append(schemas, s)
	}
	// A component that only names a file lends its name to what is in the file.
	for _, s := range schemas {
		target := c.target(s)
		if target != nil && len(s.keywords.Members) == 0 && c.definitions.ofSchema[target] == nil {
			c.definitions.ofSchema[target] = c.definitions.ofSchema[s]
		}
	}
	for _, s := range schemas {
		c.definitionOf(s)
	}
}

// definitionOf returns the definition of a schema that has a name.
func (c *converter) definitionOf(s *schema) *decl.Definition {
	if c.definitions.ofSchema[s] == nil {
		c.definitions.ofSchema[s] = c.definitions.add(s.name, s.node)
	}
	definition := c.definitions.ofSchema[s]
	if definition.Type != nil {
		return definition
	}
	definition.Type = unknown() // until it is built, for the references to itself
	j := c.alone(s)
	key := j.key(j.shaped())
	isOriginal := func(other *schema) bool {
		return c.definitions.ofSchema[other] != definition && c.hasKey(other, key) && !slices.Contains(c.alone(other).members, s)
	}
	if i := slices.IndexFunc(j.targets, isOriginal); i >= 0 {
		definition.Type = c.referenceTo(j.targets[i], j)
		return definition
	}
	definition.Type = c.described(c.build(j, j.shaped(), definition.Name), j, j.members)
	if discriminator := s.get("discriminator"); discriminator != nil && len(j.choices) == 0 {
		c.note(discriminator, "a discriminator without oneOf or anyOf picks nothing, so the fields of subtypes are not checked")
	}
	return definition
}

func (c *converter) hasKey(s *schema, key string) bool {
	j := c.alone(s)
	return c.spend(1+len(j.members)/8) && j.key(j.shaped()) == key
}

func unknown() *decl.Type { return &decl.Type{Kind: model.Unknown} }

func reference(to *decl.Definition) *decl.Type {
	return &decl.Type{Kind: model.Reference, To: to.Name}
}

// typeOf returns the type of the values that fit all of some schemas. The name is
// for any definition that has to be made up.
func (c *converter) typeOf(name string, schemas ...*node) *decl.Type {
	return c.typeWithNull(c.conjoin(schemas...), name)
}

func (c *converter) typeWithNull(j *conjunction, name string) *decl.Type {
	t := c.typeWithoutNull(j, name)
	t.Nullable = t.Kind != model.Unknown && c.allTakeNull(j)
	return t
}

func (c *converter) allTakeNull(j *conjunction) bool {
	return !slices.ContainsFunc(j.roots, func(root *node) bool { return !c.takesNull(c.inspect(root), 0) })
}

// isImpossible reports whether no value at all fits.
func (c *converter) isImpossible(j *conjunction) bool { return j.kinds == 0 && !c.allTakeNull(j) }

func (c *converter) typeWithoutNull(j *conjunction, name string) *decl.Type {
	shaped := j.shaped()
	t := c.shapedType(j, shaped, name)
	if shaped == j.kinds {
		return t
	}
	union := &decl.Type{Kind: model.Union, Doc: t.Doc, Variants: []*decl.Type{t, c.anyOfKinds(j.kinds &^ shaped)}}
	t.Doc = model.Doc{}
	return union
}

// anyOfKinds returns the type of all the values of some kinds.
func (c *converter) anyOfKinds(allowed kinds) *decl.Type {
	name := map[kinds]string{objects: "NonObject", arrays: "NonArray", texts: "NonString", numbers: "NonNumber"}[anyValue&^allowed]
	return c.madeUp(c.conjoin(), allowed, cmp.Or(name, "OtherValue"))
}

// shapedType returns the type of a conjunction's values of some kinds. That is a
// reference where a $ref is involved, which also ends every recursion.
func (c *converter) shapedType(j *conjunction, of kinds, name string) *decl.Type {
	key := j.key(of)
	if i := slices.IndexFunc(j.targets, func(s *schema) bool { return c.hasKey(s, key) }); i >= 0 {
		return c.referenceTo(j.targets[i], j)
	}
	hasParts := len(j.choices) > 0 || of.has(objects|arrays) && len(j.ruled) > 0
	if len(j.targets) > 0 && hasParts {
		return c.described(c.madeUp(j, of, name), j, j.members[j.own:])
	}
	return c.described(c.build(j, of, name), j, j.members[j.own:])
}

func (c *converter) referenceTo(target *schema, j *conjunction) *decl.Type {
	c.spend(costOfType + len(j.members)*len(j.members)/32)
	inherited := c.alone(target).members
	own := slices.DeleteFunc(slices.Clone(j.members[j.own:]), func(s *schema) bool { return slices.Contains(inherited, s) })
	return c.described(reference(c.definitionOf(target)), j, own)
}

// madeUp returns a reference to the definition of a conjunction that is no one schema.
func (c *converter) madeUp(j *conjunction, of kinds, name string) *decl.Type {
	c.spend(costOfType)
	key := j.key(of)
	if c.definitions.ofKey[key] == nil {
		definition := c.definitions.add(name, j.at())
		c.definitions.ofKey[key], definition.Type = definition, unknown()
		definition.Type = c.build(j, of, definition.Name)
	}
	return reference(c.definitions.ofKey[key])
}

// described gives a type the documentation of some of a conjunction's members.
func (c *converter) described(t *decl.Type, j *conjunction, members []*schema) *decl.Type {
	t.Description = cmp.Or(textOf(firstOf(members, "description")), t.Description)
	t.Deprecated = t.Deprecated || len(members) > 0 && members[0].is("deprecated")
	c.spendOnText(t.Description)
	for i, member := range members {
		// The example of one part of an allOf need not fit the whole.
		isWhole := i == 0 || !member.hasRules() && member.name == "" || len(j.ruled) == 1 && len(j.choices) == 0
		example := exampleOf(member)
		if example != nil && isWhole {
			c.setExample(t, example)
			break
		}
	}
	if slices.ContainsFunc(j.members, func(s *schema) bool { return s.isLoose }) {
		c.loose[t] = true
	}
	return t
}

// exampleOf leaves out null, which shows nothing.
func exampleOf(s *schema) *node {
	example := s.get("example")
	if examples := itemsOf(s.get("examples")); len(examples) > 0 {
		example = examples[0]
	}
	if example != nil && example.Kind == jsonscan.Null {
		return nil
	}
	return example
}

// build writes out the type of a conjunction's values of some kinds.
func (c *converter) build(j *conjunction, of kinds, name string) *decl.Type {
	c.definitions.nesting++
	defer func() { c.definitions.nesting-- }()
	if c.definitions.nesting > maxNesting {
		c.refuse(errNestsTooDeeply)
	}
	switch {
	case !c.spend(costOfType):
		return unknown()
	case of == 0:
		return c.noValue(j)
	case len(j.choices) > 0:
		return c.union(j, name)
	case j.values != nil:
		return c.enumeration(j)
	case of == anyValue && len(j.ruled) == 0:
		return unknown()
	}
	var variants []*decl.Type
	if of.has(objects) {
		variants = append(variants, c.object(j, name))
	}
	if of.has(arrays) {
		variants = append(variants, c.array(j, name))
	}
	if of.has(numbers) {
		variants = append(variants, c.number(j, of))
	}
	if of.has(booleans) {
		variants = append(variants, &decl.Type{Kind: model.Boolean})
	}
	if of.has(texts) { // last, since in a query any text is a string
		variants = append(variants, c.text(j))
	}
	return c.unionOf(variants)
}

// noValue stands in for the type that takes nothing, or nothing but null.
func (c *converter) noValue(j *conjunction) *decl.Type {
	if c.allTakeNull(j) {
		return c.loosened(unknown(), j.at(), "only null fits this schema, which is not enforced")
	}
	return c.loosened(unknown(), j.at(), "no value fits this schema, so any is let through")
}

// loosened notes that a type takes more than its schema does.
func (c *converter) loosened(t *decl.Type, at *node, format string, args ...any) *decl.Type {
	c.loose[t] = true
	c.note(at, format, args...)
	return t
}

func (c *converter) unionOf(variants []*decl.Type) *decl.Type {
	if len(variants) == 1 {
		return variants[0]
	}
	c.spend(costOfType * len(variants))
	return &decl.Type{Kind: model.Union, Variants: variants}
}

func (c *converter) array(j *conjunction, name string) *decl.Type {
	t := &decl.Type{Kind: model.Array}
	var items []*node
	for _, member := range j.ruled {
		listed, prefix := member.get("items"), member.get("prefixItems")
		if listed != nil && listed.Kind == jsonscan.Array {
			prefix = listed
		}
		switch {
		case prefix != nil:
			c.loosened(t, prefix, "items that have a schema for each position are not checked")
		case listed != nil:
			items = append(items, listed)
		}
	}
	t.Of = c.typeOf(name+"Item", items...)
	c.setLengths(t, j, "minItems", "maxItems")
	if i := slices.IndexFunc(j.all("uniqueItems"), isTrue); i >= 0 {
		t.Unique, c.origins[t] = true, j.all("uniqueItems")[i]
	}
	return t
}

// nameWithin returns the name for what stands under a key of a named thing.
func nameWithin(outer, key string) string { return clipped(outer + names.Pascal(clipped(key))) }
