package write_test

import (
	"encoding/json"
	"io"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

type object = map[string]any

var camelCase = action.KeyFormat(action.CamelCase)

func TestPresence(t *testing.T) {
	type inOpt struct{ A c.Opt[int] }
	type inPointer struct{ A *int }
	const none, null, five = `{}`, `{"a":null}`, `{"a":5}`
	integer := c.Integer()
	for _, tc := range []struct {
		field                    c.Member
		absent, null, nilPointer string
		absentIssues, nullIssues string
	}{
		{c.Field("a", integer), none, null, none, "field_missing /a", "value_null /a"},
		{c.Optional("a", integer), none, null, none, "", "value_null /a"},
		{c.Field("a", integer.Nullable()), none, null, null, "field_missing /a", ""},
		{c.Optional("a", integer.Nullable()), none, null, null, "", ""},
		{c.Optional("a", integer.Default(5)), five, null, five, "", "value_null /a"},
		{c.Field("a", integer.Default(5).Nullable()), five, null, null, "", ""},
		{c.Field("a", integer.Default(5).DefaultOnNull()), five, five, five, "", ""},
	} {
		typ := c.Object(tc.field)
		codectest.Of[inOpt](t, typ).
			Writes(inOpt{c.Some(0)}, `{"a":0}`).WritesBroken(inOpt{}, tc.absent, tc.absentIssues).WritesBroken(inOpt{c.Null[int]()}, tc.null, tc.nullIssues)
		codectest.Of[object](t, typ).WritesBroken(nil, tc.absent, tc.absentIssues)
		if got := codectest.Of[inPointer](t, typ).Writes(inPointer{new(0)}, `{"a":0}`).Write(inPointer{}); string(got.Body) != tc.nilPointer {
			t.Errorf("a nil pointer gives %s, want %s", got.Body, tc.nilPointer)
		}
	}
}

func TestADefaultThatAForeignServerMayLeaveOut(t *testing.T) {
	typ := c.Object(c.Optional("a", c.Integer().Default(5)), c.Field("b", c.Integer().Default(6)))
	codectest.Of[object](t, typ, action.OnlyDeclaredErrors()).Writes(nil, `{"b":6}`)
}

func TestOnlyDeclaredFieldsAreWritten(t *testing.T) {
	type account struct{ Hash, Password, UserName, ID string }
	typ := c.Object(c.Field("id", c.String()).ReadOnly(), c.Field("user_name", c.String()), c.Field("password", c.String()).WriteOnly())
	const want = `{"id":"1","userName":"ann"}`
	codectest.Of[account](t, typ, camelCase).Writes(account{"h", "p", "ann", "1"}, want)
	codectest.Of[map[string]string](t, typ, camelCase).Writes(map[string]string{"hash": "h", "password": "p", "user_name": "ann", "id": "1"}, want)
	codectest.Of[object](t, typ.OtherKeys(c.String()), camelCase).Writes(object{"password": "p", "user_name": "ann", "userName": "bob", "id": "1"}, want)

	withDefault := c.Object(c.Field("account", typ.Default(object{"id": "1", "user_name": "ann", "password": "p"})))
	codectest.Of[object](t, withDefault, camelCase).Writes(nil, `{"account":`+want+`}`)
}

func TestARequiredLiteralNeedNotBeSet(t *testing.T) {
	type versioned struct{ Version int }
	typ := c.Object(c.Field("version", c.Literal(2)))
	codectest.Of[versioned](t, typ).Writes(versioned{}, `{"version":2}`).WritesBroken(versioned{3}, `{"version":3}`, "value_invalid /version")
	codectest.Of[object](t, typ).Writes(nil, `{"version":2}`).WritesBroken(object{"version": 0}, `{"version":0}`, "value_invalid /version")
	codectest.Of[object](t, c.Object(c.Optional("version", c.Literal(2)))).Writes(nil, `{}`)
}

type unwritableKey struct{ id int }

func (unwritableKey) MarshalText() ([]byte, error) { return nil, io.EOF }

func TestCollections(t *testing.T) {
	integers := c.Integer().Max(5)
	codectest.Of[[]*int](t, c.Array(integers)).
		Writes(nil, `[]`).WritesBroken([]*int{new(1), nil, new(6)}, `[1,null,6]`, "value_null /1, number_too_large /2")
	codectest.Of[[3]int](t, c.Array(integers).Max(2)).WritesBroken([3]int{}, `[0,0,0]`, "array_too_large")
	codectest.Of[map[string]int](t, c.Record(integers)).
		Writes(nil, `{}`).WritesBroken(map[string]int{"b": 6, "a": 1, "c": 1}, `{"a":1,"b":6,"c":1}`, "number_too_large /b").
		WritesBroken(map[string]int{"\xff": 1}, `{"\ufffd":1}`, "value_invalid /\xff")
	codectest.Of[map[string]int](t, c.Record(integers).Nullable()).Writes(nil, `null`).Writes(map[string]int{}, `{}`)
	codectest.Of[map[unwritableKey]int](t, c.Record(integers)).WritesBroken(map[unwritableKey]int{{1}: 1}, `{}`, "type_invalid")
}

func TestValuesInInterfaces(t *testing.T) {
	codectest.Of[[]any](t, c.Array(c.Integer())).
		Writes([]any{1, uint8(2), new(int64(3)), c.Some(4), json.Number("5"), new(any(6))}, `[1,2,3,4,5,6]`).
		WritesBroken([]any{"1", nil, (*int)(nil), 1.5}, `[null,null,null,null]`, "type_invalid /0, value_null /1, value_null /2, type_invalid /3")
	codectest.Of[error](t, c.Object()).Writes(io.EOF, `{}`)
}

func TestAValueThatContainsItselfIsAnError(t *testing.T) {
	list, record, indirect := make([]any, 2), object{}, new(any)
	list[0], list[1], record["a"], record["b"], *indirect = list, list, record, record, indirect
	tree := c.Define("tree", c.Union(c.Array(c.Ref("tree")), c.Object(c.Optional("a", c.Ref("tree"))), c.Record(c.Ref("tree"))))
	for i, value := range []any{list, record, indirect} {
		for _, typ := range []c.Type{c.Ref("tree"), c.Unknown()} {
			if answer := codectest.Of[any](t, typ, tree).Write(value); answer.Err == nil {
				t.Errorf("value %d was written as %.40s", i, answer.Body)
			}
		}
	}
}

func TestTheDeepestValueThatCanBeReadCanBeWritten(t *testing.T) {
	type nested []nested
	const depth = 1000
	var value nested
	for range depth - 1 {
		value = nested{value}
	}
	codectest.Of[nested](t, c.Ref("nested"), c.Define("nested", c.Array(c.Ref("nested")))).
		Writes(value, strings.Repeat("[", depth)+strings.Repeat("]", depth))
}

func TestAStructOfVariants(t *testing.T) {
	type empty struct{}
	type payment struct {
		Kind       string
		Cash, Card *empty
	}
	typ := c.Discriminated("kind", c.Variant("cash", c.Object()), c.Variant("card", c.Object()))
	codectest.Of[payment](t, typ).
		Writes(payment{Card: &empty{}}, `{"kind":"card"}`).Writes(payment{Kind: "card", Card: &empty{}}, `{"kind":"card"}`).
		WritesBroken(payment{Kind: "cash", Card: &empty{}}, `{"kind":"card"}`, "value_invalid").
		WritesBroken(payment{Cash: &empty{}, Card: &empty{}}, `{"kind":"cash"}`, "value_invalid").
		WritesBroken(payment{}, `null`, "type_invalid")
	type either struct {
		Number *int
		Text   *string
	}
	codectest.Of[either](t, c.Union(c.Integer(), c.String().Nullable())).Writes(either{}, `null`).Writes(either{Text: new("a")}, `"a"`)
}

func TestTheVariantOfAnUntypedValue(t *testing.T) {
	noon := time.Date(2024, 1, 2, 12, 0, 0, 0, time.UTC)
	codectest.Of[any](t, c.Union(c.Date(), c.DateTime(), c.Integer().Max(5), c.Integer().Quoted())).
		Writes(noon, `"2024-01-02T12:00:00Z"`).Writes(c.DateOf(noon), `"2024-01-02"`).Writes(5, `5`).Writes(6, `"6"`).
		WritesBroken(true, `null`, "type_invalid")

	text := c.String()
	type short struct{ A string }
	type long struct{ A, B string }
	codectest.Of[any](t, c.Union(c.Object(c.Field("a", text)), c.Object(c.Field("a", text), c.Field("b", text.Max(1))))).
		Writes(short{"1"}, `{"a":"1"}`).Writes(long{"1", "2"}, `{"a":"1","b":"2"}`).
		Writes(object{"a": "1"}, `{"a":"1"}`).Writes(object{"a": "1", "b": "2"}, `{"a":"1","b":"2"}`)
	// A variant that would add a default or a literal is the worse fit.
	for _, added := range []c.Type{text.Default("x"), c.Literal("x")} {
		codectest.Of[any](t, c.Union(c.Object(c.Field("a", added)), c.Object())).Writes(object{}, `{}`)
	}
	codectest.Of[any](t, c.Union(c.Object(c.Optional("a", text)), c.Object(c.Optional("a", text.Nullable())))).Writes(object{"a": nil}, `{"a":null}`)

	type flag struct{ On bool }
	codectest.Of[flag](t, c.Union(c.Object(c.Field("on", c.Literal(true))), c.Object(c.Field("on", c.Literal(false))))).
		Writes(flag{true}, `{"on":true}`).Writes(flag{false}, `{"on":false}`)
	tagged := c.Discriminated("kind", c.Variant("short", c.Object(c.Field("a", text))), c.Variant("long", c.Object(c.Field("a", text), c.Field("b", text))))
	codectest.Of[any](t, tagged).
		Writes(long{"1", "2"}, `{"kind":"long","a":"1","b":"2"}`).Writes(object{"kind": "short", "a": "1"}, `{"kind":"short","a":"1"}`)
}

func TestAVariantThatCanBeWrittenWinsOverOneThatCannot(t *testing.T) {
	local := netip.IPv6Loopback()
	type wide struct{ A, B, C string }
	codectest.Of[any](t, c.Union(c.Integer(), c.String(), c.Array(c.String()), c.Object(c.Field("a", c.String())))).
		Writes(local, `"::1"`).Writes([]netip.Addr{local, local}, `["::1","::1"]`).Writes(wide{"1", "2", "3"}, `{"a":"1"}`)
	codectest.Of[any](t, c.Union(c.Integer(), c.Date())).Writes(time.Time{}, `"0001-01-01"`)
	// What is inside a variant counts for it, whether or not that is a union too.
	for _, inner := range []func(c.Type) c.Type{
		func(t c.Type) c.Type { return t },
		func(t c.Type) c.Type { return c.Union(c.Boolean(), t) },
		func(t c.Type) c.Type { return c.Union(c.Array(t), t) },
	} {
		codectest.Of[any](t, c.Union(c.Array(inner(c.Date())), c.Array(inner(c.DateTime())))).Writes([]any{time.Time{}}, `["0001-01-01T00:00:00Z"]`)
		codectest.Of[any](t, c.Union(c.Array(inner(c.Integer())), c.Array(inner(c.Object())))).Writes([]any{wide{}}, `[{}]`)
	}
}

func TestATrialFindsOnlyRealRepeats(t *testing.T) {
	day := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
	days := c.Array(c.Union(c.Date(), c.Integer())).Unique()
	codectest.Of[any](t, c.Union(c.Array(c.Date()).Max(1), days)).Writes([]any{day, day.AddDate(0, 0, 1)}, `["2024-01-01","2024-01-02"]`)
	codectest.Of[any](t, c.Union(days, c.Array(c.Date()))).Writes([]any{day, day}, `["2024-01-01","2024-01-01"]`)
	codectest.Of[any](t, c.Union(c.Array(c.Binary()).Max(1), c.Array(c.Binary()).Unique())).
		Writes([]io.Reader{strings.NewReader("a"), strings.NewReader("b")}, `["YQ==","Yg=="]`)
}

func TestOneOf(t *testing.T) {
	type either struct{ Small, Large *int }
	typ := c.Array(c.OneOf(c.Integer().Max(5), c.Integer().Min(3)).Nullable())
	codectest.Of[[]any](t, typ).Writes([]any{2, 6, nil}, `[2,6,null]`).WritesBroken([]any{2, 3}, `[2,3]`, "value_invalid /1")
	codectest.Of[[]either](t, typ).
		Writes([]either{{}}, `[null]`).WritesBroken([]either{{Small: new(5)}, {Small: new(6)}}, `[5,6]`, "value_invalid /0, number_too_large /1")
	codectest.Of[any](t, c.Union(c.Array(c.OneOf(c.Array(c.Integer()), c.String())), c.Array(c.Unknown()))).Writes([]any{[]int{1}}, `[[1]]`)
}

func TestAUnionReportsTheFewestIssues(t *testing.T) {
	codectest.Of[any](t, c.Union(c.Array(c.Integer().Max(1)), c.Array(c.Integer().Min(3)))).
		WritesBroken([]int{1, 3, 3}, `[1,3,3]`, "number_too_small /0").WritesBroken([]int{1, 3}, `[1,3]`, "number_too_large /1")
}

// counted counts how often it is written.
type counted struct{ calls *int }

func (c counted) MarshalText() ([]byte, error) {
	*c.calls++
	return []byte("leaf"), nil
}

func TestNestedUnionsTakeLinearWork(t *testing.T) {
	const depth = 16
	calls := 0
	var value any = counted{&calls}
	for range depth {
		value = object{"in": value, "b": true}
	}
	level := func(last string) c.Type { return c.Object(c.Field("in", c.Ref("tree")), c.Field(last, c.Boolean())) }
	codectest.Of[any](t, c.Ref("tree"), c.Define("tree", c.Union(level("a"), level("b"), c.String()))).
		Writes(value, strings.Repeat(`{"in":`, depth)+`"leaf"`+strings.Repeat(`,"b":true}`, depth))
	if calls > depth {
		t.Errorf("the innermost value was written %d times", calls)
	}
}
