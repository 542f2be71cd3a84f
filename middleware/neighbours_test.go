package middleware_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	echomiddleware "github.com/labstack/echo/v4/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
)

type note struct {
	Text string
	IDs  []int
	File []byte `json:",omitempty"`
}

func noteApp(t *testing.T, pre, use []echo.MiddlewareFunc) *app {
	fields := c.Extend(c.Object(c.Field("text", c.String()), c.Field("ids", c.Array(c.Integer())), c.Optional("file", c.Binary())))
	a, act := newApp(), action.New(things, "act", action.Input(fields), action.Output(fields))
	a.Pre(pre...)
	a.Use(use...)
	middleware.Handle(a.routes, http.MethodPost, "/", act, returning[note])
	middleware.Handle(a.routes, http.MethodPut, "/", act, returning[note])
	return a.check(t)
}

func TestBehindEchosOwnMiddleware(t *testing.T) {
	csrf := echomiddleware.CSRFWithConfig(echomiddleware.CSRFConfig{TokenLookup: "header:X-Token,form:_csrf"})
	override := echomiddleware.MethodOverrideWithConfig(echomiddleware.MethodOverrideConfig{Getter: echomiddleware.MethodFromForm("_method")})
	dump := echomiddleware.BodyDump(func(echo.Context, []byte, []byte) {})
	list := func(middleware ...echo.MiddlewareFunc) []echo.MiddlewareFunc { return middleware }
	all := list(echomiddleware.Recover(), echomiddleware.CORS(), echomiddleware.BodyLimit("1M"), echomiddleware.Decompress(), dump, csrf)
	multipartType, parts := multipartBody(part{name: "_csrf", content: "t"}, part{name: "_method", content: "PUT"}, part{name: "text", content: "é;"},
		part{name: "ids[]", content: "2"}, part{name: "ids[]", content: "1"}, part{"file", "f", "image/png", "\x01"})
	const want = `{"text":"é;","ids":[2,1],"file":"AQ=="}`

	for name, a := range map[string]*app{
		"Decompress": noteApp(t, nil, list(echomiddleware.Decompress())), "BodyLimit": noteApp(t, nil, list(echomiddleware.BodyLimit("1M"))),
		"CSRF": noteApp(t, nil, list(csrf)), "MethodOverride": noteApp(t, list(override), nil), "BodyDump": noteApp(t, nil, list(dump)),
		"CORS": noteApp(t, nil, list(echomiddleware.CORS())), "Recover": noteApp(t, nil, list(echomiddleware.Recover())),
		"all": noteApp(t, nil, all), "all, kept": noteApp(t, list(middleware.KeepForm, override), all),
	} {
		for _, body := range [][2]string{
			{jsonType, want}, {multipartType, parts}, {formType, "_csrf=t&_method=PUT&text=%C3%A9%3B&ids[]=2&ids[]=1&file=AQ"},
		} {
			t.Run(name+"/"+strings.Split(body[0], ";")[0], func(t *testing.T) {
				headers := []string{"Cookie", "_csrf=t", "X-Token", "t"}
				if body[0] != jsonType {
					headers = headers[:2]
				}
				for _, length := range []int64{int64(len(body[1])), -1} {
					r := newRequest("POST /", body[0], body[1], headers...)
					r.ContentLength = length
					wantOutcome(t, do(a, r), want)
				}
				if name == "Decompress" || name == "all" || body[0] == jsonType {
					wantOutcome(t, send(a, "POST /", body[0], gzipped(body[1]), append(headers, "Content-Encoding", "gzip")...), want)
				}
				wantOutcome(t, send(a, "POST /", body[0], strings.Replace(body[1], "ids", "idz", 2), headers...), "400 field_unknown/idz field_missing/ids")
			})
		}
	}

	t.Run("a form that net/http can't parse", func(t *testing.T) {
		wantOutcome(t, send(noteApp(t, list(middleware.KeepForm, override), nil), "POST /", formType, "text=a;b&ids=1"), `{"text":"a;b","ids":[1]}`)
		wantOutcome(t, send(noteApp(t, list(override), nil), "POST /", formType, "text=a;b"), "400 input_malformed")
		wantOutcome(t, send(noteApp(t, list(override), nil), "POST /", multipartType, parts[:len(parts)-20]), "400 input_malformed")
	})
	t.Run("an earlier limit", func(t *testing.T) {
		r := newRequest("POST /", jsonType, strings.Repeat(" ", 4096))
		r.ContentLength = -1
		wantOutcome(t, do(noteApp(t, nil, list(echomiddleware.BodyLimit("1K"))), r), "413 payload_too_large")
	})
}

func TestInflatedOnlyOnce(t *testing.T) {
	archive := c.Field("archive", c.Binary()).In(c.Payload)
	a := newApp()
	a.Use(echomiddleware.Decompress())
	middleware.Handle(a.routes, http.MethodPut, "/", action.New(things, "act", action.Input(archive), action.Output(archive)), returning[[]byte])
	inner := gzipped("content")
	if got := send(a.check(t), "PUT /", "application/gzip", gzipped(inner), "Content-Encoding", "gzip", "Content-Length", "1").Body.String(); got != inner {
		t.Errorf("got %q, want %q", got, inner)
	}
}

func TestRouteMiddlewareRunsFirst(t *testing.T) {
	deny := func(echo.HandlerFunc) echo.HandlerFunc {
		return func(echo.Context) error { return errors.Unauthorized }
	}
	a, act := newApp(), action.New(things, "act", action.Input(c.Field("v", c.String())))
	a.Use(echomiddleware.CORS())
	a.routes.POST("/", act, noContent, echomiddleware.BodyDump(func(echo.Context, []byte, []byte) {}), deny)
	wantOutcome(t, send(a.check(t), "POST /", jsonType, `{`), "401 unauthorized")
	if got := send(a, "OPTIONS /", "", "", "Origin", "https://example.com", "Access-Control-Request-Method", "POST"); got.Code != http.StatusNoContent {
		t.Errorf("the preflight got %s", outcome(got))
	}
}
