package typescript

import (
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

type transportWriter struct{ catalog *catalog.Catalog }

func transport(c *catalog.Catalog) []byte {
	w, types, actions := transportWriter{c}, jsontree.Object(), jsontree.Object()
	for _, entry := range c.Entries {
		if !entry.Inline {
			types.Add(entry.Name, w.node(entry.Type, entry.Direction))
		}
	}
	for _, operation := range c.Operations {
		raises := jsontree.Object()
		for _, raised := range operation.Raises {
			raises.Add(raised.Code, jsontree.Int(raised.Status))
		}
		action := jsontree.Object().AddText("method", operation.Method).AddText("route", operation.Path).
			Add("status", jsontree.Int(operation.Success().Status)).AddFilled("raises", raises)
		for _, part := range operation.Parts {
			action.Add(strings.ToLower(part.Role[:1])+part.Role[1:], w.node(part.Type, part.Direction))
		}
		actions.Add(operation.Name, action)
	}
	return jsontree.Object().Add("types", types).Add("actions", actions).AddText("error", c.Error.Name).Indented()
}

func (w transportWriter) node(t *model.Type, direction model.Direction) *jsontree.Value {
	node := jsontree.Object().AddText("type", t.Kind.String())
	switch t.Kind {
	case model.Reference:
		node.AddText("to", w.catalog.Named(t, direction).Name)
	case model.Object:
		properties := jsontree.Object()
		for _, field := range t.Fields {
			properties.Add(field.Wire, w.node(field.Type, direction).Add("optional", jsontree.Bool(!field.Required(direction))))
		}
		node.Add("properties", properties)
	case model.Array, model.Record:
		node.Add("of", w.node(t.Of, direction))
	case model.Union:
		w.addVariants(node, t, direction)
	default:
		node.Add("value", t.Value).AddFilled("enum", jsontree.Array(t.WireEnum()...))
	}
	for i, bound := range []*scalar.Number{t.Min, t.Max, t.ExclusiveMin, t.ExclusiveMax, t.MultipleOf} {
		if bound != nil {
			node.Add([]string{"min", "max", "exclusiveMin", "exclusiveMax", "multipleOf"}[i], jsontree.Number(bound.String()))
		}
	}
	if t.Default != nil {
		node.Add("default", t.Default.Wire)
	}
	return node.AddText("pattern", t.Pattern).AddText("format", t.Format).AddFlag("unique", t.Unique).AddFlag("quoted", t.Quoted).
		AddFlag("nullable", catalog.AddsNull(t, direction)).AddText("description", t.Description).AddFlag("deprecated", t.Deprecated)
}

func (w transportWriter) addVariants(node *jsontree.Value, t *model.Type, direction model.Direction) {
	variants := jsontree.Array()
	for _, variant := range t.Variants {
		if entry := w.catalog.NamedVariant(variant, direction); entry == nil {
			variants.Items = append(variants.Items, w.node(catalog.Choice(t, variant, direction), direction))
		} else {
			variants.Items = append(variants.Items, jsontree.Object().AddText("type", "reference").AddText("to", entry.Name))
		}
	}
	if t.Discriminator != nil {
		node.AddText("discriminator", t.Discriminator.Wire)
	}
	node.Add("variants", variants)
}
