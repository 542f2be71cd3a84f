package model_test

import (
	"fmt"
	"maps"
	"math"
	"testing"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestBoundsAreTheTightest(t *testing.T) {
	show := func(b *model.Bound) string {
		if b == nil {
			return "open"
		}
		return map[bool]string{true: "near "}[b.Exclusive] + b.Value.String()
	}
	for want, typ := range map[string]c.Type{
		"open to open":              c.Integer().Format("int32").Description("a format alone is a hint"),
		"1 to 9":                    c.Number().Min(1).ExclusiveMin(0).Max(9).ExclusiveMax(10),
		"near 1 to near 9":          c.Number().Min(1).ExclusiveMin(1).Max(9).ExclusiveMax(9),
		"near 2 to near 8":          c.Number().Min(1).ExclusiveMin(2).Max(9).ExclusiveMax(8),
		"-2147483648 to 2147483647": c.Integer().Max(1 << 40).EnforceFormat("int32"),
		"0 to near 2147483647":      c.Integer().Min(0).ExclusiveMax(math.MaxInt32).EnforceFormat("int32"),
	} {
		lower, upper := codectest.Type(t, typ).Bounds()
		if got := show(lower) + " to " + show(upper); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLengths(t *testing.T) {
	for rules, want := range map[string][2]int{``: {0, math.MaxInt}, `, "min": 1, "max": 2e1`: {1, 20}, `, "max": 1e30`: {0, math.MaxInt}} {
		if least, most := codectest.Declared(t, `{"type": "string"`+rules+`}`).Lengths(); [2]int{least, most} != want {
			t.Errorf("%s: got %d to %d", rules, least, most)
		}
	}
}

func TestStepsAndExtremes(t *testing.T) {
	for declared, want := range map[string]string{
		`"integer"`:                                                       "1: -9223372036854775808 to 9223372036854775807",
		`"integer", "min": -1.5, "max": 1.5`:                              "1: -1 to 1",
		`"integer", "min": 1.5, "exclusive_max": 3`:                       "1: 2 to 2",
		`"integer", "min": -7, "max": -1, "multiple_of": 1.5`:             "3: -6 to -3",
		`"integer", "min": 0, "max": 9223372036854775808`:                 "1: 0 to 9223372036854775808",
		`"integer", "min": 0, "max": 18446744073709551615`:                "1: 0 to 18446744073709551615",
		`"integer", "min": 0, "max": 18446744073709551616`:                "1: 0 to 9223372036854775807",
		`"integer", "min": -1, "max": 18446744073709551615`:               "1: -1 to 9223372036854775807",
		`"decimal", "exclusive_min": 0.5, "max": 1, "multiple_of": 0.25`:  "0.25: 0.75 to 1",
		`"number", "exclusive_min": 0.1, "max": 0.9, "multiple_of": 0.25`: "0.25: 0.25 to 0.75",
	} {
		typ := codectest.Declared(t, `{"type": `+declared+`}`)
		step, exists := typ.Step()
		least, greatest := typ.Extremes(step)
		if got := fmt.Sprintf("%s: %s to %s", step, least, greatest); !exists || got != want {
			t.Errorf("%s: got %s, want %s", declared, got, want)
		}
	}
	open := codectest.Type(t, c.Number().MultipleOf(2))
	step, _ := open.Step()
	if least, greatest := open.Extremes(step); least != nil || greatest != nil {
		t.Errorf("a number without bounds is from %v to %v", least, greatest)
	}
	if _, exists := codectest.Type(t, c.Number()).Step(); exists {
		t.Error("a plain number has a step")
	}
}

func TestQuestionsAboutAType(t *testing.T) {
	text, integer, file := c.String(), c.Integer(), c.Binary()
	defaulted := integer.Default(1).DefaultOnNull()
	allows := func(kind jsonscan.Kind) func(*model.Type) bool {
		return func(t *model.Type) bool { return t.AllowsJSON(kind) }
	}
	for name, tc := range map[string]struct {
		ask     func(*model.Type) bool
		yes, no []c.Type
	}{
		"HoldsNull": {(*model.Type).HoldsNull, []c.Type{text.Nullable(), c.Unknown(), c.Union(integer, text.Nullable())}, []c.Type{text, defaulted.Nullable(), c.Union(defaulted)}},
		"NullOnWire": {
			func(t *model.Type) bool { return t.NullOnWire(model.Input) }, []c.Type{defaulted, c.Union(text, defaulted)}, []c.Type{integer.Default(1)},
		},
		"NullMeansDefault": {
			(*model.Type).NullMeansDefault,
			[]c.Type{defaulted, c.Union(defaulted, text.Nullable()), c.Union(text, defaulted)},
			[]c.Type{text, c.Union(text.Nullable(), defaulted), c.Union(defaulted).Nullable()},
		},
		"IsFreeText": {(*model.Type).IsFreeText, []c.Type{text, c.Unknown(), c.Union(integer, text)}, []c.Type{c.Enum("a"), c.Literal("a"), file}},
		"IsScalar":   {(*model.Type).IsScalar, []c.Type{c.Literal(1), c.Union(text, file)}, []c.Type{c.Unknown(), c.Union(text, c.Array(text))}},
		"TakesFiles": {(*model.Type).TakesFiles, []c.Type{file, c.Array(file), c.Union(text, file)}, []c.Type{text, c.Array(text), c.Record(file)}},
		"IsUint64":   {(*model.Type).IsUint64, nil, []c.Type{integer.Min(0).Max(math.MaxInt64), integer.Min(0), integer.Max(1), c.Number().Min(0).Max(1e19)}},
		"string":     {allows(jsonscan.String), []c.Type{text, c.Date(), integer.Quoted(), c.Literal("a"), c.Unknown()}, []c.Type{integer, c.Boolean()}},
		"number":     {allows(jsonscan.Number), []c.Type{c.Decimal(), c.Literal(1), c.Union(text, integer)}, []c.Type{integer.Quoted()}},
		"boolean":    {allows(jsonscan.Boolean), []c.Type{c.Boolean()}, []c.Type{text}},
		"object":     {allows(jsonscan.Object), []c.Type{c.Object(), c.Record(text)}, []c.Type{c.Array(text)}},
		"array":      {allows(jsonscan.Array), []c.Type{c.Array(text)}, []c.Type{c.Object()}},
	} {
		for want, types := range map[bool][]c.Type{true: tc.yes, false: tc.no} {
			for i, typ := range types {
				if tc.ask(codectest.Type(t, typ)) != want || tc.ask(codectest.Type(t, c.Ref("named"), c.Define("named", typ))) != want && name != "IsUint64" {
					t.Errorf("%s: type %d of those that give %t does not, by itself or by name", name, i, want)
				}
			}
		}
	}
	either := codectest.Declared(t, `{"type": "integer", "quoted": true, "quotes_optional": true}`)
	if !either.AllowsJSON(jsonscan.String) || !either.AllowsJSON(jsonscan.Number) || either.AllowsJSON(jsonscan.Boolean) {
		t.Error("optional quotes must allow a string and a number, and nothing else")
	}
}

func TestListed(t *testing.T) {
	for declared, want := range map[string]string{
		`"string"`:                               `[]`,
		`"string", "enum": ["a", "1e1"]`:         `["a","1e1"]`,
		`"integer", "enum": [1e1, 2.0]`:          `[10,2]`,
		`"integer", "enum": [1], "quoted": true`: `["1"]`,
		`"literal", "value": 1.5`:                `[1.5]`,
		`"boolean"`:                              `[true,false]`,
		`"boolean", "quoted": true`:              `["true","false"]`,
	} {
		if got := jsontree.Array(codectest.Declared(t, `{"type": `+declared+`}`).Listed()...); got.String() != want {
			t.Errorf("%s: got %s, want %s", declared, got, want)
		}
	}
}

func TestInsideAndChildren(t *testing.T) {
	object := c.Object(c.Field("a", c.Integer()).As("wire")).OtherKeys(c.Date())
	for _, tc := range []struct {
		typ      c.Type
		wire     string
		want     model.Kind
		children int
	}{
		{object, "wire", model.Integer, 2},
		{object, "a", model.Date, 2},
		{c.Array(c.Time()), "", model.Time, 1},
		{c.Union(c.String(), c.Object(), object), "wire", model.Integer, 3},
		{c.Discriminated("kind", c.Variant("a", object)), "kind", model.String, 1},
		{c.Discriminated("kind", c.Variant("a", object)), "wire", model.Integer, 1},
	} {
		typ := codectest.Type(t, tc.typ)
		if got := typ.Inside(tc.wire); got.Kind != tc.want || len(typ.Children()) != tc.children {
			t.Errorf("%q in a %s: got a %s, and %d children", tc.wire, typ.Kind, got.Kind, len(typ.Children()))
		}
	}
	if codectest.Type(t, c.Object()).Inside("a").Inside("b") != nil {
		t.Error("something is inside nothing")
	}
}

func TestRequired(t *testing.T) {
	plain, defaulted, zero := &model.Type{}, &model.Type{Default: &model.Sample{}}, &model.Type{ZeroIfNone: true}
	for i, tc := range []struct {
		field             model.Field
		inInput, inOutput bool
	}{
		{model.Field{Type: plain}, true, true},
		{model.Field{Type: plain, Optional: true}, false, false},
		{model.Field{Type: plain, ReadOnly: true}, false, true},
		{model.Field{Type: plain, WriteOnly: true}, true, false},
		{model.Field{Type: defaulted, Optional: true}, false, true},
		{model.Field{Type: defaulted, Optional: true, MayLackDefault: true}, false, false},
		{model.Field{Type: defaulted, In: model.Path}, true, true},
		{model.Field{Type: zero}, false, true},
		{model.Field{Type: zero, In: model.Path}, true, true},
		{model.Field{Type: zero, In: model.Path, Optional: true}, false, false},
	} {
		if tc.field.Required(model.Input) != tc.inInput || tc.field.Required(model.Output) != tc.inOutput {
			t.Errorf("field %d: want %t in an input and %t in an output", i, tc.inInput, tc.inOutput)
		}
	}
}

func TestFieldsFor(t *testing.T) {
	object := codectest.Type(t, c.Object(c.Field("id", c.UUID()).ReadOnly(), c.Field("pin", c.String()).WriteOnly()))
	for direction, want := range map[model.Direction]string{model.Input: "pin", model.Output: "id"} {
		if fields := object.FieldsFor(direction); len(fields) != 1 || fields[0].Name != want {
			t.Errorf("got %v, want only %s", fields, want)
		}
	}
}

func TestLeastDepths(t *testing.T) {
	text := c.String()
	nested := c.Object(c.Field("a", c.Object()))
	for _, tc := range []struct {
		typ  c.Type
		want int
	}{
		{text, 0},
		{nested, 2},
		{nested.Nullable(), 0},
		{c.Object(c.Optional("a", nested)), 1},
		{c.Object(c.Field("a", nested).ReadOnly(), c.Field("b", text)), 3},
		{c.Object(c.Field("a", nested).WriteOnly()), 3},
		{c.Array(nested), 0},
		{c.Array(nested).Min(1), 3},
		{c.Object().OtherKeys(nested).MinKeys(1), 3},
		{c.Union(nested, c.Object(), c.Object(c.Field("a", c.Ref("first")))), 1},
	} {
		// The first refers to the second, so one pass over them is not enough.
		first := codectest.Type(t, c.Ref("first"), c.Define("first", c.Ref("second")), c.Define("second", tc.typ))
		api := model.API{Types: []*model.Named{first.Target, first.Target.Type.Target}}
		if got := api.LeastDepths().Of(first); got != tc.want {
			t.Errorf("got %d, want %d", got, tc.want)
		}
	}
}

func TestTheDepthsOfTypesInACircle(t *testing.T) {
	outer, inner, endless := &model.Named{}, &model.Named{}, &model.Named{}
	to := func(named *model.Named) *model.Type { return &model.Type{Kind: model.Reference, Target: named} }
	holding := func(typ *model.Type) *model.Type {
		return &model.Type{Kind: model.Object, Fields: []*model.Field{{Type: typ}}}
	}
	outer.Type = &model.Type{Kind: model.Union, Variants: []*model.Variant{{Type: to(inner)}, {Type: &model.Type{Kind: model.String}}}}
	inner.Type, endless.Type = holding(to(outer)), holding(to(endless))
	api := model.API{Types: []*model.Named{outer, inner, endless}}
	if got, want := api.LeastDepths(), (model.Depths{outer: 0, inner: 1}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyOneOfIsExclusive(t *testing.T) {
	for want, types := range map[bool][]c.Type{
		true:  {c.OneOf(c.String(), c.Date())},
		false: {c.Union(c.String(), c.Date()), c.Discriminated("kind", c.Variant("a", c.Object()))},
	} {
		for i, typ := range types {
			if codectest.Type(t, typ).Exclusive != want {
				t.Errorf("type %d of those that must give %t does not", i, want)
			}
		}
	}
}
