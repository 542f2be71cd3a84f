package typescript

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

// This file tells a client how the server reads each value from text, so that it
// can pick a spelling that arrives as it was given, or throw if there is none.
// client_runtime.ts explains the keys, under TextShape.

// deepestShape ends the shapes of recursive types. Below it only JSON is sent.
const deepestShape = 2

func shapesOf(fields []*model.Field, depth int) objectLiteral {
	var shapes objectLiteral
	for _, field := range fields {
		shapes.add(field.Wire, shapeOf(field.Type, depth).String())
	}
	return shapes
}

func shapeOf(t *model.Type, depth int) objectLiteral {
	var shape objectLiteral
	shape.addFlag("text", t.IsFreeText())
	shape.addFlag("nullable", t.NullOnWire(model.Input) && !t.IsFreeText())
	shape.add("misread", misreadings(t).filled())
	shape.add("json", jsonForms(t))
	if depth >= deepestShape {
		return shape
	}
	shape = append(shape, listShape(t, depth)...)
	if catalog.StyleOf(t) == catalog.Brackets || t.Base().Kind == model.Unknown {
		shape = append(shape, keyShapes(t, depth+1)...)
	}
	return shape
}

// jsonForms says which values the server reads from JSON text.
func jsonForms(t *model.Type) string {
	objects, arrays := len(catalog.Objects(t)) > 0, slices.ContainsFunc(catalog.Arrays(t), catalog.ReadsJSON)
	switch {
	case objects && arrays:
		return "'both'"
	case objects:
		return "'object'"
	case arrays:
		return "'array'"
	}
	return ""
}

// listShape describes the items of an array that does not simply go as JSON.
func listShape(t *model.Type, depth int) objectLiteral {
	arrays, isUnion := catalog.Arrays(t), t.Base().Kind == model.Union
	if len(arrays) == 0 || !isUnion && catalog.ReadsJSON(arrays[0]) {
		return nil
	}
	var shape objectLiteral
	var items []*model.Type
	for _, array := range arrays {
		items = append(items, array.Of)
	}
	shape.add("items", shapeOf(eitherOf(items), depth+1).String())
	if i := slices.IndexFunc(arrays, func(array *model.Type) bool { return array.Comma }); i >= 0 {
		shape.add("separator", quote(cmp.Or(arrays[i].Separator, ",")))
	}
	shape.addFlag("numbered", isUnion)
	return shape
}

// keyShapes describes the values under the keys of t's objects.
func keyShapes(t *model.Type, depth int) objectLiteral {
	var fields []*model.Field
	var others []*model.Type
	byWire := map[string][]*model.Type{}
	for _, base := range catalog.Alternatives(t) {
		for _, field := range base.FieldsFor(model.Input) {
			if byWire[field.Wire] == nil {
				fields = append(fields, field)
			}
			byWire[field.Wire] = append(byWire[field.Wire], field.Type)
		}
		switch {
		case base.Kind == model.Unknown:
			others = append(others, base)
		case base.Kind != model.Array && base.Of != nil:
			others = append(others, base.Of)
		}
	}
	var shape, byName objectLiteral
	for _, field := range fields {
		inner := shapeOf(eitherOf(byWire[field.Wire]), depth)
		if field.FormKey() != field.Wire {
			inner.add("key", quote(field.FormKey()))
		}
		byName.add(field.Wire, inner.String())
	}
	shape.add("fields", byName.filled())
	if others != nil {
		shape.add("others", shapeOf(eitherOf(others), depth).String())
	}
	return shape
}

func eitherOf(types []*model.Type) *model.Type {
	if len(types) == 1 {
		return types[0]
	}
	union := &model.Type{Kind: model.Union}
	for _, t := range types {
		union.Variants = append(union.Variants, &model.Variant{Type: t})
	}
	return union
}

// typeOf returns what typeof gives for the values that text becomes in a base type.
func typeOf(base *model.Type) string {
	switch kind := base.JSONKind(); kind {
	case jsonscan.Invalid:
		return "string"
	case jsonscan.Array:
		return "object"
	default:
		return kind.String()
	}
}

// misreadings lists, for each type of value, the texts that the server gives to a
// variant of another type that comes first. Union(Integer, String) takes "5" for a
// number, so the string '5' can't be sent. The list errs on the side of refusing.
func misreadings(t *model.Type) objectLiteral {
	alternatives := catalog.Alternatives(t)
	var misread objectLiteral
	for _, valueType := range []string{"string", "number", "boolean", "object"} {
		var earlier, patterns []string
		for _, base := range alternatives {
			if typeOf(base) != valueType {
				earlier = withChoices(earlier, textsOf(base, 0)...)
			}
			if typeOf(base) == valueType || base.Kind == model.Unknown {
				patterns = earlier
			}
		}
		misread.add(valueType, filledList(patterns))
	}
	return misread
}

const (
	anyText     = `/^/`
	objectText  = `/^\s*\{/`
	booleanText = `/^\s*(true|false|yes|no|on|off|1|0)\s*$/i`
	integerText = `/^\s*[+-]?(\d+(\.0*)?|\.0+|[\d.]+e[+-]?\d+)\s*$/i`
	numberText  = `/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i`
)

// textsOf returns patterns for the texts that a base type may take, of those that
// another type's values can have. No number or JSON looks like a date or a UUID.
func textsOf(base *model.Type, depth int) []string {
	switch {
	case base.Kind == model.Array && depth == 0 && !base.Comma:
		patterns := []string{`/^\s*(\[|$)/`}
		for _, item := range catalog.Alternatives(base.Of) {
			patterns = withChoices(patterns, textsOf(item, depth+1)...) // one value is a list of one
		}
		return patterns
	case base.Kind == model.Object || base.Kind == model.Record:
		return []string{objectText}
	case base.Kind == model.Boolean || base.JSONKind() == jsonscan.Boolean:
		return []string{booleanText}
	case base.Kind == model.Integer:
		return []string{integerText}
	case base.Kind.IsNumeric() || base.JSONKind() == jsonscan.Number:
		return []string{numberText}
	case base.Listed() != nil:
		var values []string
		for _, value := range base.Listed() {
			values = append(values, regexp.QuoteMeta(value.Text))
		}
		return []string{newRegExp("^(" + strings.Join(values, "|") + ")$")}
	case base.Pattern != "":
		return []string{newRegExp(base.Pattern)}
	case base.FormatMatcher != nil:
		return []string{newRegExp(pattern.ForFormat(base.Format))}
	case slices.Contains([]model.Kind{model.Date, model.DateTime, model.HTTPDate, model.Time, model.UUID}, base.Kind):
		return nil
	}
	return []string{anyText}
}

// newRegExp is regexLiteral for any target: tsc refuses a literal in u mode below ES2015.
func newRegExp(source string) string { return "new RegExp(" + quote(source) + ", 'u')" }
