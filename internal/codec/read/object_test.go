package read_test

import (
	"fmt"
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

type object = map[string]any

var camelCase = action.KeyFormat(action.CamelCase)

func TestPresence(t *testing.T) {
	type held struct{ A c.Opt[int] }
	integer := c.Integer()
	absent, null, five := held{}, held{c.Null[int]()}, held{c.Some(5)}
	of := func(field c.Member) codectest.Pair[held] {
		return codectest.Of[held](t, c.Object(field)).Reads(`{"a":0}`, held{c.Some(0)})
	}
	of(c.Field("a", integer)).Refuses(`{}`, "field_missing /a").Refuses(`{"a":null}`, "value_null /a").RefusesText("v[a]=", "field_missing /v/a")
	of(c.Optional("a", integer)).Reads(`{}`, absent).Refuses(`{"a":null}`, "value_null /a").ReadsText("v[a]=+", absent)
	of(c.Field("a", integer.Nullable())).Refuses(`{}`, "field_missing /a").Reads(`{"a":null}`, null).ReadsText("v[a]=", null)
	of(c.Optional("a", integer.Nullable())).Reads(`{}`, absent).Reads(`{"a":null}`, null).ReadsText("v[a]=null", null)
	of(c.Field("a", integer.Default(5))).Reads(`{}`, five).Refuses(`{"a":null}`, "value_null /a").ReadsText("v[a]=", five)
	of(c.Field("a", integer.Default(5).Nullable())).Reads(`{}`, five).Reads(`{"a":null}`, null)
	of(c.Field("a", integer.Default(5).DefaultOnNull())).Reads(`{}`, five).Reads(`{"a":null}`, five).ReadsText("v[a]=null", five)
}

func TestZeroIfNone(t *testing.T) {
	type held struct {
		A int
		B []int
	}
	const zero = `{"type": "integer", "zero_if_none": true}`
	codectest.OfDeclared[held](t, `{"type": "object", "shape": {"a": `+zero+`, "b": {"type": "array", "optional": true, "of": `+zero+`}}}`).
		Reads(`{}`, held{}).Reads(`{"a":null,"b":[1,null]}`, held{B: []int{1, 0}}).RefusesText("v[a]=null", "type_invalid /v/a")
}

func TestDefaultsApplyAtAnyDepthAndAreCopies(t *testing.T) {
	inner := c.Object(c.Field("all_tags", c.Array(c.String()).Default([]string{"new"})))
	pair := codectest.Of[object](t, c.Object(c.Field("given", inner.Default(struct{}{})), c.Optional("other", inner)), camelCase)
	first, _ := pair.Read(`{}`)
	first["given"].(object)["all_tags"].([]any)[0] = "changed"
	filled := object{"all_tags": []any{"new"}}
	pair.Reads(`{}`, object{"given": filled}).Reads(`{"other":{}}`, object{"given": filled, "other": filled})
}

func TestKeys(t *testing.T) {
	pair := codectest.Of[map[string]int](t, c.Object(c.Field("unit_price", c.Integer()), c.Optional("b", c.Integer()).As("bee")), camelCase).
		Reads(`{"bee":2, "\u0075nitPrice" : 1}`, map[string]int{"unit_price": 1, "b": 2})
	for sent, want := range map[string]string{
		`{"unit_price":1}`:                      "field_unknown /unit_price, field_missing /unitPrice",
		`{"unitPrice":1,"Bee":1}`:               "field_unknown /Bee",
		`{"unitPrice":1,"\u0075nitPrice":1}`:    "field_duplicate /unitPrice",
		`{"bee":"","x":{"y":[]},"unitPrice":1}`: "type_invalid /bee, field_unknown /x",
		`[]`:                                    "type_invalid",
	} {
		pair.Refuses(sent, want)
	}
	_, issues := pair.Read(`{"unitPrice":1,"unitPirce":1}`)
	want := errors.Meta{Field: "unitPirce", Allowed: []string{"unitPrice", "bee"}, Suggestion: "unitPrice"}
	if !reflect.DeepEqual(issues[0].Meta, want) {
		t.Errorf("got %+v", issues[0].Meta)
	}
	codectest.Of[object](t, c.Object(c.Optional("a", c.Integer())).IgnoreUnknown()).
		Reads(`{"A":[1],"a":2}`, object{"a": int64(2)}).ReadsText("v[x][y]=1", object{}).Refuses(`{"x":[1,]}`, "input_malformed")
}

func TestAKeyMayDifferInAForm(t *testing.T) {
	codectest.OfDeclared[object](t, `{"type": "object", "shape": {"a": {"type": "string", "form_as": "b"}}}`).
		Reads(`{"a":"x"}`, object{"a": "x"}).ReadsText("v[b]=x", object{"a": "x"}).
		RefusesText("v[a]=x", "field_unknown /v/a, field_missing /v/b")
}

func TestWideObjects(t *testing.T) {
	for _, count := range []int{1, 63, 64, 65, 128, 255, 256, 257, 300} {
		var fields []c.Member
		var members []string
		want := map[string]int{}
		for i := range count {
			// Keys of every length, which differ only in the middle.
			key := fmt.Sprint(strings.Repeat("k", i%12), i, strings.Repeat("k", i%12))
			fields = append(fields, c.Field(key, c.Integer()))
			members = append(members, fmt.Sprintf(`"%s":%d`, key, i))
			want[key] = i
		}
		last := members[count-1]
		lastKey := strings.Split(last, `"`)[1]
		others := strings.Join(members[:count-1], ",")
		separator := strings.Repeat(",", min(count-1, 1))
		codectest.Of[map[string]int](t, c.Object(fields...)).
			Carries("{"+others+separator+last+"}", want).
			Reads("{"+last+separator+others+"}", want).
			Refuses("{"+others+"}", "field_missing /"+lastKey).
			Refuses("{"+last+separator+others+","+last+"}", "field_duplicate /"+lastKey)
	}
}

func TestAReadOnlyFieldIsDropped(t *testing.T) {
	type account struct {
		CreatedAt, Password string
	}
	typ := c.Object(c.Field("created_at", c.String().Default("never")).ReadOnly(), c.Field("password", c.String()).WriteOnly())
	codectest.Of[account](t, typ).
		Reads(`{"password":"p"}`, account{Password: "p"}).Reads(`{"created_at":[1],"password":"p"}`, account{Password: "p"}).
		ReadsText("v[created_at]=x&v[password]=p", account{Password: "p"}).Refuses(`{"created_at":"x"}`, "field_missing /password")
	codectest.Of[object](t, typ).Reads(`{"created_at":"x","password":"p"}`, object{"password": "p"})
	codectest.Of[seen](t, typ).Reads(`{"created_at":"x","password":"p"}`, `{"password":"p"}`)
	// Nor can it be set as one of the other keys, under its declared name.
	codectest.Of[object](t, typ.OtherKeys(c.String()), camelCase).
		Reads(`{"createdAt":"x","password":"p"}`, object{"password": "p"}).Refuses(`{"created_at":"x","password":"p"}`, "field_unknown /created_at")
}

func TestOtherKeys(t *testing.T) {
	type labelled struct {
		UserID int
		Rest   map[string]int `json:",inline"`
	}
	typ := c.Object(c.Field("user_id", c.Integer())).OtherKeys(c.Integer().Max(9))
	codectest.Of[labelled](t, typ, camelCase).
		Carries(`{"userId":1}`, labelled{UserID: 1}).Carries(`{"userId":1,"a":2,"b":0}`, labelled{1, map[string]int{"a": 2, "b": 0}}).
		ReadsText("v[userId]=1&v[a]=2&v[b]=", labelled{1, map[string]int{"a": 2}}).
		Refuses(`{"userId":1,"a":10,"b":null}`, "number_too_large /a, value_null /b").
		Refuses(`{"a":1,"userId":1,"a":1}`, "field_duplicate /a")
	codectest.Of[object](t, typ, camelCase).
		Carries(`{"userId":1,"a":2}`, object{"user_id": int64(1), "a": int64(2)}).
		Refuses(`{"userId":1,"user_id":2}`, "field_unknown /user_id") // it would replace the field
	codectest.Of[struct{ UserID int }](t, typ).
		Reads(`{"user_id":1,"a":2}`, struct{ UserID int }{1}).Refuses(`{"user_id":1,"a":10}`, "number_too_large /a")
}

func TestKeyBounds(t *testing.T) {
	optional := func(name string) c.Member { return c.Optional(name, c.Integer()) }
	for _, typ := range []c.ObjectType{
		c.Object(optional("a"), optional("b"), optional("c")), c.Object(optional("a")).OtherKeys(c.Integer()), c.Object().OtherKeys(c.Integer()),
	} {
		codectest.Of[map[string]int](t, typ.MinKeys(1).MaxKeys(2)).
			Rejects(`{}`, nil, "array_too_small").Carries(`{"b":1}`, map[string]int{"b": 1}).
			Carries(`{"a":1,"c":1}`, map[string]int{"a": 1, "c": 1}).
			Rejects(`{"a":1,"b":1,"c":1}`, map[string]int{"a": 1, "b": 1, "c": 1}, "array_too_large").
			RefusesText("v[b]=", "array_too_small /v"). // an empty value is left out
			ReadsText("v[a]=1&v[b]=1&v[c]=", map[string]int{"a": 1, "b": 1}).RefusesText("v[a]=1&v[b]=1&v[c]=1", "array_too_large /v")
	}
}

func TestKeyPattern(t *testing.T) {
	codectest.Of[map[string]int](t, c.Object().OtherKeys(c.Integer()).KeyPattern("^[a-z]+$")).
		Carries(`{"a":1}`, map[string]int{"a": 1}).Rejects(`{"A":1,"b":1}`, map[string]int{"A": 1, "b": 1}, "value_invalid /A").
		RefusesText("v[1]=1", "value_invalid /v/1")
}

func TestRecords(t *testing.T) {
	type named map[string]bool
	integers := c.Record(c.Integer())
	codectest.Of[map[string]int64](t, integers).
		Carries(`{}`, map[string]int64{}).Carries(`{"":1,"a_b":2}`, map[string]int64{"": 1, "a_b": 2}).
		Refuses(`{"a":1,"\u0061":1}`, "field_duplicate /a").Refuses(`{"a":null}`, "value_null /a").Refuses(`[]`, "type_invalid").
		ReadsText("v[_a]=1&v[b]=", map[string]int64{"_a": 1}).RefusesText("v=1", "type_invalid /v")
	codectest.Of[map[string]string](t, c.Record(c.String())).Carries(`{"a":"x","b":""}`, map[string]string{"a": "x", "b": ""})
	codectest.Of[map[string]float64](t, c.Record(c.Number())).Carries(`{"a":0.5}`, map[string]float64{"a": 0.5})
	codectest.Of[named](t, c.Record(c.Boolean())).Carries(`{"a":true}`, named{"a": true}).Refuses(`{"a":true,"a":true}`, "field_duplicate /a")
	codectest.Of[any](t, c.Record(integers)).Carries(`{"a":{"b":1},"c":{}}`, object{"a": object{"b": int64(1)}, "c": object{}})
}

func TestMapsWithOtherKeys(t *testing.T) {
	flags := c.Record(c.Boolean())
	codectest.Of[map[int8]bool](t, flags).
		Carries(`{"-128":true,"10":false,"9":true}`, map[int8]bool{-128: true, 9: true, 10: false}).
		Refuses(`{"128":true,"x":true}`, "value_invalid /128, value_invalid /x").Refuses(`{"1":true,"01":true}`, "field_duplicate /01")
	codectest.Of[map[uint16]bool](t, flags).Carries(`{"65535":true}`, map[uint16]bool{65535: true}).Refuses(`{"-1":true}`, "value_invalid /-1")
	codectest.Of[map[netip.Addr]bool](t, flags).
		Carries(`{"::1":true}`, map[netip.Addr]bool{netip.IPv6Loopback(): true}).Refuses(`{"home":true}`, "value_invalid /home")

	// Keys that the map can't hold make it the wrong variant.
	type either struct {
		ByNumber *map[int]bool
		ByName   *map[string]bool
	}
	codectest.Of[either](t, c.Union(flags, flags)).
		Reads(`{"1":true}`, either{ByNumber: &map[int]bool{1: true}}).Reads(`{"a":true}`, either{ByName: &map[string]bool{"a": true}})
}

func TestEmbeddedPointersAreMadeOnlyForWhatIsSent(t *testing.T) {
	type Address struct {
		City string `json:"city,omitempty"`
	}
	type person struct{ *Address }
	codectest.Of[person](t, c.Object(c.Optional("city", c.String()))).Carries(`{}`, person{}).Carries(`{"city":"Oslo"}`, person{&Address{"Oslo"}})
}
