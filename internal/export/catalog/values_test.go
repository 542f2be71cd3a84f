package catalog_test

import (
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// resolved returns the model of a type, which may refer to "text" and "maybe".
func resolved(t *testing.T, declared c.Type) *model.Type {
	t.Helper()
	types := apiOptions{c.Define("text", c.String()), c.Define("maybe", c.String().Nullable())}
	return catalogOf(t, types, action.Define("do", action.Input(c.Field("v", declared)))).Operations[0].Input.Body.Fields[0].Type
}

func TestStyles(t *testing.T) {
	number := c.Integer()
	flat, nested := c.Object(c.Field("a", number)), c.Object(c.Field("a", c.Array(number)))
	for name, test := range map[string]struct {
		t    c.Type
		want catalog.Style
	}{
		"a scalar":                   {c.Ref("text"), catalog.Plain},
		"a union of scalars":         {c.Union(number, c.Date()), catalog.Plain},
		"a list":                     {c.Array(number), catalog.Repeated},
		"a list with commas":         {c.Array(number).Comma(), catalog.Separated},
		"one or many":                {c.Union(number, c.Array(number)), catalog.Repeated},
		"a list of objects":          {c.Array(flat), catalog.JSONText},
		"a list of texts or objects": {c.Array(c.Union(c.String(), flat)), catalog.Repeated},
		"a flat object":              {flat, catalog.Brackets},
		"nested only when read":      {c.Object(c.Field("a", flat).ReadOnly()), catalog.Brackets},
		"a nested object":            {nested, catalog.JSONText},
		"a flat record":              {c.Record(number), catalog.Brackets},
		"a nested record":            {c.Record(flat), catalog.JSONText},
		"two objects":                {c.Union(flat, c.Object()), catalog.JSONText},
		"a number or a flat object":  {c.Union(number, flat, c.Object()), catalog.Brackets},
		"a number or a nested one":   {c.Union(number, nested), catalog.JSONText},
		"a text or a nested object":  {c.Union(c.String(), nested), catalog.Brackets},
		"an object or a list":        {c.Union(flat, c.Array(flat)), catalog.JSONText},
	} {
		if got := catalog.StyleOf(resolved(t, test.t)); got != test.want {
			t.Errorf("%s: got the style %d, want %d", name, got, test.want)
		}
	}
}

func TestWhereNullIsAdded(t *testing.T) {
	maybe, text := c.Ref("maybe"), c.Ref("text")
	for name, test := range map[string]struct {
		t             c.Type
		input, output bool
	}{
		"not nullable":              {text, false, false},
		"nullable":                  {c.Integer().Nullable(), true, true},
		"a default for null":        {c.Integer().Default(1).DefaultOnNull(), true, false},
		"unknown":                   {c.Unknown().Nullable(), false, false},
		"beside a reference":        {text.Nullable(), true, true},
		"behind a reference":        {maybe.Nullable(), false, false},
		"beside a union":            {c.Union(text).Nullable(), true, true},
		"in two variants":           {c.Union(maybe, maybe), false, false},
		"in one exclusive variant":  {c.OneOf(maybe, c.Integer()), false, false},
		"in two exclusive variants": {c.OneOf(maybe, c.Integer().Nullable()), true, true},
	} {
		typ := resolved(t, test.t)
		if input, output := catalog.AddsNull(typ, model.Input), catalog.AddsNull(typ, model.Output); input != test.input || output != test.output {
			t.Errorf("%s: got %v for an input and %v for an output", name, input, output)
		}
	}
}

func TestAVariantTakesNullOnlyIfItsUnionDoes(t *testing.T) {
	union := resolved(t, c.Union(c.Integer().Nullable(), c.String()).Default("x").DefaultOnNull())
	for direction, want := range map[model.Direction]bool{model.Input: true, model.Output: false} {
		if got := catalog.Choice(union, union.Variants[0], direction).Nullable; got != want {
			t.Errorf("in direction %d, nullable is %v", direction, got)
		}
	}
}

func TestOptionalQuotesAreAUnionInInputs(t *testing.T) {
	number := &model.Type{Kind: model.Integer, Nullable: true, Rules: model.Rules{QuotesOptional: true}}
	if catalog.Spelled(number, model.Output) != number {
		t.Error("an output has a second spelling")
	}
	union := catalog.Spelled(number, model.Input)
	if len(union.Variants) != 2 || union.Variants[0].Type.Quoted || !union.Variants[1].Type.Quoted || !catalog.AddsNull(union, model.Input) {
		t.Errorf("got %+v", union)
	}
}

func TestOnlyAQuotedBooleanIsListed(t *testing.T) {
	for quoted, want := range map[bool]string{false: `[]`, true: `["true","false"]`} {
		if got := jsontree.Array(catalog.Listed(&model.Type{Kind: model.Boolean, Rules: model.Rules{Quoted: quoted}})...); got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBoundsOfAFloat(t *testing.T) {
	const greatest = "3.4028234663852886e38"
	for _, test := range []struct {
		t    c.Type
		want string
	}{
		{c.Number().Format("float").Min(-1e39).Max(1e39), "-1e39 1e39"},
		{c.Number().EnforceFormat("float").Min(-1e39).Max(1e39), "-" + greatest + " " + greatest},
		{c.Number().EnforceFormat("float"), "-" + greatest + " " + greatest},
		{c.Number().EnforceFormat("float").Min(0).Max(1), "0 1"},
	} {
		lower, upper := catalog.Bounds(resolved(t, test.t))
		expect(t, []string{lower.Value.String(), upper.Value.String()}, test.want)
	}
}

func TestFractionDigits(t *testing.T) {
	for precision, want := range map[time.Duration]int{time.Second: 0, time.Millisecond: 3, time.Nanosecond: 9} {
		if got := catalog.FractionDigits(&model.Type{Precision: precision}); got != want {
			t.Errorf("%v: got %d, want %d", precision, got, want)
		}
	}
}
