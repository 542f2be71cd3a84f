package echoapp_test

import (
	"bytes"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/middleware"
)

// A site is an echo app with an API, and its log.
type site struct {
	*echo.Echo
	api    *action.API
	routes *middleware.Routes
	log    bytes.Buffer
}

func newSite(options ...middleware.Option) *site {
	s := &site{Echo: echo.New(), api: action.NewAPI("Test", "1", action.BasicAuth("login"))}
	s.routes = middleware.New(s.Echo, s.api, append(options, middleware.Logger(slog.New(slog.NewTextHandler(&s.log, nil))))...)
	return s
}

func (s *site) send(line string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	w := httptest.NewRecorder()
	s.ServeHTTP(w, httptest.NewRequest(method, target, nil))
	return w
}

func (s *site) wantStatuses(t *testing.T, statuses map[string]int) {
	t.Helper()
	if err := s.api.Check(); err != nil {
		t.Fatal(err)
	}
	for line, want := range statuses {
		if got := s.send(line); got.Code != want {
			t.Errorf("%s: got %d %s, want %d", line, got.Code, got.Body, want)
		}
	}
}

func showPet() *action.Action { return action.Define("show", action.Input(c.Field("id", c.Integer()))) }

func noContent(ctx echo.Context) error { return ctx.NoContent(http.StatusNoContent) }

func TestAnAttachedGetAlsoGuardsTheAppsHead(t *testing.T) {
	s := newSite()
	s.Match([]string{http.MethodGet, http.MethodHead, http.MethodPut}, "/pets/:id", noContent)
	s.routes.Attach(http.MethodGet, "/pets/:id", showPet())
	s.Use(s.routes.Middleware())
	s.wantStatuses(t, map[string]int{"GET /pets/x": 400, "HEAD /pets/x": 400, "HEAD /pets/1": 204, "PUT /pets/x": 204, "POST /pets/x": 405})
}

func TestAttachAllInAGroup(t *testing.T) {
	s := newSite()
	s.api.Route(http.MethodGet, "/pets/:id", showPet())
	group := s.Group("/v1")
	routes := middleware.New(group, s.api)
	routes.AttachAll()
	group.Use(routes.Middleware())
	group.Match([]string{http.MethodGet, http.MethodHead, http.MethodPut}, "/pets/:key", noContent)
	s.wantStatuses(t, map[string]int{"GET /v1/pets/x": 400, "HEAD /v1/pets/x": 400, "GET /v1/pets/1": 204, "PUT /v1/pets/x": 204, "GET /v1/other": 404})
}

func TestMiddlewareBeforeRoutingLetsNoOperationBeReached(t *testing.T) {
	s := newSite()
	s.api.Route(http.MethodGet, "/pets/:id", showPet())
	s.routes.AttachAll()
	s.GET("/pets/:id", noContent)
	s.GET("/other", noContent)
	s.GET("/old/*", noContent)
	s.Pre(s.routes.Middleware(), func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(ctx echo.Context) error {
			ctx.Request().URL.Path = strings.TrimPrefix(ctx.Request().URL.Path, "/old")
			return next(ctx)
		}
	})
	s.wantStatuses(t, map[string]int{"GET /pets/1": 500, "HEAD /pets/1": 500, "GET /other": 204})
	const warning = "an attached route was not checked"
	wasWarned := strings.Contains(s.log.String(), warning)
	s.send("GET /old/pets/1")
	if wasWarned || !strings.Contains(s.log.String(), warning) {
		t.Errorf("only a rewritten path must be warned of, and the log has %s", &s.log)
	}
}

func TestTheStatusOfAnEchoErrorIsHeldToTheAction(t *testing.T) {
	s := newSite(middleware.CheckOrdinaryHandlers(), middleware.CheckOutput(middleware.RefuseOutput))
	act := action.Define("fail", action.Raises(errors.Conflict), action.Output(), action.Answer("gone", action.Status(http.StatusGone)))
	s.GET("/:status", func(ctx echo.Context) error {
		status, _ := strconv.Atoi(ctx.Param("status"))
		return echo.NewHTTPError(status)
	})
	s.routes.Attach(http.MethodGet, "/:status", act)
	s.Use(s.routes.Middleware())
	s.wantStatuses(t, map[string]int{"GET /409": 409, "GET /410": 410, "GET /500": 500})
	if s.log.Len() > 0 {
		t.Errorf("a declared status is logged: %s", &s.log)
	}
	s.wantStatuses(t, map[string]int{"GET /404": 500})
}

func TestAnErrorOfOuterMiddlewareGetsTheChallengeOfItsRoute(t *testing.T) {
	for _, refusal := range []error{echo.ErrUnauthorized, errors.Unauthorized} {
		s := newSite()
		s.routes.GET("/", action.Define("show", action.Security("login")), noContent)
		s.Use(func(echo.HandlerFunc) echo.HandlerFunc { return func(echo.Context) error { return refusal } })
		s.wantStatuses(t, map[string]int{"GET /": 401, "GET /other": 401})
		for _, line := range []string{"GET /", "HEAD /"} {
			if got := s.send(line).Header().Get("WWW-Authenticate"); !strings.HasPrefix(got, "Basic") {
				t.Errorf("%s with %v: got %q", line, refusal, got)
			}
		}
	}
}

func TestAnExportIsBehindItsMiddlewareInOrder(t *testing.T) {
	marking := func(mark string) echo.MiddlewareFunc {
		return func(next echo.HandlerFunc) echo.HandlerFunc {
			return func(ctx echo.Context) error {
				ctx.Response().Header().Add("Mark", mark)
				return next(ctx)
			}
		}
	}
	s := newSite()
	s.routes.Export("/spec", action.Document, marking("outer"), marking("inner"))
	s.wantStatuses(t, map[string]int{"GET /spec": 200, "HEAD /spec": 200})
	for _, line := range []string{"GET /spec", "HEAD /spec"} {
		if got := s.send(line).Header()["Mark"]; !slices.Equal(got, []string{"outer", "inner"}) {
			t.Errorf("%s: got %q", line, got)
		}
	}
}

func TestABinderThatIsReplacedAfterTheCheckIsWarnedOfOnce(t *testing.T) {
	s := newSite()
	s.routes.GET("/pets/:id", showPet(), noContent)
	s.Binder = &echo.DefaultBinder{}
	s.wantStatuses(t, map[string]int{"GET /pets/1": 204})
	wasWarned := s.log.Len() > 0
	s.Binder = &echo.DefaultBinder{}
	s.send("GET /pets/1")
	s.send("GET /pets/1")
	if wasWarned || strings.Count(s.log.String(), "Binder was replaced") != 1 {
		t.Errorf("the log has %s", &s.log)
	}
}

func TestNoHandlerRunsWhileTheAPIHasAMistake(t *testing.T) {
	s := newSite()
	s.routes.GET("/ordinary", action.Define("broken", action.Input(c.Field("v", c.Ref("nowhere")))), noContent)
	middleware.Handle(s.routes, http.MethodGet, "/typed", action.Define("typed"), func(echo.Context, struct{}) (struct{}, error) { return struct{}{}, nil })
	s.routes.Export("/spec", action.Document)
	for _, line := range []string{"GET /ordinary", "GET /typed", "GET /spec"} {
		s.log.Reset()
		if got := s.send(line); got.Code != http.StatusInternalServerError || !strings.Contains(s.log.String(), "nowhere") {
			t.Errorf("%s: got %d, and the log has %s", line, got.Code, &s.log)
		}
	}
	if _, err := middleware.Audit(s.Echo, s.api); err == nil {
		t.Error("an audit passes")
	}
}

func TestRouterErrorsAreOnlyThoseOfTheRouter(t *testing.T) {
	s := newSite(middleware.RouterErrors())
	s.GET("/own", func(echo.Context) error { return echo.ErrNotFound })
	s.wantStatuses(t, map[string]int{"GET /nowhere": 404, "PUT /own": 405, "GET /own": 404})
	for line, want := range map[string]bool{"GET /nowhere": true, "PUT /own": true, "GET /own": false} {
		if got := s.send(line).Header().Get("Content-Type"); (got == model.Problem) != want {
			t.Errorf("%s: got %s", line, got)
		}
	}
}
