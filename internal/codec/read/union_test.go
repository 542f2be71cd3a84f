package read_test

import (
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestAPlainUnionTakesTheFirstFit(t *testing.T) {
	codectest.Of[any](t, c.Union(c.Integer().Max(5), c.Number(), c.Date(), c.String().Max(3))).
		Reads(`5`, int64(5)).Reads(`6`, 6.0).Reads(`1.5`, 1.5).Reads(`"5"`, "5").Reads(`"2024-01-02"`, c.LocalDate{Year: 2024, Month: 1, Day: 2}).
		Refuses(`"long"`, "type_invalid").Refuses(`true`, "type_invalid").Refuses(`null`, "value_null").
		ReadsText("v=5", int64(5)).ReadsText("v=x", "x").RefusesText("v=long", "string_too_long /v").
		RefusesText("v=1&v=2", "field_duplicate /v").RefusesText("v[a]=1", "type_invalid /v")
	codectest.Of[any](t, c.Union(c.Unknown(), c.Integer())).ReadsText("v=1&v=2", []any{"1", "2"})
	codectest.Of[any](t, c.Union(c.Boolean(), c.Integer())).ReadsText("v=0&v=1", true).RefusesText("v[]=2&v[]=3", "type_invalid /v").RefusesText("v=x", "type_invalid /v")
	codectest.Of[any](t, c.Union(c.Literal(1), c.Literal(2))).Reads(`2`, int64(2)).Refuses(`1.5`, "value_invalid")
	codectest.Of[string](t, c.Union(c.Enum("none"), c.UUID(), c.String().Pattern("^#"))).Carries(`"none"`, "none").Carries(`"#1"`, "#1")
	codectest.Of[any](t, c.Union(c.Boolean(), c.Array(c.String()))).ReadsText("v=0&v=1", true).ReadsText("v=a&v=1", []any{"a", "1"})
	codectest.Of[any](t, c.Union(c.Array(c.Integer()), c.String())).
		ReadsText("v=1", []any{int64(1)}).ReadsText("v=x", "x").RefusesText("v[]=x", "type_invalid /v/0").RefusesText("v=1&v=x", "type_invalid /v/1")
}

func TestAPlainUnionReportsTheFewestIssues(t *testing.T) {
	integer := c.Integer()
	ab, bc := c.Object(c.Field("a", integer), c.Field("b", integer)), c.Object(c.Field("b", integer), c.Field("c", integer))
	codectest.Of[any](t, c.Union(c.String(), ab, bc)).
		Reads(`{"b":1,"c":2}`, object{"b": int64(1), "c": int64(2)}).
		Refuses(`{"b":1}`, "field_missing /a").Refuses(`{"c":1}`, "field_missing /b").RefusesText("v[c]=1", "field_missing /v/b").
		Refuses(`{"b":1,}`, "input_malformed")
}

func TestAFailedVariantLeavesNothingBehind(t *testing.T) {
	type named struct{ Name, Kind string }
	type either struct{ First, Second *named }
	variant := func(kind string) c.Type {
		return c.Object(c.Field("name", c.String()), c.Field("kind", c.Literal(kind)))
	}
	codectest.Of[either](t, c.Union(variant("a"), variant("b"))).Carries(`{"name":"x","kind":"b"}`, either{Second: &named{"x", "b"}})
}

func TestNullInAUnion(t *testing.T) {
	codectest.Of[any](t, c.Union(c.Integer(), c.Boolean().Nullable())).Reads(`null`, nil).ReadsText("v=null", nil).ReadsText("v=", nil)
	withDefault := c.Union(c.Boolean(), c.Integer().Default(7).DefaultOnNull())
	codectest.Of[any](t, withDefault).Reads(`null`, int64(7))
	codectest.Of[seen](t, withDefault).Reads(`null`, `7`)
	codectest.Of[any](t, withDefault.Nullable()).Reads(`null`, nil)
}

func TestOneOf(t *testing.T) {
	codectest.Of[any](t, c.OneOf(c.Integer().Max(5), c.Integer().Min(3), c.String())).
		Reads(`2`, int64(2)).Refuses(`3`, "value_invalid").Refuses(`5`, "value_invalid").Reads(`6`, int64(6)).Reads(`"3"`, "3").
		ReadsText("v=3", int64(3)) // text has no kinds, so the first fit counts
	a, b := c.Object(c.Optional("a", c.Integer())), c.Object(c.Optional("b", c.Integer()))
	codectest.Of[any](t, c.Array(c.OneOf(a, b))).
		Reads(`[{"b":1}]`, []any{object{"b": int64(1)}}).Refuses(`[{},{"a":1},{"a":""}]`, "value_invalid /0, type_invalid /2/a")
	// An ambiguous value counts against a variant that contains it.
	codectest.Of[any](t, c.Union(c.Array(c.OneOf(c.Integer(), c.Number())), c.Array(c.Number()))).Reads(`[1]`, []any{1.0})
}

func TestAVerdictHoldsForOneGoTypeOnly(t *testing.T) {
	integer := c.Integer()
	nested := c.Union(c.Object(c.Field("a", integer)), c.Object(c.Field("b", integer)))
	place := c.Define("place", c.Union(c.Object(c.Field("host", c.String()), c.Field("more", nested)), c.Object(c.Field("id", integer))))
	variant := c.Object(c.Field("to", c.Ref("place")))
	block := codectest.Action(t, action.Input(c.Field("v", c.Union(variant, variant))), place).Input
	type either struct {
		ByAddress *struct{ To placeOf[netip.Addr] }
		ByName    *struct{ To placeOf[string] }
	}
	sent := message(t, map[model.Place]string{model.Path: "id=1", model.Body: `{"v":{"to":{"host":"example","more":{"a":1}}}}`})
	got, issues := codectest.Read[struct{ V either }](t, block, sent)
	if issues != nil || got.V.ByName == nil || got.V.ByName.To.Named.Host != "example" {
		t.Errorf("got %+v and %v", got, issues)
	}
}

type placeOf[Host any] struct {
	Named *struct {
		Host Host
		More any
	}
	Numbered *struct{ ID int64 }
}

func TestNestedUnionsTakeLinearWork(t *testing.T) {
	const depth = 16
	calls := 0
	leaf := c.Check(c.Integer(), func(int) error {
		calls++
		return nil
	})
	level := func(last string) c.Type { return c.Object(c.Field("in", c.Ref("tree")), c.Field(last, c.Boolean())) }
	pair := codectest.Of[any](t, c.Ref("tree"), c.Define("tree", c.Union(level("a"), level("b"), leaf)))
	pair.Refuses(strings.Repeat(`{"in":`, depth)+"1"+strings.Repeat(`,"b":true}`, depth), "")

	query := "v" + strings.Repeat("[in]", depth) + "=1"
	for i := range depth {
		query += "&v" + strings.Repeat("[in]", i) + "[b]=1"
	}
	pair.RefusesText(query, "")
	if calls > 4*depth {
		t.Errorf("the innermost value was read %d times", calls)
	}
}

func TestADiscriminatedUnion(t *testing.T) {
	type card struct{ Last int }
	type payment struct {
		PaidBy string
		Cash   *struct{}
		Card   *card
	}
	typ := c.Discriminated("paid_by", c.Variant("cash", c.Object()), c.Variant("card", c.Object(c.Field("last", c.Integer()))))
	byCard := payment{PaidBy: "card", Card: &card{4}}
	pair := codectest.Of[payment](t, typ, camelCase).
		Carries(`{"paidBy":"cash"}`, payment{PaidBy: "cash", Cash: &struct{}{}}).Reads(`{"last":4,"paidBy":"c\u0061rd"}`, byCard).
		ReadsText("v[last]=4&v[paidBy]=card", byCard).ReadsText(`v={"paidBy":"card","last":4}`, byCard)
	for sent, want := range map[string]string{
		`{"paid_by":"cash"}`: "field_missing /paidBy", `{"paidBy":null}`: "value_null /paidBy", `{"paidBy":"Cash"}`: "value_invalid /paidBy",
		`{"paidBy":["cash"]}`: "value_invalid /paidBy", `{"paidBy":"cash","last":4}`: "field_unknown /last",
		`{"paidBy":"cash","paidBy":"card"}`: "field_duplicate /paidBy", `"cash"`: "type_invalid",
	} {
		pair.Refuses(sent, want)
	}
	for query, want := range map[string]string{
		"v[last]=4": "field_missing /v/paidBy", "v[paidBy]=": "field_missing /v/paidBy", "v[paidBy][a]=1": "value_invalid /v/paidBy", "v=cash": "type_invalid /v",
	} {
		pair.RefusesText(query, want)
	}
	if _, issues := pair.Read(`{"paidBy":1}`); !reflect.DeepEqual(issues[0].Meta.Expected, []string{"cash", "card"}) {
		t.Errorf("got %+v", issues[0].Meta)
	}
	codectest.Of[any](t, c.Object(c.Field("pay", typ.Default(object{"paid_by": "cash"}))), camelCase).Reads(`{}`, object{"pay": object{"paid_by": "cash"}})
	codectest.Of[any](t, c.Discriminated("kind", c.Variant("1", c.Object()))).Refuses(`{"kind":1}`, "value_invalid /kind")
}

func TestCheckFunctions(t *testing.T) {
	type span struct{ FromDay, ToDay int }
	ordered := c.Check(c.Object(c.Field("from_day", c.Integer()), c.Field("to_day", c.Integer())), func(s span) error {
		if s.ToDay < s.FromDay {
			return errors.Invalid("too_early", "Must not be before the start", "to_day")
		}
		return nil
	})
	codectest.Of[[]*span](t, c.Array(ordered.Nullable()), camelCase).
		Reads(`[{"fromDay":1,"toDay":1},null]`, []*span{{1, 1}, nil}).Refuses(`[null,{"fromDay":2,"toDay":1}]`, "too_early /1/toDay").
		Refuses(`[{"fromDay":2}]`, "field_missing /0/toDay").RefusesText("v[0][fromDay]=2&v[0][toDay]=1", "too_early /v/0/toDay")

	even := c.Check(c.Integer(), func(n int64) error {
		if n%2 != 0 {
			return errors.Invalid("odd", "Must be even")
		}
		return nil
	})
	never := func(int64) error { return errors.Invalid("never", "") }
	codectest.Of[int64](t, c.Check(even, never)).Refuses(`1`, "odd").Refuses(`2`, "never")
	// The check picks the variant, also when the value is read again for another check.
	isFloat := c.Check(c.Union(even, c.Number()), func(value any) error {
		if _, isFloat := value.(float64); !isFloat {
			return errors.Invalid("no_float", "")
		}
		return nil
	})
	codectest.Of[any](t, isFloat).Reads(`1`, 1.0).Refuses(`2`, "no_float")
}
