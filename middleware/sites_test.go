package middleware_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/labstack/echo/v4"
	echo5 "github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

// A router names one of those that tests run on.
type router string

const (
	echoV4  router = "v4"
	echoV5  router = "v5"
	netHTTP router = "net-http"
)

var (
	allRouters  = []router{echoV4, echoV5, netHTTP}
	echoRouters = []router{echoV4, echoV5}
)

// A site is an app on any one router. Tests give it patterns as a ServeMux spells
// them, and handlers that know no router.
type site struct {
	router  router
	api     *action.API
	log     *sharedLog
	handler http.Handler

	v4       *echo.Echo
	v4Routes *middleware.Routes
	v5       *echo5.Echo
	v5Routes *echov5.Routes
	mux      *http.ServeMux
	routes   *serve.Mux
}

// A sharedLog can be read while a server writes to it.
type sharedLog struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *sharedLog) Write(data []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(data)
}

// take returns what has been logged since the last call.
func (l *sharedLog) take() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.text.Reset()
	return l.text.String()
}

func newAPI(options ...action.APIOption) *action.API { return action.NewAPI("Test", "1", options...) }

func newSite(on router, api *action.API, options ...serve.Option) *site {
	s := &site{router: on, api: api, log: &sharedLog{}}
	logger := slog.New(slog.NewTextHandler(s.log, nil))
	options = append(slices.Clip(options), serve.Logger(logger))
	switch on {
	case echoV4:
		s.v4 = echo.New()
		s.v4.Logger.SetOutput(s.log)
		s.handler, s.v4Routes = s.v4, middleware.New(s.v4, api, options...)
	case echoV5:
		s.v5 = echo5.NewWithConfig(echo5.Config{Logger: logger})
		s.handler, s.v5Routes = s.v5, echov5.New(s.v5, api, options...)
	case netHTTP:
		s.mux = http.NewServeMux()
		s.handler, s.routes = s.mux, serve.NewMux(s.mux, api, options...)
	}
	return s
}

// onEach runs a test once for each router.
func onEach(t *testing.T, routers []router, test func(t *testing.T, on router)) {
	t.Helper()
	for _, on := range routers {
		t.Run(string(on), func(t *testing.T) { test(t, on) })
	}
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// with returns the same app, with more options for the routes that are added through it.
func (s *site) with(options ...serve.Option) *site {
	changed := *s
	switch s.router {
	case echoV4:
		changed.v4Routes = s.v4Routes.With(options...)
	case echoV5:
		changed.v5Routes = s.v5Routes.With(options...)
	case netHTTP:
		changed.routes = s.routes.With(options...)
	}
	return &changed
}

var wildcard = regexp.MustCompile(`\{(\w+)(\.\.\.)?\}`)

// inEcho respells a pattern.
func inEcho(pattern string) (method, path string) {
	method, path, _ = strings.Cut(pattern, " ")
	return method, wildcard.ReplaceAllStringFunc(path, func(found string) string {
		if strings.HasSuffix(found, "...}") {
			return "*" + strings.Trim(found, "{.}")
		}
		return ":" + strings.Trim(found, "{}")
	})
}

// typed adds a route with a typed handler.
func typed[In, Out any](s *site, pattern string, act *action.Action, handler func(*http.Request, In) (Out, error)) {
	method, path := inEcho(pattern)
	switch s.router {
	case echoV4:
		middleware.Handle(s.v4Routes, method, path, act, func(c echo.Context, in In) (Out, error) { return handler(c.Request(), in) })
	case echoV5:
		echov5.Handle(s.v5Routes, method, path, act, func(c *echo5.Context, in In) (Out, error) { return handler(c.Request(), in) })
	case netHTTP:
		serve.Handle(s.routes, pattern, act, handler)
	}
}

// A call is what an ordinary handler has on every router.
type call struct {
	w      http.ResponseWriter
	r      *http.Request
	params func() map[string]any
	bind   func(target any) error
}

type ordinaryHandler func(call) error

func (h ordinaryHandler) onV4(c echo.Context) error {
	return h(call{c.Response(), c.Request(), func() map[string]any { return middleware.Params(c) }, c.Bind})
}

func (h ordinaryHandler) onV5(c *echo5.Context) error {
	return h(call{c.Response(), c.Request(), func() map[string]any { return echov5.Params(c) }, c.Bind})
}

func (h ordinaryHandler) onMux(routes *serve.Mux) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		params := func() map[string]any { return serve.Params(r) }
		if err := h(call{w, r, params, func(target any) error { return serve.Bind(r, target) }}); err != nil {
			routes.Error(w, r, err)
		}
	}
}

// ordinary adds a route with an ordinary handler.
func (s *site) ordinary(pattern string, act *action.Action, handler ordinaryHandler) {
	method, path := inEcho(pattern)
	switch s.router {
	case echoV4:
		s.v4Routes.Add(method, path, act, handler.onV4)
	case echoV5:
		s.v5Routes.Add(method, path, act, handler.onV5)
	case netHTTP:
		s.mux.Handle(pattern, s.routes.Guard(pattern, act)(handler.onMux(s.routes)))
	}
}

// attached adds a route as an app does by itself, and then puts a contract on it.
func (s *site) attached(pattern string, act *action.Action, handler ordinaryHandler) {
	method, path := inEcho(pattern)
	switch s.router {
	case echoV4:
		s.v4.Add(method, path, handler.onV4, s.v4Routes.Middleware())
		s.v4Routes.Attach(method, path, act)
	case echoV5:
		s.v5.Add(method, path, handler.onV5, s.v5Routes.Middleware())
		s.v5Routes.Attach(method, path, act)
	case netHTTP:
		s.ordinary(pattern, act, handler)
	}
}

// bare adds a route without a contract.
func (s *site) bare(pattern string, handler ordinaryHandler) {
	method, path := inEcho(pattern)
	switch s.router {
	case echoV4:
		s.v4.Add(method, path, handler.onV4)
	case echoV5:
		s.v5.Add(method, path, handler.onV5)
	case netHTTP:
		s.mux.Handle(pattern, handler.onMux(s.routes))
	}
}

func (s *site) export(path string, export serve.Exporter) {
	switch s.router {
	case echoV4:
		s.v4Routes.Export(path, export)
	case echoV5:
		s.v5Routes.Export(path, export)
	case netHTTP:
		s.routes.Export(path, export)
	}
}

// before adds middleware to the whole app, which runs a function and may fail.
func (s *site) before(step func(*http.Request) error) {
	switch inner := s.handler; s.router {
	case echoV4:
		s.v4.Use(func(next echo.HandlerFunc) echo.HandlerFunc {
			return func(c echo.Context) error {
				if err := step(c.Request()); err != nil {
					return err
				}
				return next(c)
			}
		})
	case echoV5:
		s.v5.Use(func(next echo5.HandlerFunc) echo5.HandlerFunc {
			return func(c *echo5.Context) error {
				if err := step(c.Request()); err != nil {
					return err
				}
				return next(c)
			}
		})
	case netHTTP:
		s.handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if err := step(r); err != nil {
				s.routes.Error(w, r, err)
				return
			}
			inner.ServeHTTP(w, r)
		})
	}
}

// use adds the router's own version of some middleware. That of net/http may be
// nil for a test that runs on echo alone.
func (s *site) use(v4 echo.MiddlewareFunc, v5 echo5.MiddlewareFunc, plain func(http.Handler) http.Handler) {
	switch s.router {
	case echoV4:
		s.v4.Use(v4)
	case echoV5:
		s.v5.Use(v5)
	case netHTTP:
		s.handler = plain(s.handler)
	}
}

// useBinder makes echo's Bind do what serve.Bind does.
func (s *site) useBinder() {
	switch s.router {
	case echoV4:
		s.v4.Binder = middleware.Binder()
	case echoV5:
		s.v5.Binder = echov5.Binder()
	case netHTTP:
	}
}

func (s *site) check(t testing.TB) *site {
	t.Helper()
	if err := s.api.Check(); err != nil {
		t.Fatal(err)
	}
	return s
}

// A running site has a server on a free port.
type running struct {
	*site
	server *httptest.Server
}

// start checks the API and serves it until the test ends. The client shows every
// answer as it is: it neither inflates nor follows redirects.
func (s *site) start(t testing.TB, configure ...func(*httptest.Server)) running {
	t.Helper()
	server := httptest.NewUnstartedServer(s.check(t))
	server.Config.ErrorLog = log.New(s.log, "", 0)
	for _, change := range configure {
		change(server)
	}
	if server.EnableHTTP2 {
		server.StartTLS()
	} else {
		server.Start()
	}
	t.Cleanup(server.Close)
	server.Client().Transport.(*http.Transport).DisableCompression = true
	server.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return running{s, server}
}

// An ask is a request, with what its answer must be.
type ask struct {
	line        string // METHOD target
	contentType string
	body        string
	headers     []string // names and values, in pairs
	chunked     bool

	// want is the status, and then the body of a success or each issue's code and pointer.
	want        string
	wantHeaders []string // in pairs; "" for a header that must be missing
	mentions    string   // some text in the body
	hides       string   // some text that is not
	logs        string   // some text in the log, which must otherwise stay empty
}

// open sends a request and returns as soon as the headers are in.
func (r running) open(t testing.TB, a ask) *http.Response {
	t.Helper()
	method, target, _ := strings.Cut(a.line, " ")
	request, err := http.NewRequestWithContext(t.Context(), method, r.server.URL+target, strings.NewReader(a.body))
	if err != nil {
		t.Fatal(err)
	}
	request.Header = newRequest(a.line, a.contentType, "", a.headers...).Header
	if a.chunked {
		request.ContentLength = -1
	}
	response, err := r.server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	return response
}

func (r running) fetch(t testing.TB, a ask) *httptest.ResponseRecorder {
	t.Helper()
	response := r.open(t, a)
	defer response.Body.Close()
	answer := httptest.NewRecorder()
	maps.Copy(answer.Header(), response.Header)
	answer.WriteHeader(response.StatusCode)
	if _, err := io.Copy(answer.Body, response.Body); err != nil {
		t.Fatalf("%s: %v", a.line, err)
	}
	return answer
}

// expect sends a request and checks its answer. It returns all of that but its date.
func (r running) expect(t *testing.T, a ask) string {
	t.Helper()
	answer := r.fetch(t, a)
	var whole strings.Builder
	_ = answer.Header().WriteSubset(&whole, map[string]bool{"Date": true})
	whole.Write(answer.Body.Bytes())
	complain := func(format string, arguments ...any) {
		t.Helper()
		t.Errorf("%s: %s %q %.80q: %s\n%.700s", r.router, a.line, a.headers, a.body, fmt.Sprintf(format, arguments...), answer.Body)
	}
	if got := summary(answer); got != a.want {
		complain("got %.300s, want %.300s", got, a.want)
	}
	for pair := range slices.Chunk(a.wantHeaders, 2) {
		if got := strings.Join(answer.Header().Values(pair[0]), " | "); got != pair[1] {
			complain("%s is %q, want %q", pair[0], got, pair[1])
		}
	}
	if !strings.Contains(answer.Body.String(), a.mentions) {
		complain("%q is missing", a.mentions)
	}
	if a.hides != "" && strings.Contains(whole.String(), a.hides) {
		complain("%q is shown", a.hides)
	}
	if logged := r.log.take(); !strings.Contains(logged, a.logs) || a.logs == "" && logged != "" {
		complain("the log has %q, want %q", logged, a.logs)
	}
	return whole.String()
}

// expectAlike builds one site for each router, and wants the same bytes and
// headers from all of them.
func expectAlike(t *testing.T, routers []router, build func(on router) *site, asks []ask) {
	t.Helper()
	first := make([]string, len(asks))
	for n, on := range routers {
		r := build(on).start(t)
		for i, a := range asks {
			got := r.expect(t, a)
			if n == 0 {
				first[i] = got
			}
			if got != first[i] {
				t.Errorf("%s %q: %s answers\n%.700s\nand %s\n%.700s", a.line, a.headers, routers[0], first[i], on, got)
			}
		}
	}
}

// expectOfEach is expectAlike for answers in which the router has a word too.
func expectOfEach(t *testing.T, routers []router, build func(on router) *site, asks []ask) {
	t.Helper()
	for _, on := range routers {
		expectAlike(t, []router{on}, build, asks)
	}
}

// summary spells an answer as ask.want does.
func summary(answer *httptest.ResponseRecorder) string {
	if answer.Code >= http.StatusBadRequest {
		return outcome(answer)
	}
	return strings.TrimSpace(fmt.Sprint(answer.Code, " ", outcome(answer)))
}

// mirror is a typed handler that gives back its input.
func mirror[T any](_ *http.Request, in T) (T, error) { return in, nil }

// always returns a typed handler without an input.
func always[T any](value T, err error) func(*http.Request, struct{}) (T, error) {
	return func(*http.Request, struct{}) (T, error) { return value, err }
}

func (c call) json(value any) error {
	c.w.Header().Set("Content-Type", jsonType)
	return json.NewEncoder(c.w).Encode(value)
}

func showParams(c call) error { return c.json(c.params()) }

// showBound is an ordinary handler that answers with what Bind has put in a T.
func showBound[T any](c call) error {
	var target T
	if err := c.bind(&target); err != nil {
		return err
	}
	return c.json(target)
}
