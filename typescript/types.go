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
		return head + "export type " + entry.Name + " = " + global(w.catalog, "Uint8Array") + ";\n"
	case t.Kind == model.Object && len(t.FieldsFor(entry.Direction)) > 0 && !catalog.AddsNull(t, entry.Direction):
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
	t = catalog.Spelled(t, direction)
	var choices []string
	switch {
	case catalog.Listed(t) != nil:
		choices = literals(catalog.Listed(t))
	case t.Kind == model.Union:
		for _, variant := range t.Variants {
			choices = withChoices(choices, w.variant(t, variant, direction)...)
		}
	default:
		choices = []string{w.single(t, direction)}
	}
	if catalog.AddsNull(t, direction) {
		choices = withChoices(choices, "null")
	}
	return choices
}

// withChoices adds to a union the members that it does not have yet.
func withChoices(choices []string, more ...string) []string {
	for _, choice := range more {
		if !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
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
		return global(w.catalog, "Record") + "<string, " + values + ">"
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
	var members []string
	for _, field := range t.FieldsFor(direction) {
		members = append(members, w.member(field, w.choices(field.Type, direction), direction))
	}
	return w.objectOf(members, t, direction)
}

func (w typeWriter) member(field *model.Field, choices []string, direction model.Direction) string {
	colon := "?:"
	if field.Required(direction) {
		colon = ":"
	} else if w.forZod {
		choices = append(choices, "undefined")
	}
	return jsDoc(field.Type) + key(field.Wire) + colon + spaced(anyOf(choices))
}

// objectOf returns the type that has some members, and the other keys of t.
func (w typeWriter) objectOf(members []string, t *model.Type, direction model.Direction) string {
	if t.Of != nil {
		members = append(members, "[key: string]: "+w.anyValue(t, direction))
	}
	if len(members) == 0 {
		return global(w.catalog, "Record") + "<string, never>"
	}
	return block("{", members, ";", "}")
}

// anyValue returns the type of an object's other keys. In TypeScript it must
// cover the declared keys too.
func (w typeWriter) anyValue(object *model.Type, direction model.Direction) string {
	choices := w.choices(object.Of, direction)
	for _, field := range object.FieldsFor(direction) {
		if spellsOutObject(field.Type) {
			return "unknown" // a second copy would double the text at each level
		}
		choices = withChoices(choices, w.choices(field.Type, direction)...)
		if !field.Required(direction) {
			choices = withChoices(choices, "undefined")
		}
	}
	if slices.Contains(choices, "unknown") {
		return "unknown"
	}
	return strings.Join(choices, " | ")
}

func spellsOutObject(t *model.Type) bool {
	return t.Kind == model.Object || t.Discriminator != nil || slices.ContainsFunc(t.Children(), spellsOutObject)
}
