// Package serve serves actions on net/http: it reads and checks each request
// before the handler runs, and writes what the handler returns. It links no other
// router, and has the options that all routers share.
//
//	routes := serve.NewMux(mux, api)
//	serve.Handle(routes, "GET /pets/{id}", showPet, store.show)
//	routes.Export("/openapi.json", openapi.JSON)
//	if err := api.Check(); err != nil {
//		log.Fatal(err)
//	}
//
// [Mux.Guard] and [Mux.GuardAll] check requests for handlers that an app has
// already, under a ServeMux or any other router of http.Handlers.
package serve

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Mux puts an API's actions on the patterns of an http.ServeMux. Each pattern
// names its method, as in "GET /pets/{id}". Add all routes before serving.
type Mux struct {
	server *endpoint.Server
	mux    *http.ServeMux
}

// NewMux returns the routes of api on a ServeMux. That may be nil if only Guard,
// GuardAll and Error are used.
func NewMux(mux *http.ServeMux, api *action.API, options ...Option) *Mux {
	return newMux(mux, api, endpoint.With(endpoint.Settings{}, options))
}

// With returns the same routes with more options, for what is added through it.
func (m *Mux) With(options ...Option) *Mux {
	return newMux(m.mux, m.server.API, endpoint.With(m.server.Settings, options))
}

func newMux(mux *http.ServeMux, api *action.API, settings endpoint.Settings) *Mux {
	m := &Mux{endpoint.NewServer(api, settings), mux}
	if settings.RouterErrors && mux != nil {
		m.server.Registry.OnStart(m.takeUnrouted)
	}
	return m
}

// Handle adds a route with a typed handler. The route's middleware runs first;
// then the request is checked and read into In, and what the handler returns is
// written through the action's output. An action without an input or an output
// has struct{} for that type.
func Handle[In, Out any](
	routes *Mux, pattern string, act *action.Action,
	handler func(*http.Request, In) (Out, error), middleware ...func(http.Handler) http.Handler,
) {
	e := routes.declare(endpoint.HandlerFor[In, Out](), pattern, act)
	names := e.Route.Params()
	call := func(c exchange, in In) (Out, error) { return handler(c.r, in) }
	var serve http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var params request.Params
		if names != nil {
			params = request.RouterParams(&e.Route, r.URL, pathValues(r, names))
		}
		if err := endpoint.ServeTyped(e, plainHTTP{}, exchange{w, r}, params, call); err != nil {
			routes.Error(w, r, err)
		}
	})
	for _, wrap := range slices.Backward(middleware) {
		serve = wrap(serve)
	}
	routes.register(pattern, serve)
}

func (m *Mux) declare(handler endpoint.Handler, pattern string, act *action.Action) *endpoint.Endpoint {
	e := m.server.NewEndpoint(handler)
	e.Declare(routeOf(pattern), act)
	m.server.NoteHandled(endpoint.Served{Route: e.Route})
	return e
}

// register turns the ServeMux's panic over a bad pattern into a mistake, so that
// it is reported with all the others.
func (m *Mux) register(pattern string, handler http.Handler) {
	site := decl.RouteCaller()
	if m.mux == nil {
		m.server.Registry.Mistake(routeOf(pattern), site, "NewMux was given no ServeMux to add the route to")
		return
	}
	defer func() {
		if refused := recover(); refused != nil {
			m.server.Registry.Mistake(routeOf(pattern), site, fmt.Sprint(refused))
		}
	}()
	m.mux.Handle(pattern, handler)
}

// An Exporter makes a file from an API, as openapi.JSON, typescript.Zod and
// action.Document do.
type Exporter func(*action.API) ([]byte, error)

// Export serves a file at a path, with an ETag. The file is made when the API
// is checked, so one that can't be made is an error at start-up.
func (m *Mux) Export(path string, export Exporter) {
	pattern := http.MethodGet + " " + path
	m.register(pattern, m.server.Export(path, export))
	m.server.NoteHandled(endpoint.Served{Route: routeOf(pattern)})
}

// Error answers with an error as a typed handler's is answered. It is for
// ordinary handlers and for middleware.
func (m *Mux) Error(w http.ResponseWriter, r *http.Request, err error) {
	admissionOf(r).Fail(m.server, r, err).Send(w)
}

// chiWildcard matches a wildcard with a regular expression, as in {id:[0-9]{4}}.
var chiWildcard = regexp.MustCompile(`\{([^{}:]*):(?:[^{}]|\{[^{}]*\})*\}`)

// routeOf reads a ServeMux pattern, without its host.
func routeOf(pattern string) model.Route {
	front, path, _ := strings.Cut(pattern, "/")
	method, _, _ := strings.Cut(strings.ReplaceAll(front, "\t", " "), " ")
	path = chiWildcard.ReplaceAllString(path, "{$1}")
	route := model.ParseTemplate(method, "/"+strings.TrimSuffix(path, "{$}"))
	for i, segment := range route.Segments {
		route.Segments[i].Text = request.Unescaped(segment.Text)
	}
	return model.NewRoute(method, route.Segments...)
}

func pathValues(r *http.Request, names []string) []string {
	values := make([]string, len(names))
	for i, name := range names {
		values[i] = r.PathValue(name)
	}
	return values
}
