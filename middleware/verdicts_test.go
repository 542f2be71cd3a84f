package middleware_test

import (
	"io"
	"net/http"
	"slices"
	"strconv"
	"testing"

	"github.com/labstack/echo/v4"
	mw4 "github.com/labstack/echo/v4/middleware"
	echo5 "github.com/labstack/echo/v5"
	mw5 "github.com/labstack/echo/v5/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

var counted = action.New(things, "count", action.Raises(errors.NotFound),
	action.Answer("ok", c.Field("count", c.Integer().Min(0)), c.Optional("x_page", c.Integer()).In(c.Header)),
	action.Answer("moved", action.Status(307), c.Field("location", c.String()).In(c.Header)))

// parrot answers with the status that a request has in a header, and with its body
// and some of its other headers.
func parrot(c call) error {
	status, _ := strconv.Atoi(c.r.Header.Get("Status"))
	switch status {
	case http.StatusNotFound, http.StatusGone:
		return errors.ForStatus(status)
	case http.StatusTemporaryRedirect:
		http.Redirect(c.w, c.r, "/elsewhere", status)
		return nil
	}
	for _, name := range []string{"Content-Type", "Content-Encoding", "X-Page", "Set-Cookie"} {
		if values := c.r.Header[name]; values != nil {
			c.w.Header()[name] = values
		}
	}
	body, _ := io.ReadAll(c.r.Body)
	if status != 0 {
		c.w.WriteHeader(status)
	}
	for piece := range slices.Chunk(body, 3) {
		_, _ = c.w.Write(piece)
	}
	return nil
}

func TestTheOutputCheckOfOrdinaryHandlers(t *testing.T) {
	const refused = "500 internal_server_error"
	asks := []ask{
		{contentType: jsonType, body: `{"count":0}`, headers: []string{"X-Page", "2"}, want: `200 {"count":0}`},
		{contentType: jsonType + "; charset=UTF-8", body: ` {"count":1}`, headers: []string{"Status", "200"}, want: `200 {"count":1}`},
		{headers: []string{"Status", "307"}, want: `307 <a href="/elsewhere">Temporary Redirect</a>.`},
		{headers: []string{"Status", "404"}, want: "404 not_found"},
		{headers: []string{"Status", "304", "If-None-Match", `"1"`}, want: "304"},
		{body: "try later", headers: []string{"Status", "503"}, want: "503"},

		{contentType: jsonType, body: `{"count":-1}`, want: refused, logs: "number_too_small"},
		{contentType: jsonType, body: `{"count":1,"hash":"secret"}`, headers: []string{"Set-Cookie", "a=secret"}, want: refused, logs: "field_unknown", hides: "secret"},
		{contentType: jsonType, body: gzipped(`{"hash":1}`), headers: []string{"Content-Encoding", "gzip"}, want: refused, logs: "field_unknown", wantHeaders: []string{"Content-Encoding", ""}},
		{contentType: jsonType, body: `{"count":1}{"count":2}`, want: refused, logs: "input_malformed"},
		{contentType: jsonType, body: `{"count":1}`, headers: []string{"X-Page", "two"}, want: refused, logs: "x-page"},
		{contentType: jsonType, body: `{"count":1}`, headers: []string{"Status", "201"}, want: refused, logs: "201 is not declared"},
		{contentType: "text/html", body: `{"count":1}`, want: refused, logs: "text/html"},
		{contentType: jsonType, body: `{"message":"no"}`, headers: []string{"Status", "403"}, want: refused, logs: "403 is not declared"},
		{want: refused, logs: "field_missing"},
		{headers: []string{"Status", "304"}, want: refused, logs: "304 is not declared"},
		{headers: []string{"Status", "410"}, want: refused, logs: "410"},
	}
	for i := range asks {
		asks[i].line = "GET /"
	}
	asks[len(asks)-1].logs = "breaks its contract"
	build := func(on router) *site {
		s := newSite(on, newAPI(), serve.CheckOrdinaryHandlers(), serve.CheckOutput(serve.RefuseOutput))
		s.attached("GET /", counted, parrot)
		return s
	}
	expectAlike(t, allRouters, build, asks)
	expectAlike(t, echoRouters, func(on router) *site {
		s := build(on)
		s.use(mw4.Gzip(), mw5.Gzip(), nil)
		return s
	}, []ask{{line: "GET /", contentType: jsonType, body: `{"count":0}`, headers: []string{"Accept-Encoding", "gzip"}, want: "200 " + gzipped(`{"count":0}`)}})
}

func TestTheOutputCheckOfTypedHandlers(t *testing.T) {
	act := action.New(things, "count", action.Output(c.Field("count", c.Integer().Min(0))))
	for check, a := range map[serve.OutputCheck]ask{
		serve.LogOutput:    {want: `200 {"count":-1}`, logs: "number_too_small"},
		serve.RefuseOutput: {want: "500 internal_server_error", logs: "number_too_small"},
		serve.TrustOutput:  {want: `200 {"count":-1}`},
	} {
		a.line = "GET /"
		expectAlike(t, allRouters, func(on router) *site {
			s := newSite(on, newAPI(), serve.CheckOutput(check))
			typed(s, "GET /", act, always(struct{ Count, Hidden int }{-1, 7}, nil))
			return s
		}, []ask{a})
	}
}

// An answerer is the context of either version of echo.
type answerer interface {
	Request() *http.Request
	JSON(status int, value any) error
	Redirect(status int, url string) error
}

func TestWhatATypedHandlerWritesByItselfIsChecked(t *testing.T) {
	type result struct{ Count int }
	own := func(ctx answerer) (result, error) {
		switch ctx.Request().Header.Get("Answer") {
		case "right":
			return result{2}, ctx.JSON(200, map[string]int{"count": 1})
		case "redirect":
			return result{}, ctx.Redirect(302, "/elsewhere")
		}
		return result{}, ctx.JSON(200, map[string]any{"count": 1, "hash": "secret"})
	}
	expectAlike(t, echoRouters, func(on router) *site {
		s := newSite(on, newAPI(), serve.CheckOutput(serve.RefuseOutput))
		act := action.New(things, "count", action.Output(c.Field("count", c.Integer())))
		if on == echoV4 {
			middleware.Handle(s.v4Routes, "GET", "/", act, func(ctx echo.Context, _ struct{}) (result, error) { return own(ctx) })
		} else {
			echov5.Handle(s.v5Routes, "GET", "/", act, func(ctx *echo5.Context, _ struct{}) (result, error) { return own(ctx) })
		}
		return s
	}, []ask{
		{line: "GET /", headers: []string{"Answer", "right"}, want: `200 {"count":1}`},
		{line: "GET /", headers: []string{"Answer", "redirect"}, want: "302", logs: "302 is not declared"},
		{line: "GET /", want: "500 internal_server_error", logs: "field_unknown", hides: "secret"},
	})
}

// Middleware after ours, such as a logger, asks echo what has been written.
func TestEchoKnowsOfAnAnswerThatIsHeldBack(t *testing.T) {
	onEach(t, echoRouters, func(t *testing.T, on router) {
		s, logged := newSite(on, newAPI(), serve.CheckOrdinaryHandlers()), 0
		s.bare("GET /", parrot)
		if on == echoV4 {
			s.v4Routes.Attach("GET", "/", counted)
			s.v4.Use(s.v4Routes.Middleware(), mw4.RequestLoggerWithConfig(mw4.RequestLoggerConfig{LogStatus: true,
				LogValuesFunc: func(_ echo.Context, v mw4.RequestLoggerValues) error { logged = v.Status; return nil }}))
		} else {
			s.v5Routes.Attach("GET", "/", counted)
			s.v5.Use(s.v5Routes.Middleware(), mw5.RequestLoggerWithConfig(mw5.RequestLoggerConfig{LogStatus: true,
				LogValuesFunc: func(_ *echo5.Context, v mw5.RequestLoggerValues) error { logged = v.Status; return nil }}))
		}
		if answer := send(s.check(t), "GET /", "", "", "Status", "307"); answer.Code != 307 || logged != 307 {
			t.Errorf("the client got a %d, and the logger a %d", answer.Code, logged)
		}
	})
}
