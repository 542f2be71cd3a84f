// Package mock serves an API that has no handlers, behind the real guard.
package mock

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// Options say how a mock behaves.
type Options struct {
	Echo    bool     // answer with the checked input, not with made-up output
	Origins []string // that may call it from a browser, as ParseOrigin returns them
}

// A mock routes requests by the model's own matching, so it takes any path that
// can be declared.
type mock struct {
	Options
	api     *model.API
	pages   map[string]http.Handler // by path
	guarded map[*model.Action]http.Handler
}

// New returns the mock of an API, with its OpenAPI, its document and a docs page
// on the paths that the API leaves free.
func New(api *action.API, options Options) (http.Handler, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	m := &mock{Options: options, api: resolved, pages: pagesOf(api, resolved)}
	m.guarded = m.guardedHandlers(api)
	return withCORS(m, resolved, options), api.Check()
}

func (m *mock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	page := m.pages[r.URL.Path]
	if page != nil && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
		page.ServeHTTP(w, r)
		return
	}
	act, path := m.api.MatchUnderBase(r.Method, r.URL.EscapedPath())
	if act == nil {
		m.unrouted(w, r)
		return
	}
	m.guarded[act].ServeHTTP(w, withPath(r, path))
}

// withPath returns a copy of a request that is for another path.
func withPath(r *http.Request, escapedPath string) *http.Request {
	moved := r.Clone(r.Context())
	moved.URL.Path, _ = url.PathUnescape(escapedPath) // it is a part of one that was parsed
	moved.URL.RawPath = escapedPath
	return moved
}

// unrouted answers an unknown path or method in the API's own form.
func (m *mock) unrouted(w http.ResponseWriter, r *http.Request) {
	allowed := slices.DeleteFunc(endpoint.Methods(), func(method string) bool {
		act, _ := m.api.MatchUnderBase(method, r.URL.EscapedPath())
		return act == nil
	})
	if len(allowed) == 0 {
		m.fail(w, r, nil, errors.ProblemOf(errors.NotFound))
		return
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	if r.Method == http.MethodOptions {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	m.fail(w, r, nil, errors.ProblemOf(errors.ForStatus(http.StatusMethodNotAllowed)))
}
