package echoapp

import (
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// attachments are the contracts on routes that the app has registered itself.
type attachments struct {
	byRoute map[routeKey]*endpoint.Endpoint
	paths   map[string]bool
	all     []*endpoint.Operations
	likes   sync.Map // routeKey to *endpoint.Candidates, for each route of the app that has been asked for
	inUse   atomic.Bool
}

type routeKey struct{ method, path string }

// Attach puts an action on a route that the app registers itself.
func (r *Routes[C]) Attach(method, path string, act *action.Action) {
	e := r.Server.NewEndpoint(endpoint.Handler{Attached: true})
	r.declare(e, routeOf(method, r.mount.Prefix+path), act)
	r.attached.byRoute[routeKey{method, e.Route.Path}] = e
	r.attached.paths[e.Route.Path] = true
	r.onceInUse(e.Route.String(), func() { r.Server.NoteAttached(endpoint.Served{Host: r.mount.Host, Route: e.Route}) })
}

// AttachAll attaches every action that the API has on a route already.
func (r *Routes[C]) AttachAll() {
	prefix := ""
	if r.mount.Prefix != "" && r.mount.Prefix != "/" {
		prefix = routeOf("", r.mount.Prefix).Path
	}
	operations := r.Server.Operations(prefix)
	r.attached.all = append(r.attached.all, operations)
	r.attached.likes.Clear()
	r.onceInUse("every operation", func() { r.Server.NoteOperations(operations) })
}

// onceInUse has Check run note, or report that nothing checks what was attached.
func (r *Routes[C]) onceInUse(what string, note func()) {
	site := decl.RouteCaller()
	r.mount.App.needBinder()
	r.Server.Registry.AddTask(func(_ *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
		if r.attached.inUse.Load() {
			note()
		} else {
			mistakes.Add(decl.Where{Site: site}.In("route", what),
				"nothing checks an attached route; add the Middleware of the same routes, as in e.Use(routes.Middleware())")
		}
		return registry.Commit{}
	})
}

// Middleware returns what checks the requests of attached routes, and passes all others on.
func (r *Routes[C]) Middleware() func(c C, next func(C) error) error {
	r.attached.inUse.Store(true)
	r.Server.Registry.Recheck()
	isOurs := r.Server.IsOurs
	return func(c C, next func(C) error) error {
		if r.version.Path(c) == "" {
			return r.unrouted(c, next)
		}
		if e, params := r.find(c); e != nil {
			return r.serveOrdinary(e, c, params, next, isOurs)
		}
		return r.passOn(c, next)
	}
}

func (r *Routes[C]) passOn(c C, next func(C) error) error {
	err := next(c)
	if err != nil && r.Server.IsOurs(err) {
		return r.result(c, r.Server.Fail(r.version.Request(c), err))
	}
	return err
}

const wrongPlace = "add routes.Middleware() with Use, not Pre"

// unrouted deals with a request that has no route, or none yet. In the latter
// case the middleware can't check it, and so lets no attached route be reached.
func (r *Routes[C]) unrouted(c C, next func(C) error) error {
	if !r.version.IsBeforeRouting(c) {
		return r.passOn(c, next)
	}
	sent := r.version.Request(c)
	if e := r.match(sent); e != nil {
		return r.result(c, e.Fail(sent, fmt.Errorf("the attached route %s can't be checked before routing; %s", e.Route, wrongPlace)))
	}
	err := r.passOn(c, next)
	if e, _ := r.find(c); e != nil { // a later middleware has rewritten the path
		r.Server.Log().Error("stipule: an attached route was not checked; "+wrongPlace, "route", e.Route.String())
	}
	return err
}

// match returns an attached endpoint that has a request's path, whatever its method.
func (r *Routes[C]) match(sent *http.Request) *endpoint.Endpoint {
	for _, e := range r.attached.byRoute {
		if _, matches := e.Route.Match(sent.URL.EscapedPath()); matches {
			return e
		}
	}
	for _, operations := range r.attached.all {
		if found, _ := operations.Match(sent.Method, sent.URL); found != nil {
			return found.Endpoint
		}
	}
	return nil
}

// find returns the endpoint for the handler that echo has picked, or nil. It goes
// by that handler's method, since middleware may have changed the request's.
func (r *Routes[C]) find(c C) (*endpoint.Endpoint, request.Params) {
	key := routeKey{path: r.version.Path(c)}
	if !r.attached.paths[key.path] && r.attached.all == nil {
		return nil, request.Params{}
	}
	key.method = r.mount.App.host.RoutedMethod(c)
	e := r.attached.byRoute[key]
	if e == nil && key.method == http.MethodHead {
		e = r.attached.byRoute[routeKey{http.MethodGet, key.path}]
	}
	if e != nil {
		return e, r.params(e, c)
	}
	if key.method == "" || r.attached.all == nil {
		return nil, request.Params{}
	}
	address := r.version.Request(c).URL
	found, params := r.candidatesFor(key).Pick(address, func(route *model.Route) request.Params {
		return request.RouterParams(route, address, r.version.PathValues(c))
	})
	if found == nil {
		return nil, params
	}
	return found.Endpoint, params
}

func (r *Routes[C]) candidatesFor(key routeKey) *endpoint.Candidates {
	if known, found := r.attached.likes.Load(key); found {
		return known.(*endpoint.Candidates)
	}
	route, found := routeOf(key.method, key.path), &endpoint.Candidates{}
	if !r.Server.IsHandled(endpoint.Served{Host: r.mount.Host, Route: route}) {
		found = endpoint.CandidatesFor(route, r.attached.all...)
	}
	r.attached.likes.Store(key, found)
	return found
}
