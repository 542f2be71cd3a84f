// Package echoapp has all that echo v4 and echo v5 share: routes whose handlers
// return errors, contracts that are attached by middleware, and the hooks in an
// app's error handler and binder. It imports neither. C is a version's context.
package echoapp

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Version translates one version of echo. It has no state.
type Version[C any] interface {
	endpoint.Router[C]
	// Path returns the pattern of the route that echo has picked, or "".
	Path(c C) string
	PathValues(c C) []string
	// IsBeforeRouting reports whether echo has yet to look for a route.
	IsBeforeRouting(c C) bool
	// HasBinder reports whether the app's binder is one that gives checked values.
	HasBinder(c C) bool
	// Error returns a failure as one of echo's errors.
	Error(c C, f *endpoint.Failure) error
}

// A Mount is an echo app or one of its groups.
type Mount[C any] struct {
	App          *App[C]
	Host, Prefix string
	// Add registers a route. It is nil if the app's own routes can't be known, and
	// so might be replaced.
	Add func(method, path string, handler func(C) error)
}

// Routes puts an API's actions on the routes of a mount.
type Routes[C any] struct {
	Server   *endpoint.Server
	mount    Mount[C]
	version  Version[C]
	attached *attachments
}

// NewRoutes returns the routes of a server under a mount.
func NewRoutes[C any](server *endpoint.Server, mount Mount[C]) *Routes[C] {
	mount.App.serve(server)
	return &Routes[C]{server, mount, mount.App.version, &attachments{byRoute: map[routeKey]*endpoint.Endpoint{}, paths: map[string]bool{}}}
}

// With returns the same routes with other settings, for what is added through it.
func (r *Routes[C]) With(settings endpoint.Settings) *Routes[C] {
	changed := *r
	changed.Server = endpoint.NewServer(r.Server.API, settings)
	r.mount.App.serve(changed.Server)
	return &changed
}

// A Middleware is echo's, for a handler of type H.
type Middleware[H any] interface{ ~func(H) H }

// Typed returns the endpoint of a typed handler, and what serves it.
func Typed[C, In, Out any](r *Routes[C], handler func(C, In) (Out, error)) (*endpoint.Endpoint, func(C) error) {
	e, version := r.Server.NewEndpoint(endpoint.HandlerFor[In, Out]()), r.version
	var router endpoint.Router[C] = version
	return e, func(c C) error {
		if err := endpoint.ServeTyped(e, router, c, r.params(e, c), handler); err != nil {
			return r.result(c, err)
		}
		return nil
	}
}

// Ordinary returns the endpoint of an ordinary handler, and what serves it.
func (r *Routes[C]) Ordinary(handler func(C) error) (*endpoint.Endpoint, func(C) error) {
	e := r.Server.NewEndpoint(endpoint.Handler{})
	r.mount.App.needBinder()
	return e, func(c C) error {
		return r.serveOrdinary(e, c, r.params(e, c), handler, func(error) bool { return true })
	}
}

func (r *Routes[C]) serveOrdinary(e *endpoint.Endpoint, c C, params request.Params, handler func(C) error, owns func(error) bool) error {
	if !r.version.HasBinder(c) {
		r.mount.App.lostBinder.Do(func() {
			e.Log().Error("stipule: the app's Binder was replaced, so Bind may see values that were not checked; call the API's Check after setting it")
		})
	}
	return r.result(c, endpoint.ServeOrdinary(e, r.version, c, params, handler, owns))
}

func (r *Routes[C]) params(e *endpoint.Endpoint, c C) request.Params {
	if !e.HasParams() {
		return request.Params{}
	}
	return request.RouterParams(&e.Route, r.version.Request(c).URL, r.version.PathValues(c))
}

// result returns what the core has returned in the form that echo takes.
func (r *Routes[C]) result(c C, err error) error { return r.mount.App.translated(c, err) }

// Behind puts what serves an endpoint behind its route's middleware. Each may
// return one of package errors', and the next one out may be a logger that hands
// that straight to echo's error handler. So each error is translated at once.
func Behind[C any, H ~func(C) error, M Middleware[H]](r *Routes[C], e *endpoint.Endpoint, serve H, middleware []M) H {
	for _, wrap := range slices.Backward(middleware) {
		inner := wrap(serve)
		serve = func(c C) error {
			if err := inner(c); err != nil {
				return r.result(c, e.Fail(r.version.Request(c), err))
			}
			return nil
		}
	}
	return serve
}

// Wrap puts a handler behind middleware.
func Wrap[H any, M Middleware[H]](handler H, middleware []M) H {
	for _, wrap := range slices.Backward(middleware) {
		handler = wrap(handler)
	}
	return handler
}

// Declare puts an action on a route that the caller has just registered under
// a path, where echo has given it a whole path.
func (r *Routes[C]) Declare(e *endpoint.Endpoint, act *action.Action, method, path, wholePath string, serve func(C) error) {
	r.declare(e, routeOf(method, wholePath), act)
	r.Handled(method, path, wholePath, serve)
}

// declare refuses a route such as /files/:name\.json, for which echo would give
// the whole segment as the value.
func (r *Routes[C]) declare(e *endpoint.Endpoint, route model.Route, act *action.Action) {
	e.Declare(route, act)
	r.mount.App.remember(e)
	for i, next := range route.Segments[1:] {
		param := route.Segments[i]
		if param.Kind == model.Param && next.Kind == model.Fixed && !strings.ContainsAny(next.Text[:1], "/:") {
			r.Server.Registry.Mistake(route, decl.RouteCaller(), fmt.Sprintf(
				"echo ends the parameter %q only at a slash or a colon; give it the whole segment, or guard the route with AttachAll", param.Text))
		}
	}
}

// Handled notes a route that needs no further check. That of a GET also serves HEAD.
func (r *Routes[C]) Handled(method, path, wholePath string, serve func(C) error) {
	r.Server.NoteHandled(endpoint.Served{Host: r.mount.Host, Route: routeOf(method, wholePath)})
	if method != http.MethodGet || r.mount.Add == nil {
		return
	}
	head := endpoint.Served{Host: r.mount.Host, Route: routeOf(http.MethodHead, wholePath)}
	r.mount.App.addIfFree(head, func() {
		r.mount.Add(http.MethodHead, path, serve)
		r.Server.NoteHandled(head)
	})
}

// routeOf reads a path as echo does, which adds a leading slash.
func routeOf(method, path string) model.Route {
	return model.ParseRoute(method, "/"+strings.TrimPrefix(path, "/"))
}

// Served returns a route that echo lists, in the form that an audit takes.
func Served(host, method, path string) endpoint.Served {
	return endpoint.Served{Host: host, Route: routeOf(method, path)}
}

// SamplePath returns a path that echo gives to a route with a pattern.
func SamplePath(pattern string) string {
	return routeOf("", pattern).Expand(func(string, bool) string { return "\x00" })
}
