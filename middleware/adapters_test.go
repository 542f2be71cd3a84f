package middleware_test

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
	echo5 "github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

func TestEachAdapterForwardsEachOption(t *testing.T) {
	logger, observe, reword := slog.New(slog.DiscardHandler), func(*http.Request, serve.Refusal) {}, func(*http.Request, *errors.Problem) {}
	effectOf := func(options ...serve.Option) string {
		s := endpoint.With(endpoint.Settings{}, options)
		return fmt.Sprint(s.Logger == logger, s.ReportOnly, s.Outputs, s.CheckOrdinary, s.RouterErrors, s.OnRefusal != nil, s.Reword != nil, s.Authenticators)
	}
	for i, options := range [][3]serve.Option{
		{serve.Logger(logger), middleware.Logger(logger), echov5.Logger(logger)},
		{serve.ReportOnly(), middleware.ReportOnly(), echov5.ReportOnly()},
		{serve.OnRefusal(observe), middleware.OnRefusal(observe), echov5.OnRefusal(observe)},
		{serve.Reword(reword), middleware.Reword(reword), echov5.Reword(reword)},
		{serve.RouterErrors(), middleware.RouterErrors(), echov5.RouterErrors()},
		{serve.CheckOutput(serve.RefuseOutput), middleware.CheckOutput(middleware.RefuseOutput), echov5.CheckOutput(echov5.RefuseOutput)},
		{serve.CheckOutput(serve.TrustOutput), middleware.CheckOutput(middleware.TrustOutput), echov5.CheckOutput(echov5.TrustOutput)},
		{serve.CheckOrdinaryHandlers(), middleware.CheckOrdinaryHandlers(), echov5.CheckOrdinaryHandlers()},
		{serve.OwnAuth("a", "b"), middleware.OwnAuth("a", "b"), echov5.OwnAuth("a", "b")},
	} {
		if want := effectOf(options[0]); want == effectOf() || effectOf(options[1]) != want || effectOf(options[2]) != want {
			t.Errorf("option %d: got %s, %s and %s", i, want, effectOf(options[1]), effectOf(options[2]))
		}
	}
}

// stopping is a route's own middleware, for either version of echo.
func stopping[C answerer, H ~func(C) error](next H) H {
	return func(ctx C) error {
		if ctx.Request().Header.Get("Stop") != "" {
			return errors.Gone
		}
		return next(ctx)
	}
}

func TestEachMethodsRouteWithItsOwnMiddleware(t *testing.T) {
	methods := []string{"GET", "POST", "PUT", "PATCH", "DELETE"}
	asks := []ask{{line: "GET /spec", want: "200 {}"}, {line: "GET /spec", headers: []string{"Stop", "1"}, want: "410 gone"}}
	for _, method := range methods {
		asks = append(asks,
			ask{line: method + " /" + method + "/1", want: `200 {"n":1}`},
			ask{line: method + " /" + method + "/x", headers: []string{"Stop", "1"}, want: "410 gone"})
	}
	expectAlike(t, echoRouters, func(on router) *site {
		s, handler := newSite(on, newAPI()), ordinaryHandler(showParams)
		spec := func(*action.API) ([]byte, error) { return []byte("{}"), nil }
		act := func(i int) *action.Action { return action.Define(methods[i], action.Input(c.Field("n", c.Integer()))) }
		if r := s.v4Routes; on == echoV4 {
			for i, add := range []func(string, *action.Action, echo.HandlerFunc, ...echo.MiddlewareFunc) *echo.Route{r.GET, r.POST, r.PUT, r.PATCH, r.DELETE} {
				add("/"+methods[i]+"/:n", act(i), handler.onV4, stopping)
			}
			r.Export("/spec", spec, stopping)
			return s
		}
		r := s.v5Routes
		for i, add := range []func(string, *action.Action, echo5.HandlerFunc, ...echo5.MiddlewareFunc) echo5.RouteInfo{r.GET, r.POST, r.PUT, r.PATCH, r.DELETE} {
			add("/"+methods[i]+"/:n", act(i), handler.onV5, stopping)
		}
		r.Export("/spec", spec, stopping)
		return s
	}, asks)
}

func TestAnAPIThatWasNeverCheckedIsStillServedAlike(t *testing.T) {
	onEach(t, allRouters, func(t *testing.T, on router) {
		s := troubled(on, loginAPI())
		// Without Check, nothing hooks this handler.
		switch on {
		case echoV4:
			s.v4.HTTPErrorHandler = s.v4.DefaultHTTPErrorHandler
		case echoV5:
			s.v5.HTTPErrorHandler = echo5.DefaultHTTPErrorHandler(true)
		}
		answer := send(s, "GET /typed", "", "", "Handler", "busy")
		wantOutcome(t, answer, "429 busy")
		wantText(t, fmt.Sprint(answer.Header()), problemType, "Retry-After:[30]")
	})
}

func TestTheStatusOfAnAttachedHandlersEchoErrorIsChecked(t *testing.T) {
	expectAlike(t, echoRouters, func(on router) *site {
		s := newSite(on, newAPI(), serve.CheckOrdinaryHandlers(), serve.CheckOutput(serve.RefuseOutput))
		s.attached("GET /", action.Define("fail", action.Raises(errors.Gone)), func(c call) error { return errorNamed(on, c.r, "Handler") })
		return s
	}, []ask{
		{line: "GET /", headers: []string{"Handler", "worded"}, want: "410", mentions: "Sold"},
		{line: "GET /", headers: []string{"Handler", "echo"}, want: "500 internal_server_error", logs: "forbidden"},
		{line: "GET /", headers: []string{"Handler", "plain"}, want: "500"},
	})
}

func TestATypedHandlerIsToldThatItsBodyIsSpent(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		typed(s, "POST /", action.Define("hook", action.Input(c.Field("n", c.Integer()))), func(r *http.Request, _ number) (struct{}, error) {
			defer r.Body.Close()
			_, err := io.ReadAll(r.Body)
			return struct{}{}, err
		})
		return s
	}, []ask{{line: "POST /", contentType: jsonType, body: `{"n":1}`, want: "500 internal_server_error", logs: "declare it as a binary payload"}})
}

func TestAHandlerWhoseAnswerIsCheckedCanStillTakeTheConnection(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI(), serve.CheckOrdinaryHandlers(), serve.CheckOutput(serve.RefuseOutput))
		s.attached("GET /", counted, func(c call) error {
			controller := http.NewResponseController(c.w)
			if err := controller.SetWriteDeadline(time.Time{}); err != nil {
				return err
			}
			connection, _, err := controller.Hijack()
			if err != nil {
				return err
			}
			fmt.Fprint(connection, "HTTP/1.1 202 Accepted\r\nConnection: close\r\n\r\nmine")
			return connection.Close()
		})
		return s
	}, []ask{{line: "GET /", want: "202 mine"}})
}
