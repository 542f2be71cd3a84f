package openapi

import (
	"cmp"
	"math"
	"slices"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

var (
	formatOfKind = map[model.Kind]string{
		model.Number: "double", model.Date: "date", model.DateTime: "date-time", model.HTTPDate: "http-date",
		model.UUID: "uuid", model.Binary: "byte",
	}
	formatNames = map[string]string{"url": "uri", "datetime": "date-time"}
)

func (w *writer) scalar(schema *jsontree.Value, t *model.Type) *jsontree.Value {
	schema.AddText("format", cmp.Or(formatNames[t.Format], t.Format, formatOfKind[t.Kind]))
	schema.AddFilled("enum", jsontree.Array(catalog.Listed(t)...))
	least, most := t.Lengths()
	switch {
	case t.Precision != 0:
		schema.Add("x-fraction-digits", jsontree.Int(catalog.FractionDigits(t)))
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
	case t.Kind == model.HTTPDate:
		return pattern.HTTPDate
	case t.Kind == model.Time:
		return pattern.Time
	case t.Quoted && t.Kind == model.Integer:
		return pattern.Integer
	case t.Quoted && t.Kind.IsNumeric():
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
