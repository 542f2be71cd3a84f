package middleware_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
	mw4 "github.com/labstack/echo/v4/middleware"
	echo5 "github.com/labstack/echo/v5"
	mw5 "github.com/labstack/echo/v5/middleware"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/middleware/serve"
)

// errorNamed returns the error that a request asks for in a header.
func errorNamed(on router, r *http.Request, header string) error {
	secret := errors.Conflict.WithDetail("The secret row is locked")
	routers := map[router]map[string]error{
		echoV4: {
			"echo": echo.ErrForbidden, "echo 401": echo.ErrUnauthorized, "worded": echo.NewHTTPError(410, "Sold"),
			"wrapping": echo.NewHTTPError(502).SetInternal(secret), "binding": echo.NewBindingError("n", nil, "No number", secret),
		},
		echoV5: {
			"echo": echo5.ErrForbidden, "echo 401": echo5.ErrUnauthorized, "worded": echo5.NewHTTPError(410, "Sold"),
			"wrapping": echo5.ErrBadGateway.Wrap(secret), "binding": echo5.NewBindingError("n", nil, "No number", secret),
		},
	}
	if err := routers[on][r.Header.Get(header)]; err != nil {
		return err
	}
	return map[string]error{
		"401":     errors.Unauthorized,
		"405":     errors.ForStatus(http.StatusMethodNotAllowed),
		"wrapped": fmt.Errorf("the secret plan: %w", errors.Join(errors.New("a secret"), errors.Gone)),
		"busy":    testapi.ErrBusy.With(testapi.Busy{RetryAfter: 30}),
		"plain":   errors.New("a secret"),
	}[r.Header.Get(header)]
}

// troubled has handlers, and middleware before them, that fail on request.
func troubled(on router, api *action.API, options ...serve.Option) *site {
	s := newSite(on, api, append(options, serve.CheckOutput(serve.TrustOutput))...)
	s.before(func(r *http.Request) error { return errorNamed(on, r, "Middleware") })
	act := func(name string) *action.Action {
		return action.New(things, name, action.Input(c.Optional("n", c.Integer())), action.Raises(testapi.ErrBusy), action.Security("login"))
	}
	typed(s, "GET /typed", act("typed"), func(r *http.Request, _ struct{ N *int }) (struct{}, error) {
		return struct{}{}, errorNamed(on, r, "Handler")
	})
	s.ordinary("POST /typed", act("ordinary"), func(c call) error { return errorNamed(on, c.r, "Handler") })
	s.attached("GET /attached", act("attached"), func(c call) error { return errorNamed(on, c.r, "Handler") })
	s.bare("GET /bare", func(c call) error { return errorNamed(on, c.r, "Handler") })
	return s
}

func loginAPI(options ...action.APIOption) *action.API {
	return newAPI(append(options, action.BasicAuth("login"))...)
}

// ownErrors has a request for each error of package errors, from each source, on each route.
func ownErrors() (asks []ask) {
	for _, line := range []string{"GET /typed", "POST /typed", "GET /attached", "GET /bare"} {
		for _, source := range []string{"Middleware", "Handler"} {
			asks = append(asks,
				ask{line: line, headers: []string{source, "401"}, want: denied, wantHeaders: append(challenged(askLogin), "Content-Type", problemType)},
				ask{line: line, headers: []string{source, "wrapped"}, want: "410 gone", hides: "secret"},
				ask{line: line, headers: []string{source, "busy"}, want: "429 busy", wantHeaders: []string{"Retry-After", "30"}})
		}
	}
	return append(asks,
		ask{line: "GET /typed?n=x", want: "400 type_invalid/n", wantHeaders: []string{"Content-Type", problemType}},
		ask{line: "GET /nowhere", headers: []string{"Middleware", "401"}, want: denied, wantHeaders: challenged(askLogin)},
		ask{line: "POST /typed", headers: []string{"Handler", "405"}, want: "405 method_not_allowed", wantHeaders: []string{"Allow", "GET, HEAD"}},
		ask{line: "HEAD /typed", headers: []string{"Handler", "busy"}, want: "429", wantHeaders: []string{"Retry-After", "30"}})
}

func TestAnErrorKeepsItsAnswerFromAnywhere(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site { return troubled(on, loginAPI()) }, ownErrors())
}

func TestAnErrorKeepsItsAnswerBehindEchosMiddleware(t *testing.T) {
	statuses := make(chan int, 100)
	for name, add := range map[string]func(*site){
		"Recover": func(s *site) { s.use(mw4.Recover(), mw5.Recover(), nil) },
		"BodyDump": func(s *site) {
			s.use(mw4.BodyDump(func(echo.Context, []byte, []byte) {}), mw5.BodyDump(func(*echo5.Context, []byte, []byte, error) {}), nil)
		},
		"ContextTimeout": func(s *site) { s.use(mw4.ContextTimeout(time.Hour), mw5.ContextTimeout(time.Hour), nil) },
		"WrapMiddleware": func(s *site) {
			same := func(next http.Handler) http.Handler { return next }
			s.use(echo.WrapMiddleware(same), echo5.WrapMiddleware(same), nil)
		},
		"RequestLogger": func(s *site) {
			s.use(mw4.RequestLoggerWithConfig(mw4.RequestLoggerConfig{LogStatus: true, HandleError: true,
				LogValuesFunc: func(_ echo.Context, v mw4.RequestLoggerValues) error { statuses <- v.Status; return nil },
			}), mw5.RequestLoggerWithConfig(mw5.RequestLoggerConfig{LogStatus: true, HandleError: true,
				LogValuesFunc: func(_ *echo5.Context, v mw5.RequestLoggerValues) error { statuses <- v.Status; return nil },
			}), nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			expectOfEach(t, echoRouters, func(on router) *site {
				s := troubled(on, loginAPI())
				add(s)
				return s
			}, ownErrors())
		})
	}
	if len(statuses) == 0 {
		t.Error("the logger has seen no request")
	}
	for len(statuses) > 0 {
		if status := <-statuses; status < 400 || status >= 500 {
			t.Errorf("the logger has seen a %d", status)
		}
	}
}

func TestEchosErrorsKeepTheirStatus(t *testing.T) {
	var asks []ask
	for _, line := range []string{"GET /typed", "POST /typed"} {
		asks = append(asks,
			ask{line: line, headers: []string{"Handler", "echo"}, want: "403 forbidden"},
			ask{line: line, headers: []string{"Handler", "worded"}, want: "410 gone", mentions: "Sold"},
			ask{line: line, headers: []string{"Handler", "wrapping"}, want: "502 bad_gateway", hides: "secret"},
			ask{line: line, headers: []string{"Handler", "binding"}, want: "400 bad_request", mentions: "No number", hides: "secret"},
			ask{line: line, headers: []string{"Handler", "echo 401"}, want: denied, wantHeaders: challenged(askLogin)},
			ask{line: line, headers: []string{"Middleware", "wrapping"}, want: "502 bad_gateway", hides: "secret"})
	}
	build := func(on router) *site { return troubled(on, loginAPI()) }
	expectAlike(t, echoRouters, build, asks)
	// Where the app has had its own answer, that stays.
	expectAlike(t, echoRouters, build, []ask{
		{line: "GET /attached", headers: []string{"Handler", "worded"}, want: "410", mentions: `{"message":"Sold"}`},
		{line: "GET /attached", headers: []string{"Handler", "plain"}, want: "500", hides: "secret"},
		{line: "GET /attached", headers: []string{"Middleware", "echo 401"}, want: "401", wantHeaders: challenged(askLogin)},
		{line: "GET /bare", headers: []string{"Middleware", "echo"}, want: "403", mentions: `{"message":"Forbidden"}`},
	})
}

func TestAnErrorHandlerOfTheAppsOwn(t *testing.T) {
	forwarding := func(on router) *site {
		s := troubled(on, loginAPI())
		if on == echoV4 {
			s.v4.HTTPErrorHandler = func(err error, ctx echo.Context) { s.v4.DefaultHTTPErrorHandler(err, ctx) }
		} else {
			s.v5.HTTPErrorHandler = func(ctx *echo5.Context, err error) { echo5.DefaultHTTPErrorHandler(false)(ctx, err) }
		}
		return s
	}
	expectAlike(t, echoRouters, forwarding, ownErrors())

	type json = interface{ JSON(int, any) error }
	answer := func(ctx json, err error) {
		var problem *errors.Problem
		if errors.As(err, &problem) {
			_ = ctx.JSON(problem.Status, map[string]any{"mine": problem.Issues[0].Code, "gone": errors.Is(err, errors.Gone)})
		}
	}
	expectAlike(t, echoRouters, func(on router) *site {
		s := troubled(on, loginAPI())
		if on == echoV4 {
			s.v4.HTTPErrorHandler = func(err error, ctx echo.Context) { answer(ctx, err) }
		} else {
			s.v5.HTTPErrorHandler = func(ctx *echo5.Context, err error) { answer(ctx, err) }
		}
		return s
	}, []ask{
		{line: "GET /typed", headers: []string{"Handler", "wrapped"}, want: "410", mentions: `{"gone":true,"mine":"gone"}`, wantHeaders: []string{"Content-Type", jsonType}},
		{line: "GET /bare", headers: []string{"Middleware", "401"}, want: "401", mentions: "mine", wantHeaders: challenged(askLogin)},
	})
}

func TestRouterErrors(t *testing.T) {
	type oops struct{ Why string }
	build := func(options ...action.APIOption) func(router) *site {
		return func(on router) *site { return troubled(on, loginAPI(options...), serve.RouterErrors()) }
	}
	expectAlike(t, allRouters, build(), []ask{{line: "GET /nowhere", want: "404 not_found", wantHeaders: []string{"Content-Type", problemType}}})
	onEach(t, allRouters, func(t *testing.T, on router) {
		answer := build()(on).start(t).fetch(t, ask{line: "DELETE /typed"})
		wantOutcome(t, answer, "405 method_not_allowed")
		wantText(t, answer.Header().Get("Allow"), "GET", "HEAD", "POST")
	})
	ownBody := action.ErrorBody(jsonType, c.From[oops](), func(_ *http.Request, p *errors.Problem) oops { return oops{p.Issues[0].Code} })
	expectOfEach(t, allRouters, build(ownBody), []ask{
		{line: "GET /nowhere", want: "404", mentions: `{"Why":"not_found"}`, wantHeaders: []string{"Content-Type", jsonType}},
		{line: "PUT /bare", want: "405", mentions: `{"Why":"method_not_allowed"}`},
	})
	expectOfEach(t, allRouters, func(on router) *site { return troubled(on, loginAPI()) }, []ask{
		{line: "GET /nowhere", want: "404"}, {line: "DELETE /typed", want: "405"},
	})
}

func TestAnErrorIsNotLabelledAsTheDownloadThatItReplaces(t *testing.T) {
	expectAlike(t, allRouters, func(on router) *site {
		s := newSite(on, newAPI())
		s.ordinary("GET /", action.New(things, "download"), func(c call) error {
			c.w.Header().Set("Content-Disposition", "attachment")
			c.w.Header().Set("Content-Length", "5000")
			c.w.Header().Set("Content-Type", "application/zip")
			return errors.Gone
		})
		return s
	}, []ask{{line: "GET /", want: "410 gone", wantHeaders: []string{"Content-Disposition", "", "Content-Type", problemType}}})
}

func TestAnErrorAfterTheAnswerAddsNothingToIt(t *testing.T) {
	for _, options := range [][]serve.Option{nil, {serve.CheckOrdinaryHandlers()}} {
		expectAlike(t, allRouters, func(on router) *site {
			s := newSite(on, newAPI(), options...)
			act := action.New(things, "late", action.Raises(errors.Gone), action.Output(c.Field("n", c.Integer()).In(c.Payload)))
			s.ordinary("GET /", act, func(c call) error {
				_ = c.json(1)
				if on == netHTTP {
					return nil // its handlers have no way to fail
				}
				return errors.Gone
			})
			return s
		}, []ask{{line: "GET /", want: "200 1"}})
	}
}
