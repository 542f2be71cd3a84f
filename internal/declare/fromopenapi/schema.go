package fromopenapi

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/fromopenapi/source"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// A schema is one Schema Object whose keywords have been inspected. It says
// nothing of the schemas that it refers to.
type schema struct {
	id       int
	node     *node
	keywords *jsontree.Value // those that are known and well-formed
	name     string          // what the components or the first $ref call it

	kinds  kinds   // what its type and its enum allow
	about  kinds   // what its other keywords constrain
	values []*node // its enum or const, or nil
	ref    *node   // the target of its $ref

	isLoose   bool // it has a keyword that is not enforced
	isFile    bool // it describes a file in a multipart body
	isPart    bool // it describes a part of a multipart body
	takesNull *bool
}

func (s *schema) get(keyword string) *node { return s.keywords.Get(keyword) }

func (s *schema) is(flag string) bool { return isTrue(s.get(flag)) }

// hasRules reports whether the schema constrains more than the kind of a value.
func (s *schema) hasRules() bool { return s.about != 0 || s.values != nil }

func isTrue(v *node) bool { return v != nil && v.Kind == jsonscan.Boolean && v.Text == "true" }

func isFalse(v *node) bool { return v != nil && v.Kind == jsonscan.Boolean && v.Text == "false" }

func textOf(v *node) string {
	if v == nil {
		return ""
	}
	return v.Text
}

func itemsOf(v *node) []*node {
	if v == nil {
		return nil
	}
	return v.Items
}

func membersOf(v *node) []jsontree.Member {
	if v == nil {
		return nil
	}
	return v.Members
}

// A keyword is what is known of one key of a schema.
type keyword struct {
	takes        kinds // what its value may be
	about        kinds // the values that it constrains
	isAnnotation bool
}

const aSchema = objects | booleans

var keywords = map[string]keyword{
	"type": {takes: texts | arrays}, "enum": {takes: arrays}, "const": {takes: anything},
	"allOf": {takes: arrays}, "oneOf": {takes: arrays}, "anyOf": {takes: arrays}, "discriminator": {takes: objects | texts},
	"format": {takes: texts}, "contentMediaType": {takes: texts}, "contentEncoding": {takes: texts},

	"minLength": {takes: integers, about: texts}, "maxLength": {takes: integers, about: texts}, "pattern": {takes: texts, about: texts},

	"minimum": {takes: numbers, about: numbers}, "exclusiveMinimum": {takes: numbers | booleans, about: numbers},
	"maximum": {takes: numbers, about: numbers}, "exclusiveMaximum": {takes: numbers | booleans, about: numbers},
	"multipleOf": {takes: numbers, about: numbers},

	"items": {takes: aSchema | arrays, about: arrays}, "prefixItems": {takes: arrays, about: arrays},
	"minItems": {takes: integers, about: arrays}, "maxItems": {takes: integers, about: arrays}, "uniqueItems": {takes: booleans, about: arrays},

	"properties": {takes: objects, about: objects}, "required": {takes: arrays, about: objects},
	"additionalProperties": {takes: aSchema, about: objects}, "unevaluatedProperties": {takes: aSchema, about: objects},
	"patternProperties": {takes: objects, about: objects}, "propertyNames": {takes: aSchema, about: objects},
	"minProperties": {takes: integers, about: objects}, "maxProperties": {takes: integers, about: objects},

	"description": {takes: texts, isAnnotation: true}, "deprecated": {takes: booleans, isAnnotation: true},
	"default": {takes: anything, isAnnotation: true},
	"example": {takes: anything, isAnnotation: true}, "examples": {takes: arrays | objects, isAnnotation: true},
	"nullable": {takes: booleans, isAnnotation: true}, "x-nullable": {takes: booleans, isAnnotation: true},
	"readOnly": {takes: booleans, isAnnotation: true}, "writeOnly": {takes: booleans, isAnnotation: true},
}

// unenforced has the keywords of JSON Schema that no type has a rule for.
var unenforced = []string{
	"not", "if", "contains", "dependencies", "dependentRequired", "dependentSchemas",
	"unevaluatedItems", "contentSchema", "$dynamicRef", "$recursiveRef",
}

// inspect returns the schema at a node, and notes its flaws.
func (c *converter) inspect(n *node) *schema {
	if known := c.schemas[n]; known != nil {
		return known
	}
	s := &schema{id: len(c.schemas), node: n, keywords: jsontree.Object(), kinds: anything}
	c.schemas[n] = s
	c.spend(costOfValue)
	if isFalse(n) {
		s.kinds = 0
	}
	if n.Kind == jsonscan.Boolean || !c.expect(n, jsonscan.Object) {
		return s
	}
	ref := n.Get("$ref")
	for _, member := range n.Members {
		c.inspectKeyword(s, member.Key, member.Value, ref != nil && c.dialect != openAPI31)
	}
	c.inspectType(s)
	c.inspectValues(s)
	if ref != nil {
		s.ref = c.follow(ref)
		s.isLoose = s.isLoose || s.ref == nil
	}
	return s
}

// inspectKeyword keeps a keyword if it is usable. Before 3.1 a $ref hides what
// stands beside it, though every tool takes annotations from there.
func (c *converter) inspectKeyword(s *schema, key string, value *node, isBesideRef bool) {
	known, isKnown := keywords[key]
	isOfParameter := key == "required" && s.node.Get("in") != nil // Swagger 2.0 has parameter and schema in one
	switch {
	case slices.Contains(unenforced, key):
		s.isLoose = true
		c.note(value, "%q is not enforced", key)
	case !isKnown:
		c.noteNearMiss(key, value)
	case isOfParameter:
	case !known.takes.has(kindOf(value)):
		s.isLoose = s.isLoose || !known.isAnnotation
		c.note(value, "%q cannot be %s; it is ignored", key, clipped(value.String()))
	case isBesideRef && !known.isAnnotation:
		if key != "type" { // generators repeat the target's
			c.note(value, "%q is ignored beside a $ref before OpenAPI 3.1; put the $ref in an allOf", key)
		}
	case known.about != 0 && value.Kind == jsonscan.Number && !isReadableNumber(value):
		s.isLoose = true
		c.note(value, "the number is beyond float64; %q is not enforced", key)
	default:
		s.keywords.Add(key, value)
		s.about |= known.about
	}
	if key == "format" && !isBesideRef {
		s.about |= kindsOfFormat(value.Text)
	}
}

var keywordNames = append(sortedKeys(keywords), "$ref")

// noteNearMiss points out a slip. JSON Schema ignores keys that it does not know.
func (c *converter) noteNearMiss(key string, value *node) {
	if key == "$ref" || strings.HasPrefix(key, "x-") || !c.spend(costOfValue) {
		return
	}
	if suggestion := names.Suggest(key, keywordNames); suggestion != "" {
		c.note(value, "%q is no keyword, and is ignored%s", key, suggestion)
	}
}

func isReadableNumber(v *node) bool {
	n, err := scalar.ParseNumber([]byte(v.Text))
	_, fits := n.Float()
	return err == nil && fits
}

func (c *converter) inspectType(s *schema) {
	declared := s.get("type")
	if declared == nil {
		return
	}
	listed := declared.Items
	if declared.Kind == jsonscan.String {
		listed = []*node{declared}
	}
	s.kinds = 0
	for _, name := range listed {
		allowed := kindsOfType[name.Text] // YAML's bare null counts too
		if allowed == 0 {
			allowed, s.isLoose = anything, true
			c.note(name, "there is no type %s, so any is let through", clipped(name.String()))
		}
		s.kinds |= allowed
	}
	if declared.Text == "file" || s.get("contentMediaType") != nil {
		s.about |= texts
	}
}

// inspectValues reads enum and const. Values of the wrong type could never be
// sent, so they are left out; if that is all of them, the type is believed.
func (c *converter) inspectValues(s *schema) {
	at, listed := s.get("enum"), itemsOf(s.get("enum"))
	if constant := s.get("const"); constant != nil {
		at, listed = constant, []*node{constant}
	}
	if at == nil {
		return
	}
	seen := map[string]bool{}
	for _, value := range listed {
		c.spendOnValue(value)
		switch {
		case c.err != nil:
			return
		case value.Kind == jsonscan.Null && !s.kinds.has(null):
			// It is there for "nullable", which decides.
		case !s.kinds.has(kindOf(value)) || value.Kind == jsonscan.Number && !isReadableNumber(value):
			c.note(value, "the value %s is not of the schema's type; it is left out", clipped(value.String()))
		case !seen[identity(value)]:
			seen[identity(value)] = true
			s.values = append(s.values, value)
		}
	}
	switch {
	case s.values != nil:
		s.kinds &= kindsOf(s.values)
	case len(listed) == 1 && listed[0].Kind == jsonscan.Null && s.saysNullable():
		s.kinds = null // how 3.0 spells the type null
	default:
		s.isLoose = true
		c.note(at, "none of the values is of the schema's type, so they are not enforced")
	}
}

func (s *schema) saysNullable() bool { return s.is("nullable") || s.is("x-nullable") }

// target returns the schema that s refers to, or nil.
func (c *converter) target(s *schema) *schema {
	if s.ref == nil {
		return nil
	}
	target := c.inspect(s.ref)
	if target.name == "" {
		target.name = source.NameOf(s.node.Get("$ref").Text)
	}
	return target
}

// takesNull reports whether null fits a schema. By the letter of 3.0.3 "nullable"
// only widens a type beside it; authors also put it beside, or in, an allOf, and
// beside an enum that lacks null, so it is believed wherever it stands.
func (c *converter) takesNull(s *schema, depth int) bool {
	if s.takesNull != nil {
		return *s.takesNull
	}
	s.takesNull = new(s.kinds.has(null)) // for a schema that leads back to itself
	if depth > maxNesting {
		c.refuse(errNestsTooDeeply)
		return false
	}
	takes := func(n *node) bool { return c.takesNull(c.inspect(n), depth+1) }
	refuses := func(n *node) bool { return !takes(n) }
	isMarker := func(n *node) bool {
		part := c.inspect(n)
		return part.saysNullable() && part.kinds == anything && part.ref == nil
	}
	parts := itemsOf(s.get("allOf"))
	result := s.kinds.has(null) && (s.ref == nil || takes(s.ref)) && !slices.ContainsFunc(parts, refuses)
	for _, choice := range choicesOf(s) {
		result = result && slices.ContainsFunc(choice.variants.Items, takes)
	}
	*s.takesNull = result || s.saysNullable() || slices.ContainsFunc(parts, isMarker)
	return *s.takesNull
}
