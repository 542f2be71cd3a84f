package middleware_test

import (
	"encoding/json"
	"log/slog"
	"math"
	"net/http"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

func answering[T any](value T, parts ...action.Part) func(*testing.T, ...middleware.Option) *app {
	return func(t *testing.T, options ...middleware.Option) *app {
		a := newAppOf(action.NewAPI("Test", "1", action.KeyFormat(action.CamelCase)), options...)
		middleware.Handle(a.routes, http.MethodGet, "/", action.New(things, "show", action.Output(parts...)),
			func(echo.Context, struct{}) (T, error) { return value, nil })
		return a.check(t)
	}
}

type one[T any] struct{ V T }

func TestOutputs(t *testing.T) {
	type user struct{ UserName, PasswordHash string }
	named := c.Object(c.Field("user_name", c.String()))
	for name, tc := range map[string]struct {
		app          func(*testing.T, ...middleware.Option) *app
		want, logged string
	}{
		"declared fields only": {answering(&user{"u", "secret"}, c.Extend(named)), `{"userName":"u"}`, ""},
		"a struct in an any":   {answering(one[any]{user{"u", "secret"}}, c.Field("v", named)), `{"v":{"userName":"u"}}`, ""},
		"a map":                {answering(echo.Map{"user_name": "u", "hash": "secret"}, c.Extend(named)), `{"userName":"u"}`, ""},
		"nil slice":            {answering(one[[]int]{}, c.Field("v", c.Array(c.Integer()))), `{"v":[]}`, ""},
		"nil map":              {answering(one[map[string]int]{}, c.Field("v", c.Record(c.Integer()))), `{"v":{}}`, ""},
		"nil optional":         {answering(one[*int]{}, c.Optional("v", c.Integer())), `{}`, ""},
		"absent with default":  {answering(one[c.Opt[int]]{}, c.Field("v", c.Integer().Default(4))), `{"v":4}`, ""},
		"literal left zero":    {answering(one[string]{}, c.Field("v", c.Literal("ok"))), `{"v":"ok"}`, ""},
		"enum":                 {answering(one[[]string]{[]string{"a", "z"}}, c.Field("v", c.Array(c.Enum("a")))), `{"v":["a","z"]}`, "body /v/1: value_invalid"},
		"bound":                {answering(one[int]{-1}, c.Field("v", c.Integer().Min(0))), `{"v":-1}`, "/v: number_too_small"},
		"missing":              {answering(one[*int]{}, c.Field("v", c.Integer())), `{}`, "/v: field_missing"},
		"null":                 {answering(one[c.Opt[int]]{c.Null[int]()}, c.Optional("v", c.Integer())), `{"v":null}`, "/v: value_null"},
		"repeated":             {answering(one[[]int]{[]int{1, 1}}, c.Field("v", c.Array(c.Integer()).Unique())), `{"v":[1,1]}`, "same item twice"},
		"not a number":         {answering(one[float64]{math.NaN()}, c.Field("v", c.Number())), `{"v":null}`, "finite"},
		"not UTF-8":            {answering(one[string]{"a\xff"}, c.Field("v", c.String())), `{"v":"a\ufffd"}`, "UTF-8"},
		"zero date":            {answering(one[c.LocalDate]{}, c.Field("v", c.Date())), `{"v":"0000-00-00"}`, "type_invalid"},
		"no variant":           {answering(one[cardOrCash]{}, c.Field("v", payment)), `{"v":null}`, "no variant set"},
		"contradicting tag":    {answering(one[cardOrCash]{cardOrCash{Kind: "card", Cash: &struct{ Kind string }{}}}, c.Field("v", payment)), `{"v":{"kind":"cash"}}`, "not that of the variant"},
		"wrong type in an any": {answering(one[any]{"5"}, c.Field("v", c.Integer())), `{"v":null}`, "Go has string"},
		"broken raw JSON":      {answering(one[json.RawMessage]{[]byte("{")}, c.Field("v", c.Unknown())), `{"v":null}`, "not valid JSON"},
		"raw JSON with more": {
			answering(one[json.RawMessage]{[]byte(`{"userName":"u","hash":"secret"}`)}, c.Field("v", named)), `{"v":{"userName":"u"}}`, "/v/hash: field_unknown",
		},
		"raw JSON keeps the rest": {
			answering(one[json.RawMessage]{[]byte(`[{"userName":1,"x":0},{"userName":"b"}]`)}, c.Field("v", c.Array(named))), `{"v":[{"userName":1},{"userName":"b"}]}`, "/v/0/x",
		},
		"the variant that a struct fills": {
			answering(one[any]{struct{ Last4 string }{"1"}}, c.Field("v", c.Discriminated("kind", c.Variant("cash", c.Object()), c.Variant("card", c.Object(c.Field("last_4", c.String())))))),
			`{"v":{"kind":"card","last4":"1"}}`, "",
		},
		"header injection": {answering(one[string]{"a\r\nSet-Cookie: b"}, c.Field("v", c.String()).In(c.Header)), ``, "header /v: value_invalid"},
	} {
		t.Run(name, func(t *testing.T) {
			logging, trusting := tc.app(t), tc.app(t, middleware.CheckOutput(middleware.TrustOutput))
			wantOutcome(t, send(logging, "GET /", "", ""), tc.want)
			wantOutcome(t, send(trusting, "GET /", "", ""), tc.want)
			if trusting.log.Len() > 0 || (logging.log.Len() > 0) != (tc.logged != "") {
				t.Errorf("logged %q by default, and %q with the check off", logging.log, trusting.log)
			}
			if tc.logged != "" {
				wantText(t, logging.log.String(), tc.logged, "action=things.show")
				wantOutcome(t, send(tc.app(t, middleware.CheckOutput(middleware.RefuseOutput)), "GET /", "", ""), "500 internal_server_error")
			}
		})
	}
}

func TestOutputStatusAndHeaders(t *testing.T) {
	type reply struct {
		TotalCount int
		Links      []string
	}
	answer := send(answering(reply{3, []string{"a", "b"}}, action.Status(http.StatusAccepted),
		c.Field("total_count", c.Integer()).In(c.Header), c.Field("links", c.Array(c.String())).In(c.Header).As("Link"))(t), "GET /", "", "")
	if h := answer.Header(); answer.Code != http.StatusAccepted || answer.Body.Len() > 0 || h.Get("Total-Count") != "3" || len(h["Link"]) != 2 {
		t.Errorf("got %d %v %s", answer.Code, h, answer.Body)
	}
}

func TestDeepUnionsOfStructsAreWrittenInLinearTime(t *testing.T) {
	type link struct {
		Next any
		Op   string
	}
	var chain any
	for range 60 {
		chain = link{chain, "b"}
	}
	next := c.Object(c.Optional("next", c.Ref("chain")))
	a := answering(one[any]{chain}, c.Define("chain", c.Discriminated("op", c.Variant("a", next), c.Variant("b", next))), c.Field("v", c.Ref("chain")))(t)
	wantOutcome(t, send(a, "GET /", "", ""), `{"v":`+strings.Repeat(`{"op":"b","next":`, 59)+`{"op":"b"}`+strings.Repeat("}", 60))
}

func TestOutputThatContainsItself(t *testing.T) {
	type node struct{ Left, Right *node }
	loop := &node{}
	loop.Left, loop.Right = loop, loop
	wantOutcome(t, send(answering(loop, c.Extend(c.From[node]()))(t), "GET /", "", ""), "500 internal_server_error")
}

func TestOrdinaryHandlersCanOptIn(t *testing.T) {
	act := action.New(things, "show", action.Output(c.Field("v", c.Integer())), action.Raises(errors.NotFound))
	writing := func(status int, body string, flush bool) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", jsonType)
			w.WriteHeader(status)
			if _, _ = w.Write([]byte(body)); flush {
				w.(http.Flusher).Flush()
			}
		}
	}
	long := strings.Repeat("x", 5<<20)
	for name, tc := range map[string]struct {
		handler http.HandlerFunc
		want    string
	}{
		"sound":      {writing(200, `{"v":1}`, false), `{"v":1}`},
		"wrong type": {writing(200, `{"v":"1"}`, false), "500 internal_server_error"},
		"leak":       {writing(200, `{"v":1,"hash":2}`, false), "500 internal_server_error"},
		"status":     {writing(201, `{"v":1}`, false), "500 internal_server_error"},
		"stream":     {writing(200, `data: 1`, true), `data: 1`},
		"download":   {writing(200, long, false), long},
	} {
		t.Run(name, func(t *testing.T) {
			options := []middleware.Option{middleware.CheckOrdinaryHandlers(), middleware.CheckOutput(middleware.RefuseOutput)}
			a := newApp()
			a.routes.With(options...).GET("/", act, echo.WrapHandler(tc.handler))
			a.routes.GET("/unchecked", act, echo.WrapHandler(writing(200, "anything", false)))
			guarded := middleware.NewMux(http.NewServeMux(), a.api, middleware.Logger(slog.New(slog.DiscardHandler))).With(options...).Guard("GET /{$}", act)(tc.handler)
			wantOutcome(t, send(a.check(t), "GET /", "", ""), tc.want)
			wantOutcome(t, send(guarded, "GET /", "", ""), tc.want)
			wantOutcome(t, send(a, "GET /unchecked", "", ""), "anything")
		})
	}
}
