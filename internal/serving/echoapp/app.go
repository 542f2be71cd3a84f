package echoapp

import (
	"net/http"
	"sync"

	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// A Host is one echo instance.
type Host[C any] interface {
	// RoutedMethod returns the method of the route that echo has picked, or "" if
	// it has picked none of the app's.
	RoutedMethod(c C) string
	Routes() []endpoint.Served
	// HookErrors puts app.Outgoing in front of the error handler, and HookBinder
	// puts the correction of checked values around the binder. Each does nothing
	// if it finds a hook there, except that each App gets one of its own at first.
	HookErrors(app *App[C], isFirstTime bool)
	HookBinder()
}

// An App is one API's part in one echo instance. It changes only while routes
// are added and when the API is checked.
type App[C any] struct {
	version Version[C]
	host    Host[C]

	lostBinder sync.Once // the warning that the binder's hook is gone

	mu           sync.RWMutex
	server       *endpoint.Server // the first, which words the errors of other routes
	routerErrors *endpoint.Server // the first that has that option
	endpoints    map[routeKey]*endpoint.Endpoint
	hasOrdinary  bool
	pending      []pendingRoute
}

// A pendingRoute is added at start-up, unless the app has it by then.
type pendingRoute struct {
	route endpoint.Served
	add   func()
}

// apps has the apps of one API, by their echo instance.
type apps[C any] struct{ byInstance sync.Map }

// AppOf returns the one App of an API and an echo instance.
func AppOf[C any](r *registry.Registry, instance any, version Version[C], host Host[C]) *App[C] {
	fresh := &App[C]{version: version, host: host, endpoints: map[routeKey]*endpoint.Endpoint{}}
	known, isKnown := registry.Shared[apps[C]](r).byInstance.LoadOrStore(instance, fresh)
	if !isKnown {
		host.HookErrors(fresh, true)
		r.OnStart(fresh.start)
	}
	return known.(*App[C])
}

func (a *App[C]) serve(server *endpoint.Server) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.server == nil {
		a.server = server
	}
	if a.routerErrors == nil && server.RouterErrors {
		a.routerErrors = server
	}
}

func (a *App[C]) remember(e *endpoint.Endpoint) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.endpoints[routeKey{e.Route.Method, e.Route.Path}] = e
}

func (a *App[C]) needBinder() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.hasOrdinary = true
	a.host.HookBinder()
}

func (a *App[C]) addIfFree(route endpoint.Served, add func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.pending = append(a.pending, pendingRoute{route, add})
}

// start runs when the app checks its API. By then it has its own routes, and may
// have replaced its error handler and its binder.
func (a *App[C]) start() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.host.HookErrors(a, false)
	if a.hasOrdinary {
		a.host.HookBinder()
	}
	if a.pending == nil {
		return
	}
	taken := map[string]bool{}
	for _, route := range a.host.Routes() {
		taken[route.Host+" "+route.Shape()] = true
	}
	for _, pending := range a.pending {
		if key := pending.route.Host + " " + pending.route.Shape(); !taken[key] {
			taken[key] = true
			pending.add()
		}
	}
	a.pending = nil
}

// translated returns a failure as one of echo's errors, and any other error as it is.
func (a *App[C]) translated(c C, err error) error {
	failure, isFailure := err.(*endpoint.Failure) //nolint:errorlint // The core never wraps one.
	if !isFailure {
		return err
	}
	failure.SetHeaders(a.version.Writer(c).Header())
	return a.version.Error(c, failure)
}

// Outgoing looks at an error on its way to echo's error handler, where it may have
// come from any middleware. It returns the failure to answer with, or nil to leave
// the error as it is. With othersFollow set, it leaves the errors of routes that
// it does not know to the hooks of other APIs.
func (a *App[C]) Outgoing(c C, err error, othersFollow bool) *endpoint.Failure {
	r := a.version.Request(c)
	e, server, routerErrors := a.responsible(r.Method, a.version.Path(c))
	var outcome error
	switch status := server.StatusOf(err); {
	case server.WrapsOurs(err) && e != nil:
		outcome = e.Fail(r, err)
	case server.WrapsOurs(err) && !othersFollow:
		outcome = server.Fail(r, err)
	case status == http.StatusUnauthorized && e != nil:
		e.Challenge(a.version.Writer(c).Header())
	case routerErrors != nil && (status == http.StatusNotFound || status == http.StatusMethodNotAllowed) && a.host.RoutedMethod(c) == "":
		outcome = routerErrors.Fail(r, err)
	}
	failure, _ := outcome.(*endpoint.Failure) //nolint:errorlint // The core never wraps one.
	return failure
}

func (a *App[C]) responsible(method, path string) (e *endpoint.Endpoint, server, routerErrors *endpoint.Server) {
	a.mu.RLock()
	defer a.mu.RUnlock()
	e = a.endpoints[routeKey{method, path}]
	if e == nil && method == http.MethodHead {
		e = a.endpoints[routeKey{http.MethodGet, path}]
	}
	return e, a.server, a.routerErrors
}
