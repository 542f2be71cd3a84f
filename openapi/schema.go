package openapi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func pathOf(entry *catalog.Entry) string { return "#/components/schemas/" + entry.Component }

func reference(entry *catalog.Entry) *jsontree.Value {
	return jsontree.Object().AddText("$ref", pathOf(entry))
}

func (w *writer) schema(t *model.Type, direction model.Direction) *jsontree.Value {
	t = catalog.Spelled(t, direction)
	schema := w.bare(t, direction)
	if catalog.AddsNull(t, direction) {
		schema = w.orNull(schema, t)
	}
	schema = w.annotate(schema, t)
	return w.besideReference(schema)
}

// besideReference wraps a reference that has keywords beside it, which 3.0 would
// ignore.
func (w *writer) besideReference(schema *jsontree.Value) *jsontree.Value {
	if target := schema.Get("$ref"); target != nil && len(schema.Members) > 1 && w.is30() {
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
		schema.Add("default", readable(t.Default.Wire))
	}
	switch {
	case t.Example == nil || readable(t.Example.Wire) == nil:
	case w.is30():
		schema.Add("example", t.Example.Wire)
	default:
		schema.Add("examples", jsontree.Array(t.Example.Wire))
	}
	return schema
}

// readable returns a value, or nil if it holds a number beyond the range of a
// double. Tools would refuse the whole document for that.
func readable(value *jsontree.Value) *jsontree.Value {
	if value == nil {
		return nil
	}
	if value.Kind == jsonscan.Number {
		if _, err := strconv.ParseFloat(value.Text, 64); err != nil {
			return nil
		}
	}
	badItem := slices.ContainsFunc(value.Items, func(item *jsontree.Value) bool { return readable(item) == nil })
	badMember := slices.ContainsFunc(value.Members, func(m jsontree.Member) bool { return readable(m.Value) == nil })
	if badItem || badMember {
		return nil
	}
	return value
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
		return w.otherKeys(schema, t, direction)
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

func (w *writer) object(schema *jsontree.Value, t *model.Type, direction model.Direction) *jsontree.Value {
	properties, required := jsontree.Object(), jsontree.Array()
	for _, field := range t.Fields {
		properties.Add(field.Wire, w.property(field, direction))
		if field.Required(direction) {
			required.Items = append(required.Items, jsontree.String(field.Wire))
		}
	}
	schema.Add("properties", properties).AddFilled("required", required)
	return w.otherKeys(schema, t, direction)
}

// property returns the schema of a field, or nil if it is never on the wire.
func (w *writer) property(field *model.Field, direction model.Direction) *jsontree.Value {
	switch {
	case field.Travels(direction):
		schema := w.schema(field.Type, direction).AddFlag("readOnly", field.ReadOnly).AddFlag("writeOnly", field.WriteOnly)
		return w.besideReference(schema)
	case field.ReadOnly:
		return jsontree.Object().AddFlag("readOnly", true) // any value may be sent, and is dropped
	}
	return nil
}

// otherKeys adds what an object or a record says of keys that it does not declare.
func (w *writer) otherKeys(schema *jsontree.Value, t *model.Type, direction model.Direction) *jsontree.Value {
	switch {
	case t.Of != nil && t.Of.Kind == model.Unknown:
		schema.AddFlag("additionalProperties", true)
	case t.Of != nil:
		schema.Add("additionalProperties", w.schema(t.Of, direction))
	case !t.IgnoreUnknown:
		schema.Add("additionalProperties", jsontree.Bool(false))
	}
	keyword := "propertyNames"
	if w.is30() {
		keyword = "x-propertyNames" // 3.0 has no rule for keys
	}
	schema.AddFilled(keyword, jsontree.Object().AddText("pattern", t.KeyPattern))
	least, most := t.Lengths()
	return addLengths(schema, "Properties", least, most)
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
	if t.Exclusive {
		return jsontree.Object().Add("oneOf", variants)
	}
	if t.Discriminator == nil {
		return jsontree.Object().Add("anyOf", variants)
	}
	discriminator := jsontree.Object().AddText("propertyName", t.Discriminator.Wire).Add("mapping", mapping)
	return jsontree.Object().Add("oneOf", variants).Add("discriminator", discriminator)
}

// orNull returns a schema that takes null too. In 3.0, nullable widens only the
// type beside it, so a reference needs a variant for null there as well.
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
	switch {
	case own != "" && w.is30():
		return schema.AddFlag("nullable", true)
	case own != "":
		return schema.With("type", jsontree.Strings(own, "null"))
	case schema.Get("anyOf") == nil:
		schema = jsontree.Object().Add("anyOf", jsontree.Array(schema))
	}
	variants := schema.Get("anyOf")
	variants.Items = append(variants.Items, null)
	return schema
}
