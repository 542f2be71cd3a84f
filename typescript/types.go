package typescript

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
)

type typeWriter struct {
	catalog *catalog.Catalog
	// forZod lets an optional key hold undefined, as Zod does. That matters to a
	// project with exactOptionalPropertyTypes.
	forZod bool
}

func (w typeWriter) declaration(entry *catalog.Entry) string {
	t, head := entry.Type, jsDoc(entry.Type)
	switch {
	case entry.Raw:
		return head + "export type " + entry.Name + " = Uint8Array;\n"
	case t.Kind == model.Object && len(t.Fields) > 0 && !catalog.AddsNull(t, entry.Direction):
		return head + "export interface " + entry.Name + " " + w.object(t, entry.Direction) + "\n"
	}
	return head + "export type " + entry.Name + " =" + spaced(anyOf(w.choices(t, entry.Direction))) + ";\n"
}

// spaced puts a space before a type, unless it starts on the next line.
func spaced(expression string) string {
	if strings.HasPrefix(expression, "\n") {
		return expression
	}
	return " " + expression
}

func anyOf(choices []string) string {
	if fitsLine(choices) || !slices.ContainsFunc(choices[1:], func(c string) bool { return c != "null" && c != "undefined" }) {
		return strings.Join(choices, " | ")
	}
	var text strings.Builder
	for _, choice := range choices {
		text.WriteString("\n" + indent("| "+strings.ReplaceAll(choice, "\n", "\n  ")))
	}
	return text.String()
}

// choices returns the members of the union that t is; most types have one.
func (w typeWriter) choices(t *model.Type, direction model.Direction) []string {
	var choices []string
	switch {
	case t.Enum != nil:
		choices = literals(t.WireEnum())
	case t.Kind == model.Union:
		for _, variant := range t.Variants {
			for _, choice := range w.variant(t, variant, direction) {
				if !slices.Contains(choices, choice) {
					choices = append(choices, choice)
				}
			}
		}
	default:
		choices = []string{w.single(t, direction)}
	}
	if catalog.AddsNull(t, direction) {
		choices = append(choices, "null")
	}
	return choices
}

func (w typeWriter) variant(union *model.Type, variant *model.Variant, direction model.Direction) []string {
	if entry := w.catalog.NamedVariant(variant, direction); entry != nil {
		return []string{entry.Name}
	}
	return w.choices(catalog.Choice(union, variant, direction), direction)
}

func (w typeWriter) single(t *model.Type, direction model.Direction) string {
	switch t.Kind {
	case model.Reference:
		return w.catalog.Named(t, direction).Name
	case model.Unknown:
		return "unknown"
	case model.Literal:
		return literal(t.Value)
	case model.Object:
		return w.object(t, direction)
	case model.Array:
		items := w.choices(t.Of, direction)
		if len(items) > 1 || strings.HasPrefix(items[0], "-") {
			return "(" + strings.Join(items, " | ") + ")[]"
		}
		return items[0] + "[]"
	case model.Record:
		values := strings.Join(w.choices(t.Of, direction), " | ")
		if w.leadsToCycle(t.Of, direction) {
			return "{ [key: string]: " + values + " }" // an alias may not contain itself through Record
		}
		return "Record<string, " + values + ">"
	default:
		return t.JSONKind().String()
	}
}

func (w typeWriter) leadsToCycle(t *model.Type, direction model.Direction) bool {
	if t.Kind == model.Reference {
		return w.catalog.Named(t, direction).Recursive
	}
	return t.Kind != model.Object && slices.ContainsFunc(t.Children(), func(child *model.Type) bool {
		return t.Discriminator == nil && w.leadsToCycle(child, direction)
	})
}

func (w typeWriter) object(t *model.Type, direction model.Direction) string {
	if len(t.Fields) == 0 {
		return "Record<string, never>"
	}
	members := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		colon, choices := "?:", w.choices(field.Type, direction)
		if field.Required(direction) {
			colon = ":"
		} else if w.forZod {
			choices = append(choices, "undefined")
		}
		members[i] = jsDoc(field.Type) + key(field.Wire) + colon + spaced(anyOf(choices))
	}
	return block("{", members, ";", "}")
}
