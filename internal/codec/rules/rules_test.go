package rules_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec/rules"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestBoundaries(t *testing.T) {
	manyValues := strings.Split("abcdefghijkl", "")
	for _, tc := range []struct {
		typ   c.Type
		cases map[string]string // the code for each value that is sent
	}{
		{c.String().Min(2).Max(3), map[string]string{
			`"a"`: "string_too_short", `"😀"`: "string_too_short", `"ab"`: "", `"😀😀😀"`: "", `"e\u0301"`: "", `"abcd"`: "string_too_long",
		}},
		{c.String().Min(3), map[string]string{`"😀😀"`: "string_too_short", `"😀😀a"`: ""}},
		{c.String().Max(0), map[string]string{`""`: "", `"a"`: "string_too_long"}},
		{c.String().Pattern("b"), map[string]string{`"abc"`: "", `"a"`: "value_invalid", `""`: "value_invalid"}},
		{c.String().Max(1).Pattern("b"), map[string]string{`"aa"`: "string_too_long"}},
		{c.String().Format("email"), map[string]string{`"a"`: ""}},
		{c.String().EnforceFormat("email"), map[string]string{`"a@b.example"`: "", `"a"`: "value_invalid", `""`: "value_invalid"}},
		{c.String().EnforceFormat("password"), map[string]string{`""`: ""}},
		{c.Enum(manyValues...), map[string]string{`"a"`: "", `"l"`: "", `"m"`: "value_invalid", `""`: "value_invalid"}},
		{c.IntegerEnum(1, 3).Max(3), map[string]string{`3e0`: "", `2`: "value_invalid", `4`: "value_invalid"}},
		{c.Decimal().Min("1").Max("2"), map[string]string{`0.99`: "number_too_small", `1.00`: "", `2`: "", `2.01`: "number_too_large"}},
		{c.Decimal().ExclusiveMin("1").ExclusiveMax("2"), map[string]string{`1.0`: "number_too_small", `1.01`: "", `1.99`: "", `2`: "number_too_large"}},
		{c.Number().ExclusiveMin(1).ExclusiveMax(2), map[string]string{`1`: "number_too_small", `1.5`: "", `2`: "number_too_large"}},
		{c.Decimal().Max("1").MultipleOf("0.05"), map[string]string{`-0.150`: "", `0`: "", `0.051`: "value_invalid", `1.01`: "number_too_large"}},
		{c.Integer().Format("int32"), map[string]string{`2147483648`: ""}},
		{c.Integer().EnforceFormat("int32"), map[string]string{
			`-2147483649`: "number_too_small", `-2147483648`: "", `2147483647`: "", `2147483648`: "number_too_large",
		}},
		{c.Number().Format("float"), map[string]string{`3.5e38`: ""}},
		{c.Number().EnforceFormat("float"), map[string]string{`3.4028234663852886e38`: "", `-3.5e38`: "value_invalid"}},
		{c.Decimal().EnforceFormat("double"), map[string]string{`1e308`: "", `1e309`: "value_invalid"}},
		{c.Array(c.Integer()).Min(1).Max(2), map[string]string{`[]`: "array_too_small", `[1]`: "", `[1,2]`: "", `[1,2,3]`: "array_too_large"}},
	} {
		pair := codectest.Of[any](t, tc.typ)
		for sent, want := range tc.cases {
			pair.Refuses(sent, want)
		}
	}
}

func TestIssuesStateTheRule(t *testing.T) {
	for _, tc := range []struct {
		typ          c.Type
		sent, detail string
		meta         errors.Meta
	}{
		{c.String().Min(2).Max(5), `"é"`, "Must have at least 2 characters", errors.Meta{Actual: 1, Min: "2"}},
		{c.Binary().Max(1), `"YWI="`, "Must have at most 1 byte", errors.Meta{Actual: 2, Max: "1"}},
		{c.Array(c.Integer()).Min(1).Max(1), `[]`, "Must have at least 1 item", errors.Meta{Actual: 0, Min: "1"}},
		{c.Object().OtherKeys(c.Integer()).MaxKeys(0), `{"a":1}`, "Must have at most 0 keys", errors.Meta{Actual: 1, Max: "0"}},
		{c.Decimal().Min("0.10"), `0`, "Must be at least 0.10", errors.Meta{Min: "0.10"}},
		{c.Integer().ExclusiveMin(0), `0`, "Must be greater than 0", errors.Meta{Min: "0"}},
		{c.Integer().Max(1), `2`, "Must be at most 1", errors.Meta{Max: "1"}},
		{c.Integer().ExclusiveMax(1), `1`, "Must be less than 1", errors.Meta{Max: "1"}},
		{c.Integer().MultipleOf(2), `1`, "Must be a multiple of 2", errors.Meta{}},
		{c.String().Pattern("^a"), `"b"`, "Must match the pattern", errors.Meta{Expected: "^a"}},
		{c.String().EnforceFormat("ipv4"), `"b"`, "Must be a valid ipv4", errors.Meta{Expected: "ipv4"}},
		{c.Enum("a", "b"), `"c"`, "Must be one of the listed values", errors.Meta{Expected: []string{"a", "b"}}},
		{c.IntegerEnum(1, 2), `3`, "Must be one of the listed values", errors.Meta{Expected: []json.Number{"1", "2"}}},
		{c.Literal("a"), `"b"`, `Must be "a"`, errors.Meta{Expected: "a"}},
		{c.Literal(1), `2`, "Must be 1", errors.Meta{Expected: json.Number("1")}},
		{c.Literal(true), `false`, "Must be true", errors.Meta{Expected: true}},
	} {
		_, issues := codectest.Of[any](t, tc.typ).Read(tc.sent)
		if len(issues) != 1 || issues[0].Detail != tc.detail || !reflect.DeepEqual(issues[0].Meta, tc.meta) {
			t.Errorf("%s: got %+v, want %q and %+v", tc.sent, issues, tc.detail, tc.meta)
		}
	}
}

func TestUniqueGoesByValue(t *testing.T) {
	for _, tc := range []struct {
		item               c.Type
		distinct, repeated string
	}{
		{c.String(), `["a","A","1","1.0",""]`, `["a","b","\u0061"]`},
		{c.Integer(), `[1,10,-1,0]`, `[10,2,1e1]`},
		{c.Integer().Quoted(), `["1","10"]`, `["1","1"]`},
		{c.Number(), `[0.1,1]`, `[0,-0.0]`},
		{c.Decimal(), `[1.5,15,0.15]`, `[1.5,1.50]`},
		{c.Decimal().Quoted(), `["1.5","15"]`, `["1.5","1.50"]`},
		{c.Boolean(), `[true,false]`, `[true,true]`},
		{c.Time(), `["10:00","10:00:00.1"]`, `["10:00","10:00:00"]`},
		{c.DateTime(), `["2024-01-01T12:00:00Z","2024-01-01T12:00:00.001Z"]`, `["2024-01-01T12:00:00Z","2024-01-01T14:00:00+02:00"]`},
		{c.UUID(), `[]`, `["0123456a-89ab-cdef-0123-456789abcdef","0123456A-89AB-CDEF-0123-456789ABCDEF"]`},
		{c.Binary(), `["YQ==","Yg=="]`, `["YQ==","YQ=="]`},
		{c.Integer().Nullable(), `[0,null]`, `[null,1,null]`},
		{c.Integer().Default(1).DefaultOnNull(), `[0,null]`, `[1,null]`},
		{c.Union(c.String(), c.Integer(), c.Boolean()), `["1",1,"true",true]`, `[1,"1",1.0]`},
	} {
		codectest.Of[any](t, c.Array(tc.item).Unique()).Refuses(tc.distinct, "").Refuses(tc.repeated, "value_invalid")
	}
}

func TestUniqueInGoTypes(t *testing.T) {
	integers := c.Array(c.Integer().Max(5)).Unique().Max(3)
	codectest.Of[[]int](t, integers).
		Rejects(`[1,2,1]`, []int{1, 2, 1}, "value_invalid").RefusesText("v=1&v=01", "value_invalid /v").
		Refuses(`[9,1,1]`, "number_too_large /0, value_invalid").Refuses(`[9,9]`, "number_too_large /0, number_too_large /1").
		Refuses(`[1,2,3,3]`, "array_too_large, value_invalid")
	codectest.Of[[]*int](t, integers).Rejects(`[1,1]`, []*int{new(1), new(1)}, "value_invalid")
	codectest.Of[[]string](t, c.Array(c.Time()).Unique()).Refuses(`["10:00","10:00:00"]`, "value_invalid")
	codectest.Of[[]time.Time](t, c.Array(c.Date()).Unique()).Refuses(`["2024-01-01","2024-01-02"]`, "")
	codectest.Of[[]decimal.Decimal](t, c.Array(c.Decimal().Quoted()).Unique()).
		WritesBroken([]decimal.Decimal{decimal.New(15, -1), decimal.New(150, -2)}, `["1.5","1.50"]`, "value_invalid")
}

func TestUniqueFindsARepeatAmongAnyNumberOfItems(t *testing.T) {
	pair, items := codectest.Of[[]int](t, c.Array(c.Integer()).Unique()), "0"
	for i := 1; i < 150; i++ {
		pair.Refuses("["+items+"]", "").Refuses(fmt.Sprintf("[%s,%d]", items, i/2), "value_invalid")
		items += fmt.Sprint(",", i)
	}
}

func TestCharactersAreCountedAtEveryLength(t *testing.T) {
	for count := 1; count < 20; count++ {
		pair := codectest.Of[string](t, c.String().Min(count).Max(count))
		for _, character := range []string{"a", "é", "€", "😀"} {
			text := func(length int) string { return `"` + strings.Repeat(character, length) + `"` }
			pair.Refuses(text(count-1), "string_too_short").Refuses(text(count), "").Refuses(text(count+1), "string_too_long")
		}
	}
}

func TestOnlyAFloatStrictlyWithinPlainBoundsIsSurelyMet(t *testing.T) {
	bounded := rules.NumberOf(codectest.Type(t, c.Number().Min(1).Max(2)))
	for f, want := range map[float64]bool{1: false, 1.5: true, 2: false} {
		if bounded.SurelyMet(f) != want {
			t.Errorf("%v: want %t", f, want)
		}
	}
	if stepped := rules.NumberOf(codectest.Type(t, c.Number().MultipleOf(2))); stepped.SurelyMet(1) {
		t.Error("a step is passed over")
	}
}
