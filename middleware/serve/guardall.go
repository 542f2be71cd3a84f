package serve

import (
	"cmp"
	"net/http"
	"strings"
	"sync"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// GuardAll checks the requests for every action that the API has on a route
// already, as one from openapi.Read has, and passes all others on. The handler is
// the app's whole router, and may call its parameters what it likes. A path may
// start with the base path of one of the API's servers.
//
// If the handler is a ServeMux, a pattern of its own that is more exact than the
// action's, as /pets/export is beside /pets/{id}, is left alone. One that is less
// exact, as /files/{path...} is for /files/{name}, is checked for all its requests.
func (m *Mux) GuardAll(next http.Handler) http.Handler {
	operations, call := m.server.Operations(""), ordinary(next)
	m.server.NoteOperations(operations)
	mux, _ := next.(*http.ServeMux)
	patterns := &muxPatterns{mux: mux, server: m.server, operations: operations}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		found, params := operations.Match(r.Method, r.URL)
		switch {
		case mux == nil:
		case found == nil:
			found, params = patterns.operationByPattern(r)
		case patterns.servesApart(r, found):
			found = nil
		}
		if found == nil {
			next.ServeHTTP(w, r)
			return
		}
		if err := endpoint.ServeOrdinary(found.Endpoint, plainHTTP{}, exchange{w, r}, params, call, m.server.IsOurs); err != nil {
			m.Error(w, r, err)
		}
	})
}

// muxPatterns remembers what the patterns of a ServeMux are, since to read one takes long.
type muxPatterns struct {
	mux        *http.ServeMux
	server     *endpoint.Server
	operations *endpoint.Operations
	apart      sync.Map // patternUse to bool
	shaped     sync.Map // pattern to *shapedPattern
}

// A shapedPattern is a pattern's route, with the operations that have its shape.
type shapedPattern struct {
	route      model.Route
	candidates *endpoint.Candidates
}

type patternUse struct {
	pattern   string
	operation *endpoint.Operation
}

// servesApart reports whether the mux gives a request to a handler that is checked
// already or is not that of the operation, or to none at all.
func (p *muxPatterns) servesApart(r *http.Request, operation *endpoint.Operation) bool {
	_, pattern := p.mux.Handler(r)
	use := patternUse{pattern, operation}
	if known, found := p.apart.Load(use); found {
		return known.(bool)
	}
	route := routeOf(pattern)
	_, isWithin := operation.Route.Match(route.Expand(func(string, bool) string { return "x" }))
	isMoreExact := isWithin && !strings.HasSuffix(pattern, "/") && len(route.Params()) < len(operation.Route.Params())
	isApart := pattern == "" || isMoreExact || p.server.IsHandled(endpoint.Served{Route: route})
	// For a redirect the mux returns a path of the client's choice, which is not worth keeping.
	if !strings.HasPrefix(pattern, "/") {
		p.apart.Store(use, isApart)
	}
	return isApart
}

// operationByPattern is for a request whose path is that of no operation. The mux
// may give it to an operation's handler all the same.
func (p *muxPatterns) operationByPattern(r *http.Request) (*endpoint.Operation, request.Params) {
	_, pattern := p.mux.Handler(r)
	if pattern == "" || strings.HasSuffix(pattern, "/") { // a subtree serves much else
		return nil, request.Params{}
	}
	shaped := p.shapeOf(r.Method, pattern)
	return shaped.candidates.Pick(r.URL, func(*model.Route) request.Params {
		values, _ := shaped.route.Match(r.URL.EscapedPath())
		return request.Params{Values: values, Escaped: true}
	})
}

func (p *muxPatterns) shapeOf(method, pattern string) *shapedPattern {
	if known, found := p.shaped.Load(pattern); found {
		return known.(*shapedPattern)
	}
	route := routeOf(pattern)
	hasMethod := route.Method != ""
	route.Method = cmp.Or(route.Method, method)
	shaped := &shapedPattern{route, &endpoint.Candidates{}}
	if !p.server.IsHandled(endpoint.Served{Route: route}) {
		shaped.candidates = endpoint.CandidatesFor(route, p.operations)
	}
	if hasMethod { // else the client picks it, and there is no end of those
		p.shaped.Store(pattern, shaped)
	}
	return shaped
}
