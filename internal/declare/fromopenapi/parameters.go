package fromopenapi

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/resolve"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A message is a block whose fields are being added. OpenAPI lets each place have
// its own names, while a block's fields all need different ones.
type message struct {
	*decl.Block
	isTaken map[string]bool    // by folded name, which is how Go's fields are matched
	hasWire map[[2]string]bool // by place and name
}

// newMessage keeps the names of a route's parameters for fields in the path.
func newMessage(params []string) *message {
	m := &message{decl.NewBlock(), map[string]bool{}, map[[2]string]bool{}}
	for _, param := range params {
		m.isTaken[names.Fold(param)] = true
	}
	return m
}

// add declares a field, unless its place has one with that wire name already.
func (m *message) add(place model.Place, wire string, t *decl.Type) {
	key := [2]string{string(place), wire}
	if place == model.Header {
		key[1] = http.CanonicalHeaderKey(wire)
	}
	if m.hasWire[key] {
		return
	}
	name := wire
	if place != model.Path && m.isTaken[names.Fold(name)] {
		name = names.Unused(wire+"_"+string(place), "_", func(name string) bool { return m.isTaken[names.Fold(name)] })
	}
	m.hasWire[key], m.isTaken[names.Fold(name)] = true, true
	t.In = place
	if place != model.Payload && (name != wire || place == model.Header && strings.Contains(wire, "_")) {
		t.As = wire
	}
	m.Object.Fields = append(m.Object.Fields, decl.Field{Name: name, Type: t})
}

func (c *converter) input(o operation, name string) *decl.Block {
	m := newMessage(o.route.Params())
	c.spend(len(o.Parameters) * len(o.Parameters) / 32)
	for _, parameter := range o.Parameters {
		if c.err == nil && c.isUsable(parameter.Value, o.route) {
			c.addParameter(m, parameter.Value, name)
		}
	}
	if o.RequestBody != nil {
		body := o.RequestBody.Value
		if t := c.body(m.Block, body.Content, model.Input, name+"Body"); t != nil {
			t.Optional, t.Description = !body.Required, cmp.Or(body.Description, t.Description)
			m.add(model.Payload, "body", t)
		}
	}
	if len(m.Object.Fields) == 0 {
		return nil
	}
	return m.Block
}

// describedElsewhere has the headers that OpenAPI 3 says to ignore as parameters.
var describedElsewhere = []string{"Accept", "Content-Type", "Authorization"}

func (c *converter) isUsable(p *openapi3.Parameter, route model.Route) bool {
	at, place := c.sourceOf(p.Extensions), model.Place(p.In)
	switch {
	case p.Name == "" || !slices.Contains([]model.Place{model.Path, model.Query, model.Header, model.Cookie}, place):
		c.note(at, "a parameter needs a name, and a place among path, query, header and cookie; it is left out")
	case place == model.Path && !slices.Contains(route.Params(), p.Name):
		c.note(at, "the path has no parameter %q; it is left out", clipped(p.Name))
	case (place == model.Header || place == model.Cookie) && !resolve.IsHeaderName(p.Name):
		c.note(at, "%q is no valid %s name; it is left out", clipped(p.Name), place)
	case place == model.Header && c.dialect != swagger2 && slices.Contains(describedElsewhere, http.CanonicalHeaderKey(p.Name)):
		c.note(at, "OpenAPI 3 ignores a header parameter called %s", p.Name)
	default:
		return true
	}
	return false
}

func (c *converter) addParameter(m *message, p *openapi3.Parameter, owner string) {
	at, place := c.sourceOf(p.Extensions), model.Place(p.In)
	j, isJSON := c.schemaOfParameter(p)
	method, _ := p.SerializationMethod() // it fails only for an unknown place
	if place == model.Query && !isJSON && method.Style == openapi3.SerializationForm && method.Explode && j.shaped() == objects {
		c.addExploded(m, j, p, owner)
		return
	}
	t := c.textType(j, nameWithin(owner, p.Name))
	isRequired := p.Required || place == model.Path
	if reason := c.whyUnreadable(t, place, method, isJSON); reason != "" {
		c.note(at, "%s, so the value is not checked", reason)
		t = &decl.Type{Kind: model.String}
		t.Optional = !isRequired || method.Style == openapi3.SerializationDeepObject
	} else {
		if place == model.Query && !isJSON {
			t = c.separated(t, method)
		}
		c.setPresence(t, j, isRequired)
		if example := at.Get("example"); example != nil && kindOf(example) != null && !isJSON {
			c.setExample(t, example)
		}
	}
	t.Description, t.Deprecated = cmp.Or(p.Description, t.Description), t.Deprecated || p.Deprecated
	m.add(place, p.Name, t)
}

func (c *converter) schemaOfParameter(p *openapi3.Parameter) (j *conjunction, isJSON bool) {
	declared := c.schemaOf(p.Schema)
	if c.dialect == swagger2 {
		declared = swaggerSchemaOf(c.sourceOf(p.Extensions))
	}
	for _, name := range sortedKeys(p.Content) {
		declared, isJSON = c.schemaOf(p.Content[name].Schema), model.IsJSON(bareMediaType(name))
	}
	if declared == nil {
		return c.conjoin(), isJSON
	}
	return c.conjoin(declared), isJSON
}

// textType returns the type of a value that is sent as text. Text has no kind of
// its own, so a schema without a type is read as what its keywords are about.
func (c *converter) textType(j *conjunction, name string) *decl.Type {
	if j.kinds == anyValue && len(j.ruled)+len(j.choices) == 0 {
		return c.described(&decl.Type{Kind: model.String}, j, j.members)
	}
	t := c.shapedType(j, j.shaped(), name)
	t.Nullable = j.shaped() == j.kinds && t.Kind != model.Unknown && c.allTakeNull(j)
	return t
}

// whyUnreadable returns what keeps a parameter from being read as its type, or "".
func (c *converter) whyUnreadable(t *decl.Type, place model.Place, method *openapi3.SerializationMethod, isJSON bool) string {
	hasKeys := func(t *decl.Type) bool { return t.Kind == model.Object || t.Kind == model.Record }
	isNested := func(t *decl.Type) bool { return hasKeys(t) || t.Kind == model.Array }
	hasDepth := func(t *decl.Type) bool { return hasKeys(t) || t.Kind == model.Array && c.anyBase(t.Of, isNested) }
	isFlatArray := func(t *decl.Type) bool { return t.Kind == model.Array && !hasDepth(t) }
	isText := func(t *decl.Type) bool {
		return t.Kind.IsScalar() && !t.Kind.IsNumeric() && t.Kind != model.Boolean
	}
	switch {
	case prefixOf(method.Style, "") != "" && place != model.Path:
		return "the style " + method.Style + " is read only in a path"
	case prefixOf(method.Style, "") != "" && method.Explode && c.anyBase(t, isNested):
		return "an exploded list in the style " + method.Style + " is not read"
	case place != model.Query && c.anyBase(t, hasDepth):
		return "an object or a nested array is not read from a " + string(place)
	case isJSON && (c.anyBase(t, isText) || c.anyBase(t, isFlatArray)):
		return "JSON in a parameter is not read as a string, or as an array of scalars"
	case !isJSON && !method.Explode && method.Style != openapi3.SerializationDeepObject && c.anyBase(t, hasDepth):
		return "an object or a nested array is not read from a list with separators"
	}
	return ""
}

// prefixOf returns what a style puts before a parameter's value in a path.
func prefixOf(style, name string) string {
	switch style {
	case openapi3.SerializationLabel:
		return "."
	case openapi3.SerializationMatrix:
		return ";" + name + "="
	}
	return ""
}

// withPrefixes makes the prefixes of styles a part of the route, as in /pets/;id={id}.
// What follows a prefix is in the simple style.
func withPrefixes(route model.Route, parameters openapi3.Parameters) model.Route {
	prefixes := map[string]string{}
	for _, parameter := range parameters {
		if p := parameter.Value; p.In == openapi3.ParameterInPath {
			prefixes[p.Name] = prefixOf(p.Style, p.Name)
		}
	}
	var segments []model.Segment
	for _, segment := range route.Segments {
		if segment.Kind == model.Param {
			segments = append(segments, model.Segment{Kind: model.Fixed, Text: prefixes[segment.Text]})
		}
		segments = append(segments, segment)
	}
	return model.NewRoute(route.Method, segments...)
}

// addExploded declares each property of an object as a key of the query.
func (c *converter) addExploded(m *message, j *conjunction, p *openapi3.Parameter, owner string) {
	properties := c.properties(j)
	hasMore := len(j.choices) > 0 || j.hasAny("minProperties", "maxProperties", "patternProperties", "propertyNames")
	if hasMore || slices.ContainsFunc(otherKeys(j), func(n *node) bool { return !isTrue(n) }) {
		c.note(c.sourceOf(p.Extensions), "the object's keys stand among the query's others, so only its listed properties are checked")
	}
	for _, property := range properties {
		value := c.conjoin(property.schemas...)
		t := c.textType(value, nameWithin(owner, property.name))
		c.setPresence(t, value, p.Required && property.requiredAt != nil)
		m.add(model.Query, property.name, t)
	}
}

var separators = map[string]string{openapi3.SerializationPipeDelimited: "|", openapi3.SerializationSpaceDelimited: " "}

// separated returns t with a style's separator on each array of scalars that it
// may be. A named type is written out for that, since its other uses have none.
func (c *converter) separated(t *decl.Type, method *openapi3.SerializationMethod) *decl.Type {
	isList := func(t *decl.Type) bool {
		return t.Kind == model.Array && (c.isScalar(t.Of) || t.Of.Kind == model.Unknown)
	}
	if method.Explode || !c.spend(costOfType) || !c.anyBase(t, isList) {
		return t
	}
	t = c.writtenOut(t)
	if t.Kind == model.Array {
		t.Comma, t.Separator = true, separators[method.Style]
		if t.Of.Kind == model.Unknown {
			t.Of = &decl.Type{Kind: model.String}
		}
	}
	for i, variant := range t.Variants {
		t.Variants[i] = c.separated(variant, method)
	}
	return t
}

// writtenOut returns a copy of what t refers to that is used as t is. The copy's
// own lists of fields and variants may be changed.
func (c *converter) writtenOut(t *decl.Type) *decl.Type {
	base := c.definitions.base(t)
	copied := *base
	copied.Fields, copied.Variants = slices.Clone(base.Fields), slices.Clone(base.Variants)
	copied.Nullable, copied.Optional, copied.Default = t.Nullable, t.Optional, t.Default
	copied.ReadOnly, copied.WriteOnly, copied.Tag = t.ReadOnly, t.WriteOnly, t.Tag
	copied.Description, copied.Example = cmp.Or(t.Description, base.Description), t.Example
	c.origins[&copied], c.loose[&copied] = c.origins[base], c.loose[base]
	for parts := childrenOf(base); len(parts) > 0 && c.spend(costOfType); parts = parts[1:] {
		parts = append(parts, childrenOf(parts[0])...)
	}
	return &copied
}
