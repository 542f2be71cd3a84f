package endpoint

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A statusLog keeps every status that is sent.
type statusLog struct {
	*httptest.ResponseRecorder
	statuses []int
}

func (l *statusLog) WriteHeader(status int) { l.statuses = append(l.statuses, status) }

func TestWhatAHeldLetsThrough(t *testing.T) {
	write := func(size int) func(*Held) { return func(h *Held) { _, _ = h.Write(make([]byte, size)) } }
	status := func(code int) func(*Held) { return func(h *Held) { h.WriteHeader(code) } }
	trust := func(h *Held) { h.passesThrough = true }
	for name, tc := range map[string]struct {
		steps     []func(*Held)
		statuses  []int
		size      int
		isDropped bool
	}{
		"nothing":            {},
		"an answer":          {steps: []func(*Held){status(201), write(1)}, isDropped: true},
		"the longest answer": {steps: []func(*Held){write(longestHeld - 1), write(1)}, isDropped: true},
		"a longer one":       {steps: []func(*Held){write(longestHeld), write(1)}, statuses: []int{200}, size: longestHeld + 1},
		"a flush":            {steps: []func(*Held){status(201), status(202), write(1), (*Held).Flush, write(2)}, statuses: []int{201}, size: 3},
		"early hints":        {steps: []func(*Held){status(103), status(200)}, statuses: []int{103}, isDropped: true},
		"an upgrade":         {steps: []func(*Held){status(101), write(1)}, statuses: []int{101}, size: 1},
		"a trusted answer":   {steps: []func(*Held){trust, write(1)}, statuses: []int{200}, size: 1},
	} {
		w := &statusLog{ResponseRecorder: httptest.NewRecorder()}
		held := &Held{ResponseWriter: w}
		for _, step := range tc.steps {
			step(held)
		}
		if !slices.Equal(w.statuses, tc.statuses) || w.Body.Len() != tc.size || held.IsDropped() != tc.isDropped {
			t.Errorf("%s: %v and %d bytes have gone out, and IsDropped is %t", name, w.statuses, w.Body.Len(), held.IsDropped())
		}
	}
}

func TestADroppedAnswerTakesItsHeadersAlong(t *testing.T) {
	for _, before := range []http.Header{nil, {"Vary": {"Origin"}}} {
		held := &Held{ResponseWriter: httptest.NewRecorder(), before: before}
		maps.Copy(held.Header(), http.Header{"Vary": {"Origin"}, "Set-Cookie": {"a=b"}, "Etag": {`"1"`}})
		held.drop()
		if got := fmt.Sprint(held.Header()); got != "map[Vary:[Origin]]" {
			t.Errorf("got %s", got)
		}
	}
}

func TestJoinObjects(t *testing.T) {
	for _, tc := range [][3]string{
		{`{"a":1}`, `{"b":2}`, `{"a":1,"b":2}`}, {`{"a":1}`, `{}`, `{"a":1}`}, {`{"a":1}`, ``, `{"a":1}`}, {`{}`, `{"b":2}`, `{"b":2}`}, {`"a"`, `{"b":2}`, `"a"`},
	} {
		if got := joinObjects([]byte(tc[0]), []byte(tc[1])); string(got) != tc[2] {
			t.Errorf("%s and %s: got %s", tc[0], tc[1], got)
		}
	}
}

// A routersError stands for one of echo's.
type routersError struct {
	Verdict
	cause error
}

func (e *routersError) Error() string { return "the router's" }
func (e *routersError) Unwrap() error { return e.cause }

func readRoutersError(err error) Verdict {
	if own, isRouters := err.(*routersError); isRouters { //nolint:errorlint // The core walks the chain.
		return own.Verdict
	}
	return Verdict{}
}

func TestTheOutermostErrorDecides(t *testing.T) {
	gateway := func(cause error) error { return &routersError{Verdict{Status: 502}, cause} }
	left, leave := context.WithCancel(t.Context())
	leave()
	for i, tc := range []struct {
		err                         error
		ctx                         context.Context
		status                      int // 0 if the error is left to the router
		isOurs, wrapsOurs, isLogged bool
	}{
		{err: errors.Gone, status: 410, isOurs: true, wrapsOurs: true},
		{err: fmt.Errorf("a: %w", errors.Join(errors.New("b"), errors.Gone)), status: 410, isOurs: true, wrapsOurs: true},
		{err: errors.Invalid("taken", "Is taken", "name"), status: 422, isOurs: true, wrapsOurs: true},
		{err: errors.InternalServerError, status: 500, isOurs: true, wrapsOurs: true},
		{err: gateway(nil), status: 502},
		{err: fmt.Errorf("a: %w", gateway(errors.Gone)), status: 502, wrapsOurs: true},
		{err: &routersError{Verdict: Verdict{Status: 418, HasBody: true}}},
		{err: errors.New("a"), status: 500, isLogged: true},
		{err: context.Canceled, status: 500, isLogged: true},
		{err: context.Canceled, ctx: left, status: 500},
		{err: errors.New("a"), ctx: left, status: 500, isLogged: true},
	} {
		var log bytes.Buffer
		s := NewServer(action.NewAPI("Test", "1"), Settings{ReadError: readRoutersError, Logger: slog.New(slog.NewTextHandler(&log, nil))})
		r := httptest.NewRequestWithContext(cmp.Or(tc.ctx, t.Context()), http.MethodGet, "/", nil)
		status := 0
		if failure := (*Failure)(nil); errors.As(s.Fail(r, tc.err), &failure) {
			status = failure.Problem.Status
			if again := s.Fail(r, fmt.Errorf("a: %w", failure)); again != error(failure) { //nolint:errorlint // It must be the very same.
				t.Errorf("case %d: a failure has become %v", i, again)
			}
		}
		if status != tc.status || s.IsOurs(tc.err) != tc.isOurs || s.WrapsOurs(tc.err) != tc.wrapsOurs || (log.Len() > 0) != tc.isLogged {
			t.Errorf("case %d: got %d, %t, %t, and the log %q", i, status, s.IsOurs(tc.err), s.WrapsOurs(tc.err), &log)
		}
	}
}

func TestAFailureKeepsTheHeadersThatAreSet(t *testing.T) {
	s := NewServer(action.NewAPI("Test", "1"), Settings{Reword: func(_ *http.Request, p *errors.Problem) { p.Issues[0].Meta.Expected = func() {} }})
	w := httptest.NewRecorder()
	w.Header().Set("WWW-Authenticate", "Mine")
	(*Admission)(nil).Fail(s, httptest.NewRequest(http.MethodGet, "/", nil), errors.Unauthorized).Send(w)
	if got := w.Header().Values("WWW-Authenticate"); !slices.Equal(got, []string{"Mine"}) || !strings.Contains(w.Body.String(), `"issues":[],"truncated":true`) {
		t.Errorf("got %q and %s", got, w.Body)
	}
}

func TestOnlyABrowsersQuestionIsAPreflight(t *testing.T) {
	for _, tc := range []struct {
		route, method, asksAbout, body string
		want                           bool
	}{
		{"OPTIONS", "OPTIONS", "PUT", "", true},
		{"OPTIONS", "OPTIONS", "", "", false},
		{"OPTIONS", "OPTIONS", "PUT", "{}", false},
		{"OPTIONS", "POST", "PUT", "", false},
		{"POST", "OPTIONS", "PUT", "", false},
	} {
		r := httptest.NewRequest(tc.method, "/", strings.NewReader(tc.body))
		r.Header.Set("Access-Control-Request-Method", tc.asksAbout)
		if b := (binding{action: &model.Action{Route: model.Route{Method: tc.route}}}); b.isPreflight(r) != tc.want {
			t.Errorf("%+v does not hold", tc)
		}
	}
}

func TestTheMediaTypeOfAnExport(t *testing.T) {
	for _, tc := range [][3]string{
		{"/spec", "{}", model.JSON}, {"/spec.yaml", "a: 1", "application/yaml"}, {"/spec.yml", "", "application/yaml"}, {"/api.ts", "export", "text/plain; charset=utf-8"},
	} {
		if got := mediaTypeOf(tc[0], []byte(tc[1])); got != tc[2] {
			t.Errorf("%s: got %s", tc[0], got)
		}
	}
}

func TestARequestFindsItsOperationHoweverItsPathIsSpelled(t *testing.T) {
	api := action.NewAPI("Test", "1", action.Server("https://example.com/v1", ""))
	api.Route(http.MethodGet, "/pets/:id", action.Define("show"))
	api.Route(http.MethodGet, "/pets/mine", action.Define("mine"))
	operations := NewServer(api, Settings{}).Operations("")
	for line, want := range map[string]string{
		"GET /pets/a%2Fb":       "/pets/:id [a%2Fb]",
		"GET /pets/mine":        "/pets/mine []",
		"GET /pets/%6Dine":      "/pets/mine []",
		"HEAD /v1/pets/1":       "/pets/:id [1]",
		"GET /pets//1/":         "/pets/:id [1]",
		"GET /other/../pets/1":  "/pets/:id [1]",
		"GET /pets%2F1":         "/pets/:id [1]",
		"POST /pets/1":          "",
		"GET /v2/pets/1":        "",
		"GET /pets/1/relatives": "",
	} {
		method, target, _ := strings.Cut(line, " ")
		got := ""
		if found, params := operations.Match(method, httptest.NewRequest(method, target, nil).URL); found != nil {
			got = fmt.Sprint(found.Endpoint.Route.Path, " ", params.Values)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func TestTheHeadersThatAStatusAsksFor(t *testing.T) {
	api := action.NewAPI("Test", "1", action.BasicAuth("login"))
	api.Route(http.MethodGet, "/", action.Define("show"))
	api.Route(http.MethodPut, "/", action.Define("put"))
	for err, want := range map[error]string{
		errors.Unauthorized:                           `Www-Authenticate:[Basic realm="Test", charset="UTF-8"] `,
		errors.ForStatus(http.StatusMethodNotAllowed): "Allow:[GET, HEAD] ",
		errors.NotFound:                               "",
	} {
		w := httptest.NewRecorder()
		maps.Copy(w.Header(), http.Header{"Content-Length": {"1"}, "Content-Disposition": {"attachment"}})
		(*Admission)(nil).Fail(NewServer(api, Settings{}), httptest.NewRequest(http.MethodPut, "/", nil), err).Send(w)
		mediaType := w.Header().Get("Content-Type")
		w.Header().Del("Content-Type")
		if got := fmt.Sprint(w.Header()); got != "map["+strings.TrimSpace(want)+"]" || mediaType != model.Problem {
			t.Errorf("%v: got %s and %s", err, mediaType, got)
		}
	}
}

func TestAnExportIsServedWithItsHeaders(t *testing.T) {
	s := NewServer(action.NewAPI("Test", "1"), Settings{})
	w := httptest.NewRecorder()
	s.Export("/spec", func(*action.API) ([]byte, error) { return []byte("{}"), nil }).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/spec", nil))
	for name, want := range map[string]string{
		"Content-Type": model.JSON, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff", "Etag": `"44136fa355b3678a1146ad16f7e8649e"`,
	} {
		if got := w.Header().Get(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestARouteOfTheAppPicksAmongItsOperations(t *testing.T) {
	api := action.NewAPI("Test", "1")
	for _, path := range []string{`/files/:name\.json`, `/files/:name\.tar\.json`, "/pets/:id", `/pets/:id\:cancel`} {
		api.Route(http.MethodGet, path, action.Define(path))
	}
	operations := NewServer(api, Settings{}).Operations("")
	for _, tc := range []struct{ route, path, want string }{
		{"/files/:f", "/files/a.json", `/files/:name\.json [a]`},
		{"/files/:f", "/files/a.tar.json", `/files/:name\.tar.json [a]`},
		{"/files/:f", "/files/a", `/files/:name\.tar.json []`},
		{"/pets/:p/", "/pets/1/", "/pets/:id [routed]"},
		{"/pets/:p", "/pets/1:cancel", `/pets/:id\:cancel [1]`},
		{"/other/:p", "/other/1", ""},
	} {
		candidates := CandidatesFor(model.ParseRoute(http.MethodHead, tc.route), operations)
		found, params := candidates.Pick(&url.URL{Path: tc.path}, func(*model.Route) request.Params { return request.Params{Values: []string{"routed"}} })
		got := ""
		if found != nil {
			got = fmt.Sprint(found.Route.Path, " ", params.Values)
		}
		if got != tc.want {
			t.Errorf("%s on %s: got %q, want %q", tc.path, tc.route, got, tc.want)
		}
	}
}

func TestMountings(t *testing.T) {
	for prefix, want := range map[string]string{"": "[GET /a GET /v1/a]", "/v1": "[GET /v1/a GET /v1/v1/a]", "/v": "[GET /v/a GET /v/v1/a]"} {
		if got := fmt.Sprint(mountings(model.ParseRoute(http.MethodGet, "/a"), prefix, []string{"", "/v1"})); got != want {
			t.Errorf("under %q: got %s, want %s", prefix, got, want)
		}
	}
	if got := fmt.Sprint(mountings(model.ParseRoute(http.MethodGet, "/v1/a"), "/v1", []string{""})); got != "[GET /v1/v1/a GET /v1/a]" {
		t.Errorf("a route that has the prefix gives %s", got)
	}
}

func TestAnAuditListsEachGapOnceAndInOrder(t *testing.T) {
	api := action.NewAPI("Test", "1")
	for _, path := range []string{"/z", "/y", "/attached"} {
		api.Route(http.MethodGet, path, action.Define(path))
	}
	served := func(host, method, path string) Served { return Served{host, model.ParseRoute(method, path)} }
	NewServer(api, Settings{}).NoteAttached(served("", "GET", "/attached"))
	gaps, err := Audit(api, func() []Served {
		return []Served{
			served("", "GET", "/b"), served("", "GET", "/a"), served("", "GET", "/b"),
			served("a.example", "GET", "/attached"), served("", "HEAD", "/attached"), served("", "PUT", "/attached"),
		}
	})
	if got, want := fmt.Sprint(gaps), "{[GET /a GET /b PUT /attached] [GET /y GET /z]}"; err != nil || got != want {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
}
