package middleware_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
	mw4 "github.com/labstack/echo/v4/middleware"
	echo5 "github.com/labstack/echo/v5"
	mw5 "github.com/labstack/echo/v5/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

// A transfer is tagged so that echo's Bind fills each field from every place.
type transfer struct {
	Account string   `param:"account" query:"account" form:"account" json:"account" xml:"account"`
	Amount  int      `query:"amount" form:"amount" json:"amount,omitempty" xml:"amount"`
	Memo    string   `query:"memo" form:"memo" json:"memo,omitempty" xml:"memo"`
	Urgent  bool     `query:"urgent" form:"urgent" json:"urgent,omitempty"`
	Codes   []int    `query:"codes" form:"codes" json:"codes,omitempty"`
	State   string   `query:"state" form:"state" json:"state,omitempty"`
	Payees  []*payee `json:"payees,omitempty"`
}

type payee struct {
	Name    string `json:"name"`
	Trusted bool   `json:"trusted,omitempty"`
}

func transferAction(name string, parts ...action.Part) *action.Action {
	return action.New(things, name, action.Input(append(parts,
		c.Field("account", c.String().Max(4)), c.Optional("amount", c.Integer().Max(50)), c.Optional("memo", c.String().Max(5)),
		c.Optional("urgent", c.Boolean()), c.Optional("codes", c.Array(c.Integer().Max(9))), c.Optional("state", c.String()).ReadOnly(),
		c.Optional("payees", c.Array(c.Object(c.Field("name", c.String()), c.Optional("trusted", c.Boolean()).ReadOnly()).IgnoreUnknown())))...))
}

func bank(handler ordinaryHandler) func(on router) *site {
	return func(on router) *site {
		s := newSite(on, newAPI())
		s.attached("GET /{account}", transferAction("get"), handler)
		s.attached("DELETE /{account}", transferAction("delete"), handler)
		s.attached("POST /{account}", transferAction("post"), handler)
		s.attached("PUT /{account}", transferAction("put", action.IgnoreUnknown()), handler)
		return s
	}
}

func TestBindGivesWhatWasChecked(t *testing.T) {
	partsType, parts := multipartBody(part{name: "amount", content: "999"}, part{name: "account", content: "theirs"})
	const five = `200 {"account":"mine","amount":5}`
	expectAlike(t, allRouters, bank(showBound[transfer]), []ask{
		{line: "GET /mine?amount=5", contentType: jsonType, body: `{"AMOUNT":999,"Account":"theirs","memo":"far too long"}`, want: five},
		{line: "GET /mine?amount=5", contentType: jsonType, body: `{"amount":999}`, chunked: true, want: five},
		{line: "GET /mine?amount=5", contentType: "text/xml", body: `<t><amount>999</amount><memo>far too long</memo></t>`, want: five},
		{line: "DELETE /mine?amount=5", contentType: partsType, body: parts, want: five},
		{line: "GET /mine?urgent=0&urgent=1&codes[]=1&codes[]=2", want: `200 {"account":"mine","urgent":true,"codes":[1,2]}`},
		{line: "GET /mine?memo=a;b", want: `200 {"account":"mine","memo":"a;b"}`},
		{line: "GET /a%2Fb", want: `200 {"account":"a/b"}`},
		{line: "POST /mine", contentType: formType, body: "amount=5&codes[1]=2&codes[0]=1", want: `200 {"account":"mine","amount":5,"codes":[1,2]}`},
		{line: "POST /mine?amount=999", contentType: formType, body: "memo=x", want: "400 field_unknown/amount"},

		// Bind knows no charset but UTF-8.
		{line: "POST /mine", contentType: jsonType + "; charset=iso-8859-1", body: "{\"memo\":\"caf\xe9\"}", want: `200 {"account":"mine","memo":"café"}`},
		{line: "POST /mine", contentType: formType + "; charset=windows-1252", body: "memo=%80", want: `200 {"account":"mine","memo":"€"}`},

		// What a contract drops is dropped for Bind too.
		{line: "POST /mine", contentType: jsonType, body: `{"amount":5,"state":"paid"}`, want: five},
		{line: "POST /mine", contentType: jsonType, body: `{"payees":[{"name":"x","trusted":true}]}`, want: `200 {"account":"mine","payees":[{"name":"x"}]}`},
		{line: "PUT /mine", contentType: jsonType, body: `{"amount":5,"STATE":"paid"}`, want: "400 field_unknown/STATE"},
	})
}

func TestAnIgnoredKeyCannotReachBind(t *testing.T) {
	expectAlike(t, allRouters, bank(showBound[transfer]), []ask{
		{line: "PUT /mine", contentType: jsonType, body: `{"amount":5,"AMOUNT":999}`, want: "400 field_unknown/AMOUNT"},
		{line: "PUT /mine", contentType: jsonType, body: `{"payees":[{"name":"x","Trusted":true}]}`, want: "400 field_unknown/payees/0/Trusted"},
		{line: "PUT /mine?utm_source=x", contentType: jsonType, body: `{"other":1}`, want: `200 {"account":"mine"}`},
	})
	expectAlike(t, echoRouters, bank(showBound[transfer]), []ask{
		{line: "PUT /mine?amount=999", contentType: formType, body: "memo=x", want: "400 field_unknown/amount"},
		{line: "PUT /mine", contentType: jsonType, body: `{"account":"theirs"}`, want: "400 field_unknown/account"},
	})
}

func TestBindIntoAMapGivesWhatWasChecked(t *testing.T) {
	expectAlike(t, echoRouters, bank(showBound[map[string]any]), []ask{
		{line: "GET /mine?amount=5", contentType: jsonType, body: `{"amount":999,"memo":"far too long","account":"theirs"}`, want: `200 {"account":"mine","amount":"5"}`},
		{line: "POST /mine", contentType: jsonType, body: `{"amount":5,"state":"paid"}`, want: `200 {"account":"mine","amount":5}`},
		{line: "POST /mine", contentType: jsonType, body: `{"payees":[{"name":"x","trusted":true}]}`, want: `200 {"account":"mine","payees":[{"name":"x"}]}`},
		{line: "POST /mine", contentType: jsonType + "; charset=iso-8859-1", body: "{\"memo\":\"caf\xe9\"}", want: `200 {"account":"mine","memo":"café"}`},
	})
}

// A toggle reads its parameter by itself.
type toggle string

func (s *toggle) UnmarshalParam(text string) error {
	*s = toggle("switched " + text)
	return nil
}

func TestATypeThatParsesItselfGetsTheCheckedText(t *testing.T) {
	type own struct {
		Urgent toggle `query:"urgent"`
	}
	expectAlike(t, allRouters, bank(showBound[own]), []ask{{line: "GET /mine?urgent=0&urgent=1", want: `200 {"Urgent":"switched 1"}`}})
}

func TestTheCheckedBinderGivesAllThatATypedHandlerGets(t *testing.T) {
	type filter struct {
		Day    c.LocalDate
		IDs    []uint8
		Open   bool
		Limit  int8
		Sort   string
		Since  time.Time
		Cursor c.Opt[string] `json:",omitzero"`
	}
	search := func(name string) *action.Action {
		return action.New(things, name, action.Input(c.Field("day", c.Date()), c.Optional("ids", c.Array(c.Integer())), c.Optional("open", c.Boolean()),
			c.Field("limit", c.Integer().Default(20)), c.Optional("sort", c.String()), c.Optional("unused", c.String()),
			c.Optional("since", c.HTTPDate()).In(c.Header), c.Optional("cursor", c.String()).In(c.Cookie)))
	}
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		s.useBinder()
		s.attached("GET /struct/{day}", search("struct"), func(c call) error {
			in := filter{Sort: "preset", Limit: 1}
			if err := c.bind(&in); err != nil {
				return err
			}
			return c.json([]any{in.Day, len(in.IDs), in.Open, in.Limit, in.Sort, in.Since.Year(), in.Cursor})
		})
		s.attached("GET /map/{day}", search("map"), showBound[map[string]any])
		s.attached("POST /list", action.New(things, "list", action.Input(c.Field("all", c.Array(c.Integer())).In(c.Payload))), showBound[[]int])
		return s
	}, []ask{
		{line: "GET /struct/2024-02-29", want: `200 ["2024-02-29",0,false,20,"preset",1,null]`},
		{line: "GET /struct/2024-02-29?ids[]=1&ids[]=2e0&open=yes&limit=%2B7&sort=&unused=x", headers: []string{"Since", "Thu, 29 Feb 2024 12:00:00 GMT", "Cookie", "cursor=c1"},
			want: `200 ["2024-02-29",2,true,7,"",2024,"c1"]`},
		{line: "GET /struct/2024-02-29?limit=128", want: "400 value_invalid/limit"},
		{line: "GET /map/2024-02-29?open=on", want: `200 {"day":"2024-02-29","limit":20,"open":true}`},
		{line: "POST /list", contentType: jsonType, body: "[1,2.0]", want: "200 [1,2]"},
	})
}

func TestBindWithoutAContract(t *testing.T) {
	build := func(on router) *site {
		s := newSite(on, newAPI())
		s.useBinder()
		s.bare("GET /{account}", showBound[transfer])
		return s
	}
	expectAlike(t, echoRouters, build, []ask{{line: "GET /anyones?amount=999", want: `200 {"account":"anyones","amount":999}`}})
	expectAlike(t, []router{netHTTP}, build, []ask{{line: "GET /anyones", want: "500 internal_server_error", logs: "no checked values"}})
}

func TestABinderThatIsSetLateIsHookedOrReported(t *testing.T) {
	smuggled := ask{line: "GET /mine?amount=5", contentType: jsonType, body: `{"amount":999}`, want: `200 {"account":"mine","amount":5}`}
	onEach(t, echoRouters, func(t *testing.T, on router) {
		s := bank(showBound[transfer])(on)
		replace := func() {
			if on == echoV4 {
				s.v4.Binder = &echo.DefaultBinder{}
			} else {
				s.v5.Binder = &echo5.DefaultBinder{}
			}
		}
		replace()
		s.start(t).expect(t, smuggled)
		replace()
		send(s, smuggled.line, "", "")
		wantText(t, s.log.take(), "Binder was replaced")
	})
}

func TestAnOrdinaryHandlerReadsTheBodyAsItWasSent(t *testing.T) {
	expectAlike(t, allRouters, bank(func(c call) error {
		_, err := io.Copy(c.w, c.r.Body)
		return err
	}), []ask{
		{line: "POST /mine", contentType: formType, body: "memo=%41+b", want: "200 memo=%41+b"},
		{line: "POST /mine", contentType: jsonType, body: `{ "memo" : "\u0041" }`, chunked: true, want: `200 { "memo" : "\u0041" }`},
	})
}

func TestAnOverriddenMethodIsCheckedForTheHandlerThatRuns(t *testing.T) {
	override := []string{"X-HTTP-Method-Override", "PATCH"}
	expectAlike(t, echoRouters, func(on router) *site {
		s := bank(showParams)(on)
		s.use(mw4.MethodOverride(), mw5.MethodOverride(), nil)
		return s
	}, []ask{{line: "POST /mine", contentType: formType, body: "amount=999", headers: override, want: "400 number_too_large/amount"}})

	expectAlike(t, echoRouters, func(on router) *site {
		s := bank(showParams)(on)
		if on == echoV4 {
			s.v4.Pre(mw4.MethodOverride())
		} else {
			s.v5.Pre(mw5.MethodOverride())
		}
		return s
	}, []ask{{line: "POST /mine?amount=999", headers: []string{override[0], "DELETE"}, want: "400 number_too_large/amount"}})
}

func TestMiddlewareBeforeRoutingFailsClosed(t *testing.T) {
	expectOfEach(t, echoRouters, func(on router) *site {
		s := newSite(on, newAPI())
		s.bare("GET /bank/{account}", showParams)
		s.bare("GET /health", showParams)
		if on == echoV4 {
			s.v4Routes.Attach("GET", "/bank/:account", transferAction("get"))
			s.v4.Pre(s.v4Routes.Middleware())
		} else {
			s.v5Routes.Attach("GET", "/bank/:account", transferAction("get"))
			s.v5.Pre(s.v5Routes.Middleware())
		}
		return s
	}, []ask{
		{line: "GET /bank/mine?amount=999", want: "500 internal_server_error", logs: "with Use, not Pre"},
		{line: "GET /health", want: "200 null"},
		{line: "GET /nothing", want: "404"},
	})
}

func TestAttachedRoutesOfGroups(t *testing.T) {
	handler := ordinaryHandler(showParams)
	const tooLong = "400 string_too_long/account"
	expectOfEach(t, echoRouters, func(on router) *site {
		s := newSite(on, newAPI())
		if on == echoV4 {
			group := s.v4.Group("api").Group("/:version")
			routes := middleware.New(group, s.api)
			s.v4.Use(routes.Middleware())
			group.Any("/any/:account", handler.onV4)
			group.GET("/all/*", handler.onV4)
			routes.Attach("POST", "/any/:account", transferAction("post"))
			routes.Attach("GET", "/all/*", action.New(things, "all", action.Input(c.Field("version", c.Integer()))))
			routes.GET("/own/:account", transferAction("own"), handler.onV4)
			return s
		}
		group := s.v5.Group("api").Group("/:version")
		routes := echov5.New(group, s.api)
		s.v5.Use(routes.Middleware())
		group.Any("/any/:account", handler.onV5)
		group.GET("/all/*", handler.onV5)
		routes.Attach("POST", "/any/:account", transferAction("post"))
		routes.Attach("GET", "/all/*", action.New(things, "all", action.Input(c.Field("version", c.Integer()))))
		routes.GET("/own/:account", transferAction("own"), handler.onV5)
		return s
	}, []ask{
		{line: "POST /api/1/any/mine", want: `200 {"account":"mine"}`},
		{line: "POST /api/1/any/theirs", want: tooLong},
		{line: "PUT /api/1/any/theirs", want: "200 null"},
		{line: "GET /api/2/all/a/b", want: `200 {"version":2}`},
		{line: "GET /api/x/all/", want: "400 type_invalid/version"},
		{line: "GET /api/1/own/theirs", want: tooLong},
		{line: "HEAD /api/1/own/theirs", want: "400"},
		{line: "POST /api/1/own/mine", want: "405"},
		{line: "GET /api/1/none", want: "404"},
	})
}

func TestTheSettingsOfEchoV5sRouterChangeNothing(t *testing.T) {
	for _, config := range []echo5.RouterConfig{
		{AutoHandleHEAD: true}, {UnescapePathParamValues: true}, {UseEscapedPathForMatching: true},
		{UseEscapedPathForMatching: true, UnescapePathParamValues: true},
	} {
		expectAlike(t, []router{echoV5}, func(on router) *site {
			s := newSite(on, newAPI())
			s.v5 = echo5.NewWithConfig(echo5.Config{Router: echo5.NewConcurrentRouter(echo5.NewRouter(config))})
			s.handler, s.v5Routes = s.v5, echov5.New(s.v5, s.api)
			s.attached("GET /theirs/{account}", transferAction("theirs"), showBound[transfer])
			s.ordinary("GET /ours/{account}", transferAction("ours"), showBound[transfer])
			return s
		}, []ask{
			{line: "GET /theirs/%2541", want: `200 {"account":"%41"}`},
			{line: "GET /ours/%41%2541", want: `200 {"account":"A%41"}`},
			{line: "HEAD /ours/mine?amount=999", want: "400"},
			{line: "HEAD /theirs/mine?amount=999", want: map[bool]string{true: "400", false: "405"}[config.AutoHandleHEAD]},
		})
	}
}

func TestAGuardFindsItsParametersOrFailsClosed(t *testing.T) {
	for _, tc := range []struct{ pattern, target, routersValue, want string }{
		{"GET /bank/{account}", "/bank/a%2Fb", "", `{"account":"a/b"}`},
		{"GET /bank/{account}", "/bank/theirs", "", "400 string_too_long/account"},
		{"GET /bank/{account}", "/mounted/bank/mine", "", "500 internal_server_error"},
		{"GET /bank/{account}", "/mounted/bank/a%2Fb", "a%2Fb", `{"account":"a/b"}`},
		{"GET /bank/{account}", "/mounted/bank/a%2Fb", "a/b", `{"account":"a/b"}`},
		{"GET /bank/{account:[a-z]+}", "/bank/mine", "", `{"account":"mine"}`},
		{"GET /bank/{account:[a-z]{2,4}}/now", "/bank/mine/now", "", `{"account":"mine"}`},
		{"GET example.com/bank/{account...}", "/bank/a/b", "", `{"account":"a/b"}`},
	} {
		s := newSite(netHTTP, newAPI())
		r := newRequest("GET "+tc.target, "", "")
		r.SetPathValue("account", tc.routersValue)
		guard := s.routes.Guard(tc.pattern, transferAction("get"))
		wantOutcome(t, do(guard(ordinaryHandler(showParams).onMux(s.check(t).routes)), r), tc.want)
		if logged := s.log.take(); strings.Contains(logged, "can't find the parameter") != strings.HasPrefix(tc.want, "500") {
			t.Errorf("%s: the log has %q", tc.target, logged)
		}
	}
}

func TestAMuxReportsItsMistakes(t *testing.T) {
	for want, add := range map[string]func(*action.API){
		"no ServeMux": func(api *action.API) {
			serve.Handle(serve.NewMux(nil, api), "GET /", action.New(things, "a"), always(struct{}{}, nil))
		},
		"conflicts with": func(api *action.API) {
			mux := http.NewServeMux()
			mux.Handle("GET /{other}", http.NotFoundHandler())
			serve.Handle(serve.NewMux(mux, api), "GET /{name}", action.New(things, "a"), always(struct{}{}, nil))
		},
		"method": func(api *action.API) { serve.NewMux(nil, api).Guard("/pets", action.New(things, "a")) },
	} {
		api := newAPI()
		add(api)
		wantText(t, fmt.Sprint(api.Check()), want, "readers_test.go:")
	}
}
