package fromopenapi

import (
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
)

// A property is one key of an object, as all the members of a conjunction see it.
type property struct {
	name       string
	schemas    []*node // those under "properties"
	others     []*node // the "additionalProperties" of members that do not list it
	requiredAt *node
}

func (c *converter) object(j *conjunction, name string) *decl.Type {
	t := &decl.Type{Kind: model.Object, Fields: []decl.Field{}}
	properties, others := c.properties(j), otherKeys(j)
	c.setLengths(t, j, "minProperties", "maxProperties")
	if c.isKeyedByPattern(j, properties) {
		only := j.first("patternProperties").Members[0]
		t.KeyPattern, t.Of = c.pattern(t, only.Key, only.Value), c.typeOf(name+"Value", only.Value)
		return asRecord(t)
	}
	for _, patterns := range j.all("patternProperties") {
		c.loosened(t, patterns, `"patternProperties" is not enforced here, nor is "additionalProperties" beside it`)
	}
	otherValues := c.conjoin(others...)
	isClosed := c.isImpossible(otherValues)
	for _, p := range properties {
		c.addField(t, p, isClosed, nameWithin(name, p.name))
	}
	switch {
	case isClosed:
		t.Unknown = decl.Reject
	case len(others) > 0 || len(t.Fields) == 0:
		t.Of = c.typeWithNull(otherValues, name+"Value")
	}
	c.setKeyPattern(t, j)
	return asRecord(t)
}

// asRecord returns the plainer spelling of an object that has only other keys,
// if there is one: a record's builder takes no constraints.
func asRecord(t *decl.Type) *decl.Type {
	if t.Of != nil && len(t.Fields) == 0 && t.Min == nil && t.Max == nil && t.KeyPattern == "" {
		t.Kind, t.Fields = model.Record, nil
	}
	return t
}

// otherKeysOf returns a member's schema for the keys that it does not list, or nil.
func otherKeysOf(member *schema) *node {
	if member.get("patternProperties") != nil {
		return nil
	}
	return member.get("additionalProperties")
}

// otherKeys returns the schemas for the keys that no member lists.
func otherKeys(j *conjunction) []*node {
	var schemas []*node
	for _, member := range j.ruled {
		if others := otherKeysOf(member); others != nil {
			schemas = append(schemas, others)
		}
	}
	// What is not enforced may evaluate keys too.
	mayEvaluate := j.hasAny("patternProperties") || slices.ContainsFunc(j.members, func(s *schema) bool { return s.isLoose })
	if schemas == nil && !mayEvaluate {
		return j.all("unevaluatedProperties")
	}
	return schemas
}

func (c *converter) properties(j *conjunction) []*property {
	var properties []*property
	byName := map[string]*property{}
	called := func(name string) *property {
		if byName[name] == nil {
			byName[name] = &property{name: name}
			properties = append(properties, byName[name])
		}
		c.spend(1 + len(name)/bytesPerCost)
		return byName[name]
	}
	for _, member := range j.ruled {
		for _, listed := range membersOf(member.get("properties")) {
			p := called(listed.Key)
			p.schemas = append(p.schemas, listed.Value)
		}
	}
	for _, required := range j.all("required") {
		for _, name := range required.Items {
			if kindOf(name).has(texts|integers) || c.expect(name, jsonscan.String) {
				called(name.Text).requiredAt = name
			}
		}
	}
	for _, member := range j.ruled {
		c.applyOtherKeys(member, properties)
	}
	return properties
}

func (c *converter) applyOtherKeys(member *schema, properties []*property) {
	others := otherKeysOf(member)
	if others == nil || isTrue(others) || !c.spend(len(properties)) {
		return
	}
	isListed := map[string]bool{}
	for _, listed := range membersOf(member.get("properties")) {
		isListed[listed.Key] = true
	}
	for _, p := range properties {
		if !isListed[p.name] {
			p.others = append(p.others, others)
		}
	}
}

func (c *converter) addField(object *decl.Type, p *property, isClosed bool, name string) {
	j := c.conjoin(slices.Concat(p.schemas, p.others)...)
	if c.isImpossible(j) && isClosed {
		if p.requiredAt == nil {
			return // a closed object refuses it as it refuses any other key
		}
		c.loosened(object, p.requiredAt, "the property %q is both required and forbidden; it is let through", clipped(p.name))
		j = c.conjoin(p.schemas...)
	}
	t := c.typeWithNull(j, name)
	if t.Kind == model.Unknown && len(j.members) > 0 && j.members[0].isPart { // a part without a type may be a file
		t.Kind, t.Variants = model.Union, []*decl.Type{unknown(), {Kind: model.Binary}}
	}
	c.setPresence(t, j, p.requiredAt != nil)
	t.ReadOnly, t.WriteOnly = j.is("readOnly"), j.is("writeOnly")
	if t.ReadOnly && t.WriteOnly {
		t.ReadOnly, t.WriteOnly = false, false
		c.note(j.first("writeOnly"), "the property is both read-only and write-only; it is taken as neither")
	}
	if c.origins[t] == nil {
		c.origins[t] = j.at()
	}
	object.Fields = append(object.Fields, decl.Field{Name: p.name, Type: t})
}

// setPresence leaves out the default of what is required, since in a contract a
// default lets the value be left out.
func (c *converter) setPresence(t *decl.Type, j *conjunction, isRequired bool) {
	t.Optional = !isRequired
	if value := j.first("default"); value != nil && !isRequired {
		c.setDefault(t, value)
	}
}

// isKeyedByPattern reports whether one pattern describes all of an object's keys.
func (c *converter) isKeyedByPattern(j *conjunction, properties []*property) bool {
	if len(properties) > 0 || len(j.ruled) != 1 || j.hasAny("propertyNames") {
		return false
	}
	return len(membersOf(j.first("patternProperties"))) == 1 && isFalse(j.first("additionalProperties"))
}

// setKeyPattern enforces "propertyNames" where it is a pattern on a record's keys.
func (c *converter) setKeyPattern(t *decl.Type, j *conjunction) {
	for _, declared := range j.all("propertyNames") {
		keys := c.conjoin(declared)
		patterns := keys.all("pattern")
		hasMore := keys.values != nil || len(keys.choices) > 0 || !keys.kinds.has(texts) || keys.hasAny("minLength", "maxLength", "format")
		isRecord := t.Of != nil && len(t.Fields) == 0
		switch {
		case !hasMore && len(patterns) == 0:
		case !hasMore && len(patterns) == 1 && isRecord && t.KeyPattern == "":
			t.KeyPattern = c.pattern(t, patterns[0].Text, patterns[0])
		default:
			c.loosened(t, declared, `"propertyNames" is enforced only as a pattern, on an object without "properties"`)
		}
	}
}
