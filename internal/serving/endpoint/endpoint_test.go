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
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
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
