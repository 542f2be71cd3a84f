package compat

import (
	"encoding/json"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/guregu/null/v6"
	"github.com/guregu/null/v6/zero"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/labstack/echo/v4"
	"github.com/samber/mo"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

const (
	noon = `"2024-02-29T12:00:00Z"`
	id   = `"6ba7b810-9dad-11d1-80b4-00c04fd430c8"`
)

type box[T any] struct {
	V T `json:"v"`
}

// holds fails unless a T carries null and a value as encoding/json has them:
// under a declared type, under From, and under FromTags.
func holds[T any](t *testing.T, declared c.Type, value string) {
	t.Helper()
	objects := map[string]c.ObjectType{"declared": c.Object(c.Field("v", declared)), "From": c.From[box[T]](), "FromTags": c.FromTags[box[T]]()}
	for name, object := range objects {
		t.Run(reflect.TypeFor[T]().String()+"/"+name, func(t *testing.T) {
			wantRoundTrip[box[T]](t, object, `{"v":null}`)
			wantRoundTrip[box[T]](t, object, `{"v":`+value+`}`)
		})
	}
}

func wantRoundTrip[T any](t *testing.T, object c.ObjectType, body string) {
	t.Helper()
	var want T
	if err := json.Unmarshal([]byte(body), &want); err != nil {
		t.Fatal(err)
	}
	wantEcho(t, object, body, want, body)
}

// wantEcho sends a body to a handler that answers with what it gets.
func wantEcho[T any](t *testing.T, object c.ObjectType, body string, want T, wantWritten string) {
	t.Helper()
	var got T
	e, api := echo.New(), action.NewAPI("Test", "1")
	act := action.Define("act", action.Input(object), action.Output(object))
	middleware.Handle(middleware.New(e, api), "POST", "/", act, func(_ echo.Context, in T) (T, error) {
		got = in
		return in, nil
	})
	if err := api.Check(); err != nil {
		t.Fatal(err)
	}
	answer := httptest.NewRecorder()
	e.ServeHTTP(answer, request("POST / "+body).build())
	if written := strings.TrimSpace(answer.Body.String()); written != wantWritten || !(outcome{value: got}).equals(outcome{value: want}) {
		t.Errorf("%s is read as %+v, and written as %s", body, got, written)
	}
}

func TestNullableWrappers(t *testing.T) {
	holds[pgtype.Text](t, c.String().Nullable(), `""`)
	holds[pgtype.Int4](t, c.Integer().Min(0).Max(9).Nullable(), `7`)
	holds[pgtype.Int8](t, c.Integer().Nullable(), `9007199254740993`)
	holds[pgtype.Float8](t, c.Number().Nullable(), `1.5`)
	holds[pgtype.Bool](t, c.Boolean().Nullable(), `false`)
	holds[pgtype.Numeric](t, c.Decimal().Nullable(), `19.90`)
	holds[pgtype.UUID](t, c.UUID().Nullable(), id)
	holds[pgtype.Date](t, c.Date().Nullable(), `"2024-02-29"`)
	holds[pgtype.Timestamptz](t, c.DateTime().Nullable(), noon)
	holds[gorm.DeletedAt](t, c.DateTime().Nullable(), noon)
	holds[null.String](t, c.String().Nullable(), `""`)
	holds[null.Int](t, c.Integer().Nullable(), `0`)
	holds[null.Bool](t, c.Boolean().Nullable(), `false`)
	holds[null.Time](t, c.DateTime().Nullable(), noon)
	holds[null.Value[[]int]](t, c.Array(c.Integer()).Nullable(), `[1,2]`)
	holds[mo.Option[string]](t, c.String().Nullable(), `""`)
	holds[mo.Option[box[int]]](t, c.Object(c.Field("v", c.Integer())).Nullable(), `{"v":1}`)
	wantRoundTrip[box[zero.String]](t, c.From[box[zero.String]](), `{"v":""}`)
	wantEcho(t, c.From[box[zero.String]](), `{"v":null}`, box[zero.String]{}, `{"v":""}`)
}

func TestWrappersWhoseJSONIsNotTheContracts(t *testing.T) {
	declared := func(v c.Type) c.ObjectType { return c.Object(c.Field("v", v)) }
	wantRoundTrip[box[pgtype.Timestamp]](t, declared(c.DateTime().Nullable()), `{"v":`+noon+`}`)
	wantRoundTrip[box[null.Value[decimal.Decimal]]](t, declared(c.Decimal().Nullable()), `{"v":19.90}`)
	const date = `{"v":"2024-02-29"}`
	midnight := time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)
	wantEcho(t, declared(c.Date().Nullable()), date, box[null.Time]{null.TimeFrom(midnight)}, date)
	wantEcho(t, declared(c.Date().Nullable()), date, box[gorm.DeletedAt]{gorm.DeletedAt{Time: midnight, Valid: true}}, date)
}

func TestRulesJudgeWhatAWrapperHolds(t *testing.T) {
	type row struct {
		Name  null.String        `json:"name" validate:"omitempty,min=2"`
		Count pgtype.Int4        `json:"count" validate:"omitempty,max=5"`
		Limit mo.Option[int32]   `json:"limit" validate:"omitempty,gtefield=Count"`
		Home  mo.Option[address] `json:"home"`
	}
	send := served[row](t, "POST", "/", c.FromTags[row]())
	for body, want := range map[request]string{
		`{"name":null,"count":null,"limit":null,"home":null}`: "",
		`{"name":"","count":5,"limit":5}`:                     "",
		`{"name":"a"}`:                                        "string_too_short",
		`{"count":6}`:                                         "number_too_large",
		`{"count":"5"}`:                                       "type_invalid",
		`{"count":5,"limit":4}`:                               "Must be at least count",
		`{"home":{}}`:                                         "field_missing",
	} {
		if got := send("POST / " + body); (got.value != nil) != (want == "") || !strings.Contains(got.refusal, want) {
			t.Errorf("%s: %v, want %q", body, got, want)
		}
	}
}
