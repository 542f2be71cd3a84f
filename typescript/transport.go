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
		actions.Add(operation.Name, w.action(operation))
	}
	errors := jsontree.Object()
	for _, raised := range c.Errors {
		errors.Add(raised.Code, w.addParts(jsontree.Object(), raised.Parts, nil))
	}
	document := jsontree.Object().Add("types", types).Add("actions", actions)
	if c.Error != nil {
		document.AddText("error", c.Error.Name)
	}
	return document.AddFilled("errors", errors).Indented()
}

func (w transportWriter) action(operation *catalog.Operation) *jsontree.Value {
	raises := jsontree.Object()
	for _, raised := range operation.Raises {
		raises.Add(raised.Code, jsontree.Int(raised.Status))
	}
	action := jsontree.Object().AddText("method", operation.Method).AddText("route", operation.Path).
		Add("status", jsontree.Int(operation.Success().Status)).AddFilled("raises", raises)
	w.addParts(action, operation.Parts, nil)
	answers := jsontree.Object()
	for _, answer := range operation.Answers {
		into := action
		if answer.Name != "" {
			into = jsontree.Object().Add("status", jsontree.Int(answer.Status))
			answers.Add(answer.Name, into)
		}
		into.AddText("statusRange", answer.Range).AddFlag("file", answer.IsFile)
		if answer.IsStream() {
			into.AddText("stream", answer.MediaTypes[0])
		}
		w.addParts(into, operation.Parts, answer)
	}
	return action.AddFilled("answers", answers)
}

// addParts adds the parts of one answer or, for nil, those of no answer.
func (w transportWriter) addParts(into *jsontree.Value, parts []catalog.Part, answer *model.Answer) *jsontree.Value {
	for _, part := range parts {
		if part.Answer == answer {
			into.Add(strings.ToLower(part.Role[:1])+part.Role[1:], w.node(part.Type, part.Direction))
		}
	}
	return into
}

func (w transportWriter) node(t *model.Type, direction model.Direction) *jsontree.Value {
	node := jsontree.Object().AddText("type", t.Kind.String())
	switch t.Kind {
	case model.Reference:
		node.AddText("to", w.catalog.Named(t, direction).Name)
	case model.Object:
		properties := jsontree.Object()
		for _, field := range t.FieldsFor(direction) {
			property := w.node(field.Type, direction).Add("optional", jsontree.Bool(!field.Required(direction)))
			properties.Add(field.Wire, property.AddFlag("readOnly", field.ReadOnly).AddFlag("writeOnly", field.WriteOnly))
		}
		node.Add("properties", properties)
	case model.Union:
		w.addVariants(node, t, direction)
	default:
		node.Add("value", t.Value).AddFilled("enum", jsontree.Array(t.WireEnum()...))
	}
	if t.Of != nil {
		node.Add("of", w.node(t.Of, direction))
	}
	return addRules(node, t, direction)
}

func addRules(node *jsontree.Value, t *model.Type, direction model.Direction) *jsontree.Value {
	for i, bound := range []*scalar.Number{t.Min, t.Max, t.ExclusiveMin, t.ExclusiveMax, t.MultipleOf} {
		if bound != nil {
			node.Add([]string{"min", "max", "exclusiveMin", "exclusiveMax", "multipleOf"}[i], jsontree.Number(bound.String()))
		}
	}
	if t.Default != nil {
		node.Add("default", t.Default.Wire)
	}
	if t.Precision != 0 {
		node.Add("fractionDigits", jsontree.Int(catalog.FractionDigits(t)))
	}
	return node.AddText("pattern", t.Pattern).AddText("keyPattern", t.KeyPattern).AddText("format", t.Format).AddFlag("unique", t.Unique).
		AddFlag("quoted", t.Quoted).AddFlag("quotesOptional", t.QuotesOptional && direction == model.Input).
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
	node.AddFlag("exclusive", t.Exclusive).Add("variants", variants)
}
