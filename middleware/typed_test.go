package middleware_test

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// roundTrip sends a body to a handler whose input and output are the field v as
// a T. It returns what the handler got, and the outcome.
func roundTrip[T any](t *testing.T, field c.Member, body string) (got T, answer string) {
	t.Helper()
	type values struct{ V T }
	a := newApp(middleware.CheckOutput(middleware.RefuseOutput))
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(field), action.Output(field)),
		func(_ echo.Context, in values) (values, error) {
			got = in.V
			return in, nil
		})
	answer = outcome(send(a.check(t), "POST /", jsonType, body))
	return got, answer
}

func binds[T any](typ c.Type, sent string, want T, written string) func(*testing.T) {
	return func(t *testing.T) {
		got, answer := roundTrip[T](t, c.Field("v", typ), `{"v":`+sent+`}`)
		if !reflect.DeepEqual(got, want) || answer != `{"v":`+written+`}` {
			t.Errorf("the handler got %#v, want %#v\nthe answer is %s, want %s", got, want, answer, written)
		}
	}
}

type (
	status   string
	ownID    uuid.UUID
	stamps   struct{ CreatedAt int }
	Extras   struct{ Note string }
	embedder struct {
		stamps
		*Extras
		Renamed string `json:"user_name"`
	}
	cardOrCash struct {
		Kind string
		Card *struct{ Last4 string }
		Cash *struct{ Kind string }
	}
	textOrNumber struct {
		Text   *string
		Number *int
	}
	tree struct {
		Name     string
		Children []tree
	}
)

var payment = c.Discriminated("kind", c.Variant("card", c.Object(c.Field("last_4", c.String()))), c.Variant("cash", c.Object()))

func TestTypedValues(t *testing.T) {
	const id = "0A1B2C3D-0000-4000-8000-00000000000F"
	shaped := c.Object(c.Field("a", c.Integer().Default(1)), c.Optional("b", c.Decimal()))
	for name, test := range map[string]func(*testing.T){
		"named string":      binds(c.Enum("new", "old"), `"old"`, status("old"), `"old"`),
		"escapes":           binds(c.String(), `"\u00e9\n\ud83d\ude00\u2028"`, "é\n😀\u2028", `"é\n😀\u2028"`),
		"int8 in bounds":    binds(c.Integer().Min(-128).Max(127), `-1.28e2`, int8(-128), `-128`),
		"uint":              binds(c.Integer().Min(0), `7`, uint64(7), `7`),
		"least int64":       binds(c.Integer(), `-9223372036854775808`, int64(math.MinInt64), `-9223372036854775808`),
		"quoted":            binds(c.Integer().Quoted(), `"9007199254740993"`, 9007199254740993, `"9007199254740993"`),
		"float":             binds(c.Number(), `0.30000000000000004`, 0.30000000000000004, `0.30000000000000004`),
		"large float":       binds(c.Number(), `1e300`, 1e300, `1e300`),
		"float32":           binds(c.Number(), `0.1`, float32(0.1), `0.1`),
		"decimal":           binds(c.Decimal(), `19.90`, decimal.New(1990, -2), `19.90`),
		"wide decimal":      binds(c.Decimal(), `-123456789012345678901234.50`, decimal.RequireFromString("-123456789012345678901234.50"), `-123456789012345678901234.50`),
		"uuid":              binds(c.UUID(), `"`+id+`"`, uuid.MustParse(id), `"`+strings.ToLower(id)+`"`),
		"own uuid":          binds(c.UUID(), `"`+id+`"`, ownID(uuid.MustParse(id)), `"`+strings.ToLower(id)+`"`),
		"datetime":          binds(c.DateTime(), `"2024-01-01T00:30:00.50+01:00"`, time.Date(2024, 1, 1, 0, 30, 0, 5e8, time.FixedZone("", 3600)), `"2023-12-31T23:30:00.5Z"`),
		"date":              binds(c.Date(), `"2024-02-29"`, c.LocalDate{Year: 2024, Month: 2, Day: 29}, `"2024-02-29"`),
		"date in time.Time": binds(c.Date(), `"2024-02-29"`, time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC), `"2024-02-29"`),
		"time":              binds(c.Time(), `"09:05"`, c.LocalTime{Hour: 9, Minute: 5}, `"09:05:00"`),
		"bytes":             binds(c.Binary(), `"AQI="`, []byte{1, 2}, `"AQI="`),
		"literal":           binds(c.Literal(2), `2.0`, 2, `2`),
		"text unmarshaler":  binds(c.String().Max(15), `"192.0.2.1"`, netip.MustParseAddr("192.0.2.1"), `"192.0.2.1"`),
		"raw unknown":       binds(c.Unknown(), `{"b": 1.50, "b":[]}`, json.RawMessage(`{"b": 1.50, "b":[]}`), `{"b": 1.50, "b":[]}`),
		"any unknown":       binds[any](c.Unknown(), `[1.50,null]`, []any{json.Number("1.50"), nil}, `[1.50,null]`),
		"raw with a shape":  binds(shaped, `{ "b": 2.50 }`, json.RawMessage(`{"a":1,"b":2.50}`), `{"a":1,"b":2.50}`),
		"any with a shape":  binds[any](shaped, `{}`, map[string]any{"a": int64(1)}, `{"a":1}`),
		"null pointer":      binds[*int](c.Integer().Nullable(), `null`, nil, `null`),
		"null slice":        binds[[]int](c.Array(c.Integer()).Nullable(), `null`, nil, `null`),
		"empty slice":       binds(c.Array(c.Integer()).Nullable(), `[]`, []int{}, `[]`),
		"record":            binds(c.Record(c.Boolean()), `{"b":true,"a":false}`, map[status]bool{"a": false, "b": true}, `{"a":false,"b":true}`),
		"embedded structs": binds(c.Object(c.Field("created_at", c.Integer()), c.Field("note", c.String()), c.Field("user_name", c.String())),
			`{"user_name":"u","note":"n","created_at":1}`, embedder{stamps{1}, &Extras{"n"}, "u"}, `{"created_at":1,"note":"n","user_name":"u"}`),
		"tag last":                     binds(payment, `{"last_4":"1","kind":"card"}`, cardOrCash{Kind: "card", Card: &struct{ Last4 string }{"1"}}, `{"kind":"card","last_4":"1"}`),
		"tag in a variant":             binds(payment, `{"kind":"cash"}`, cardOrCash{Kind: "cash", Cash: &struct{ Kind string }{"cash"}}, `{"kind":"cash"}`),
		"tagged any":                   binds[any](payment, `{"kind":"cash"}`, map[string]any{"kind": "cash"}, `{"kind":"cash"}`),
		"plain union":                  binds(c.Union(c.String(), c.Integer()), `4`, textOrNumber{Number: new(4)}, `4`),
		"null for a variant's default": binds(c.Union(c.String(), c.Integer().Default(7).DefaultOnNull()), `null`, textOrNumber{Number: new(7)}, `7`),
		"raw union keeps its variant":  binds(c.Union(c.Object(c.Field("all", c.Literal(true))), c.Object()), `{}`, json.RawMessage(`{}`), `{}`),
		"raw union keeps its null": binds(c.Union(c.Object(c.Optional("a", c.Integer())), c.Object(c.Field("a", c.Integer().Nullable()))),
			`{"a":null}`, json.RawMessage(`{"a":null}`), `{"a":null}`),
		"datetime after date":            binds[any](c.Union(c.Date(), c.DateTime()), `"2024-01-02T10:30:00Z"`, time.Date(2024, 1, 2, 10, 30, 0, 0, time.UTC), `"2024-01-02T10:30:00Z"`),
		"own type gets the written form": binds(c.DateTime(), `"2024-01-02t10:30:00z"`, struct{ time.Time }{time.Date(2024, 1, 2, 10, 30, 0, 0, time.UTC)}, `"2024-01-02T10:30:00Z"`),
		"null goes to the first variant": binds[any](c.Union(c.Integer().Default(1).DefaultOnNull(), c.String().Nullable()), `null`, int64(1), `1`),
		"recursive struct": binds(c.From[tree](), `{"Name":"a","Children":[{"Name":"b","Children":[]}]}`,
			tree{"a", []tree{{"b", []tree{}}}}, `{"Name":"a","Children":[{"Name":"b","Children":[]}]}`),
	} {
		t.Run(name, test)
	}
}

func TestOptTellsThreeStates(t *testing.T) {
	for body, want := range map[string]c.Opt[string]{`{}`: {}, `{"v":null}`: c.Null[string](), `{"v":""}`: c.Some("")} {
		if got, answer := roundTrip[c.Opt[string]](t, c.Optional("v", c.String().Nullable()), body); got != want || answer != body {
			t.Errorf("%s: the handler got %+v, and the answer is %s", body, got, answer)
		}
	}
}

func TestOwnScalarRefusesWithoutRepeating(t *testing.T) {
	if _, answer := roundTrip[netip.Addr](t, c.Field("v", c.String()), `{"v":"secret"}`); answer != "400 value_invalid/v" {
		t.Error(answer)
	}
}

func TestRoundingCannotReachAnExclusiveBound(t *testing.T) {
	if _, answer := roundTrip[float32](t, c.Field("v", c.Number().ExclusiveMin(0)), `{"v":1e-60}`); answer != "400 number_too_small/v" {
		t.Error(answer)
	}
}

func mismatchOf[T any](field c.Member) error {
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(field)),
		func(echo.Context, T) (struct{}, error) { return struct{}{}, nil })
	return a.api.Check()
}

func TestMismatchesNameBothSides(t *testing.T) {
	for want, err := range map[string]error{
		`has no field for "user_name"; did you mean "UserNam"?`:           mismatchOf[struct{ UserNam string }](c.Field("user_name", c.String())),
		`has no field for "name"; its field name is not exported`:         mismatchOf[struct{ name string }](c.Field("name", c.String())),
		"the contract has a decimal, but Go has float64; use decimal.Dec": mismatchOf[struct{ V float64 }](c.Field("v", c.Decimal())),
		"the contract has a string, but Go has time.Time":                 mismatchOf[struct{ V time.Time }](c.Field("v", c.String())),
		"it is nullable, but string can't hold null":                      mismatchOf[struct{ V string }](c.Field("v", c.String().Nullable())),
		"the contract allows 128, but int8 holds only -128 to 127":        mismatchOf[struct{ V int8 }](c.Field("v", c.Integer().Min(0).Max(128))),
		"but uint holds only 0 to":                                        mismatchOf[struct{ V uint }](c.Field("v", c.Integer())),
		"the contract has an array, but Go has string; use a slice":       mismatchOf[struct{ V string }](c.Field("v", c.Array(c.String()))),
		"has no pointer field for the variant card":                       mismatchOf[struct{ V textOrNumber }](c.Field("v", payment)),
		"the union has 1 variants":                                        mismatchOf[struct{ V textOrNumber }](c.Field("v", c.Union(c.String()))),
		"the contract has an object, but Go has int":                      mismatchOf[int](c.Field("v", c.String())),
		"without the *":                                             mismatchOf[*one[string]](c.Field("v", c.String())),
		"but the action declares none here":                         mismatchOf[one[string]](c.Extend(c.Object())),
		"can hold one field, not all":                               mismatchOf[json.RawMessage](c.Field("v", c.String())),
		"check function: the contract has a string, but Go has int": mismatchOf[struct{ V string }](c.Field("v", c.Check(c.String(), func(int) error { return nil }))),
	} {
		wantText(t, fmt.Sprint(err), want, "typed_test.go:", `contract "things", action "act", input`)
	}
}

func TestAParameterThatTheStructWouldMiss(t *testing.T) {
	a := newApp()
	middleware.Handle(a.routes, http.MethodPut, "/:userId", action.New(things, "act", action.Input(c.Field("user_id", c.Integer()))),
		func(echo.Context, struct{ UserID int }) (struct{}, error) { return struct{}{}, nil })
	wantText(t, fmt.Sprint(a.api.Check()), `declare a field named exactly "userId"`)
}

func TestATypedHandlerMayAnswerByItself(t *testing.T) {
	a := newApp()
	middleware.Handle(a.routes, http.MethodGet, "/", action.New(things, "act", action.Output(c.Field("v", c.Integer()))),
		func(ctx echo.Context, _ struct{}) (one[int], error) {
			return one[int]{}, ctx.String(http.StatusOK, "own")
		})
	wantOutcome(t, send(a.check(t), "GET /", "", ""), "own")
}

func TestEveryPlaceFillsOneStruct(t *testing.T) {
	type input struct {
		Shop, ID  int
		DryRun    bool
		RequestID string
		Session   string
		Title     string
	}
	var got input
	a := newApp()
	nested := middleware.New(a.Group("/shops/:shop").Group("/v1"), a.api)
	middleware.Handle(nested, http.MethodPut, "/things/:id", action.New(things, "act", action.Input(
		c.Field("shop", c.Integer()), c.Field("id", c.Integer()), c.Field("dry_run", c.Boolean()).In(c.Query),
		c.Field("request_id", c.String()).In(c.Header), c.Field("session", c.String()).In(c.Cookie), c.Field("title", c.String()),
	)), func(_ echo.Context, in input) (struct{}, error) {
		got = in
		return struct{}{}, nil
	})
	answer := send(a.check(t), "PUT /shops/1/v1/things/2?dry_run", formType, "title=T", "Request-Id", "r", "Cookie", `a=b; session={"é":1}`)
	if want := (input{1, 2, true, "r", `{"é":1}`, "T"}); answer.Code != http.StatusNoContent || got != want {
		t.Errorf("got %+v and %s, want %+v", got, outcome(answer), want)
	}
	wantOutcome(t, send(a, "PUT /shops/x/v1/things/2?z=1", jsonType, `{"id":2}`),
		"400 type_invalid/shop field_unknown/z field_missing/dry_run field_missing/request-id field_missing/session field_unknown/id field_missing/title")
}

func TestPayloadBindsWithOrWithoutAStruct(t *testing.T) {
	numbers := c.Field("numbers", c.Array(c.Integer())).In(c.Payload)
	a, act := newApp(), action.New(things, "act", action.Input(numbers), action.Output(numbers))
	middleware.Handle(a.routes, http.MethodPost, "/bare", act, returning[[]int])
	middleware.Handle(a.routes, http.MethodPost, "/wrapped", act, returning[struct{ Numbers []int }])
	for _, path := range []string{"/bare", "/wrapped"} {
		wantOutcome(t, send(a.check(t), "POST "+path, jsonType, `[1, 2]`), `[1,2]`)
		wantOutcome(t, send(a, "POST "+path, jsonType, `[1,"2"]`), `400 type_invalid/1`)
	}
}

func TestUncheckedMistakeIsA500(t *testing.T) {
	a := newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(c.Field("v", c.Ref("nowhere")))), returning[struct{ V int }])
	wantOutcome(t, send(a, "POST /", jsonType, `{"v":1}`), "500 internal_server_error")
	wantText(t, a.log.String(), "nowhere", "Check")
}
