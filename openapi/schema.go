package openapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

func pathOf(entry *catalog.Entry) string { return "#/components/schemas/" + entry.Name }

func reference(entry *catalog.Entry) *jsontree.Value {
	return jsontree.Object().AddText("$ref", pathOf(entry))
}

func (w *writer) schema(t *model.Type, direction model.Direction) *jsontree.Value {
	schema := w.bare(t, direction)
	if catalog.AddsNull(t, direction) {
		schema = w.orNull(schema, t)
	}
	schema = w.annotate(schema, t)
	if target := schema.Get("$ref"); target != nil && len(schema.Members) > 1 && w.is30() {
		// In 3.0 whatever stands beside a reference is ignored.
		schema.Members[0] = jsontree.Member{Key: "allOf", Value: jsontree.Array(jsontree.Object().Add("$ref", target))}
	}
	return schema
}

func (w *writer) annotate(schema *jsontree.Value, t *model.Type) *jsontree.Value {
	// A reader wants to know what a thing is before its many properties.
	about := jsontree.Object().AddText("description", t.Description).AddFlag("deprecated", t.Deprecated)
	at := 0
	if cmp.Or(schema.Get("type"), schema.Get("$ref")) != nil {
		at = 1
	}
	schema.Members = slices.Insert(schema.Members, at, about.Members...)
	if t.Default != nil && (t.Kind != model.Reference || t.Default != t.Target.Type.Default) {
		schema.Add("default", t.Default.Wire)
	}
	switch {
	case t.Example == nil:
	case w.is30():
		schema.Add("example", t.Example.Wire)
	default:
		schema.Add("examples", jsontree.Array(t.Example.Wire))
	}
	return schema
}

// bare returns the schema of a type without null and without its documentation.
func (w *writer) bare(t *model.Type, direction model.Direction) *jsontree.Value {
	schema := jsontree.Object().AddText("type", typeName(t))
	switch t.Kind {
	case model.Reference:
		return reference(w.catalog.Named(t, direction))
	case model.Union:
		return w.union(t, direction)
	case model.Unknown:
		return schema // in 3.0.3 too, where nullable needs a type beside it
	case model.Object:
		return w.object(schema, t, direction)
	case model.Record:
		if t.Of.Kind == model.Unknown {
			return schema.AddFlag("additionalProperties", true)
		}
		return schema.Add("additionalProperties", w.schema(t.Of, direction))
	case model.Array:
		least, most := t.Lengths()
		return addLengths(schema.Add("items", w.schema(t.Of, direction)), "Items", least, most).AddFlag("uniqueItems", t.Unique)
	case model.Literal:
		if w.is30() {
			return schema.Add("enum", jsontree.Array(t.Value))
		}
		return schema.Add("const", t.Value)
	default:
		return w.scalar(schema, t)
	}
}

func typeName(t *model.Type) string {
	switch kind := t.JSONKind(); {
	case kind == jsonscan.Invalid:
		return ""
	case kind == jsonscan.Number && (t.Kind == model.Integer || t.Kind == model.Literal && !strings.ContainsAny(t.Value.Text, ".eE")):
		return "integer"
	default:
		return kind.String()
	}
}

var (
	formatOfKind = map[model.Kind]string{model.Number: "double", model.Date: "date", model.DateTime: "date-time", model.UUID: "uuid", model.Binary: "byte"}
	formatNames  = map[string]string{"url": "uri", "datetime": "date-time"}
)

func (w *writer) scalar(schema *jsontree.Value, t *model.Type) *jsontree.Value {
	schema.AddText("format", cmp.Or(formatNames[t.Format], t.Format, formatOfKind[t.Kind]))
	schema.AddFilled("enum", jsontree.Array(t.WireEnum()...))
	switch least, most := t.Lengths(); {
	case t.Kind == model.String:
		addLengths(schema, "Length", least, most)
	case t.Kind == model.Binary:
		addLengths(schema, "Length", base64Length(least), base64Length(most))
	case t.Kind.IsNumeric() && !t.Quoted:
		lower, upper := catalog.Bounds(t)
		w.addBound(schema, lower, "minimum", "exclusiveMinimum")
		w.addBound(schema, upper, "maximum", "exclusiveMaximum")
		schema.Add("multipleOf", double(t.MultipleOf))
	}
	patterns := slices.DeleteFunc([]string{t.Pattern, impliedPattern(t)}, func(p string) bool { return p == "" })
	if len(patterns) > 0 {
		schema.AddText("pattern", patterns[0])
	}
	if len(patterns) > 1 {
		schema.Add("allOf", jsontree.Array(jsontree.Object().AddText("pattern", patterns[1])))
	}
	return schema
}

// impliedPattern returns the pattern for a rule that no keyword expresses.
func impliedPattern(t *model.Type) string {
	switch {
	case t.Kind == model.Time:
		return pattern.Time
	case t.Quoted && t.Kind == model.Integer:
		return pattern.Integer
	case t.Quoted:
		return pattern.Decimal
	case t.EnforceFormat:
		return pattern.ForFormat(t.Format)
	}
	return ""
}

func base64Length(bytes int) int {
	if bytes > math.MaxInt/2 {
		return math.MaxInt
	}
	return (bytes + 2) / 3 * 4
}

func addLengths(schema *jsontree.Value, unit string, least, most int) *jsontree.Value {
	if least > 0 {
		schema.Add("min"+unit, jsontree.Int(least))
	}
	if most < math.MaxInt {
		schema.Add("max"+unit, jsontree.Int(most))
	}
	return schema
}

// double returns a number for a keyword, or nil if tools could not read it: they
// all use floats.
func double(n *scalar.Number) *jsontree.Value {
	if n == nil {
		return nil
	}
	if f, fits := n.Float(); !fits || f == 0 && n.Sign() != 0 {
		return nil
	}
	return jsontree.Number(n.String())
}

func (w *writer) addBound(schema *jsontree.Value, bound *model.Bound, inclusive, exclusive string) {
	switch {
	case bound == nil || double(&bound.Value) == nil:
	case bound.Exclusive && !w.is30():
		schema.Add(exclusive, double(&bound.Value))
	default:
		schema.Add(inclusive, double(&bound.Value)).AddFlag(exclusive, bound.Exclusive)
	}
}

func (w *writer) object(schema *jsontree.Value, t *model.Type, direction model.Direction) *jsontree.Value {
	properties, required := jsontree.Object(), jsontree.Array()
	for _, field := range t.Fields {
		properties.Add(field.Wire, w.schema(field.Type, direction))
		if field.Required(direction) {
			required.Items = append(required.Items, jsontree.String(field.Wire))
		}
	}
	schema.Add("properties", properties).AddFilled("required", required)
	if !t.IgnoreUnknown {
		schema.Add("additionalProperties", jsontree.Bool(false))
	}
	return schema
}

func (w *writer) union(t *model.Type, direction model.Direction) *jsontree.Value {
	variants, mapping := jsontree.Array(), jsontree.Object()
	for _, variant := range t.Variants {
		if t.Discriminator == nil {
			variants.Items = append(variants.Items, w.schema(catalog.Choice(t, variant, direction), direction))
			continue
		}
		entry := w.catalog.Variant(variant, direction)
		variants.Items = append(variants.Items, reference(entry))
		mapping.AddText(variant.Tag, pathOf(entry))
	}
	if t.Discriminator == nil {
		return jsontree.Object().Add("anyOf", variants)
	}
	discriminator := jsontree.Object().AddText("propertyName", t.Discriminator.Wire).Add("mapping", mapping)
	return jsontree.Object().Add("oneOf", variants).Add("discriminator", discriminator)
}

// orNull returns a schema that takes null too.
func (w *writer) orNull(schema *jsontree.Value, t *model.Type) *jsontree.Value {
	if constant := schema.Get("const"); constant != nil {
		schema = schema.With("const", nil).Add("enum", jsontree.Array(constant))
	}
	if enum := schema.Get("enum"); enum != nil {
		enum.Items = append(enum.Items, jsontree.Null())
	}
	own, null := typeName(t), jsontree.Object().AddText("type", "null")
	if w.is30() {
		null = jsontree.Object().AddText("type", "string").AddFlag("nullable", true).Add("enum", jsontree.Array(jsontree.Null()))
	}
	switch base := t.Base(); {
	case own != "" && w.is30():
		return schema.AddFlag("nullable", true)
	case own != "":
		return schema.With("type", jsontree.Strings(own, "null"))
	case w.is30() && typeName(base) != "" && base.Kind != model.Array:
		// Generators make an optional value of this form, and a union of anyOf.
		return jsontree.Object().AddText("type", typeName(base)).AddFlag("nullable", true).Add("allOf", jsontree.Array(schema))
	case schema.Get("anyOf") == nil:
		schema = jsontree.Object().Add("anyOf", jsontree.Array(schema))
	}
	variants := schema.Get("anyOf")
	variants.Items = append(variants.Items, null)
	return schema
}
