// Package echov5 serves actions on echo v5: it reads and checks each request
// before the handler runs, and writes what the handler returns. It has the names
// of package middleware, which does so for echo v4, and gives the same answers.
//
//	routes := echov5.New(e, api)
//	echov5.Handle(routes, http.MethodGet, "/pets/:id", showPet, store.show) // a typed handler
//	routes.GET("/pets", listPets, store.list)                               // an echo.HandlerFunc
//	routes.Export("/openapi.json", openapi.JSON)
//	if err := api.Check(); err != nil {
//		log.Fatal(err)
//	}
package echov5

import (
	"net/http"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/serving/echoapp"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// A Router is an *echo.Echo or an *echo.Group.
type Router interface {
	Add(method, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo
}

// Routes puts an API's actions on the routes of an echo app. As with echo
// itself, add all routes before serving.
type Routes struct {
	router Router
	routes *echoapp.Routes[*echo.Context]
}

// New returns the routes of api under a router. One API may have several, for
// instance one for each group.
//
// It wraps the app's HTTPErrorHandler, so that an error of package errors gets its
// answer whichever middleware returns it. An ordinary or attached route also wraps
// the app's Binder, so that Bind gives what was checked. The API's Check does both
// again if the app has replaced them, and makes each GET route serve HEAD.
func New(router Router, api *action.API, options ...Option) *Routes {
	server := endpoint.NewServer(api, endpoint.With(endpoint.Settings{ReadError: readError}, options))
	return &Routes{router, echoapp.NewRoutes(server, mountOf(router, server))}
}

// With returns the same routes with more options, for what is added through it.
func (r *Routes) With(options ...Option) *Routes {
	return &Routes{r.router, r.routes.With(endpoint.With(r.routes.Server.Settings, options))}
}

// Handle adds a route with a typed handler. The route's middleware runs first;
// then the request is checked and read into In, and what the handler returns is
// written through the action's output. An action without an input or an output
// has struct{} for that type. If the handler answers by itself, that answer is
// checked, and what it returns is not written.
func Handle[In, Out any](
	routes *Routes, method, path string, act *action.Action,
	handler func(*echo.Context, In) (Out, error), middleware ...echo.MiddlewareFunc,
) echo.RouteInfo {
	e, serve := echoapp.Typed(routes.routes, handler)
	return routes.add(e, method, path, act, serve, middleware)
}

// Add adds a route with an ordinary handler. The route's middleware runs first,
// and then the request is checked. The handler finds the checked values in
// [Params], and can still read or bind the body.
func (r *Routes) Add(method, path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	e, serve := r.routes.Ordinary(handler)
	return r.add(e, method, path, act, serve, middleware)
}

func (r *Routes) add(e *endpoint.Endpoint, method, path string, act *action.Action, serve echo.HandlerFunc, middleware []echo.MiddlewareFunc) echo.RouteInfo {
	serve = echoapp.Behind(r.routes, e, serve, middleware)
	added := r.router.Add(method, path, serve)
	r.routes.Declare(e, act, method, path, added.Path, serve)
	return added
}

// GET is Add for that method.
func (r *Routes) GET(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	return r.Add(http.MethodGet, path, act, handler, middleware...)
}

// POST is Add for that method.
func (r *Routes) POST(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	return r.Add(http.MethodPost, path, act, handler, middleware...)
}

// PUT is Add for that method.
func (r *Routes) PUT(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	return r.Add(http.MethodPut, path, act, handler, middleware...)
}

// PATCH is Add for that method.
func (r *Routes) PATCH(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	return r.Add(http.MethodPatch, path, act, handler, middleware...)
}

// DELETE is Add for that method.
func (r *Routes) DELETE(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	return r.Add(http.MethodDelete, path, act, handler, middleware...)
}

// Export serves a file at a path, with an ETag. The file is made when the API
// is checked, so one that can't be made is an error at start-up.
func (r *Routes) Export(path string, export Exporter, middleware ...echo.MiddlewareFunc) echo.RouteInfo {
	serve := echoapp.Wrap(echo.WrapHandler(r.routes.Server.Export(path, export)), middleware)
	added := r.router.Add(http.MethodGet, path, serve)
	r.routes.Handled(http.MethodGet, path, added.Path, serve)
	return added
}

// Attach puts an action on a route that the app registers itself, before or
// after this call. The path is spelled as in that registration, under the same
// router. The handler stays as it is, and [Routes.Middleware] does the checking.
func (r *Routes) Attach(method, path string, act *action.Action) { r.routes.Attach(method, path, act) }

// AttachAll is Attach for every action that the API has on a route already, as
// one from openapi.Read has. A route of the app gets the action whose path has the
// same shape, whatever its parameters are called, with or without the router's
// prefix and the base path of one of the API's servers.
func (r *Routes) AttachAll() { r.routes.AttachAll() }

// Middleware checks the requests of attached routes, and passes all others on.
// Give it to Use, or to a route, after the authentication that should run first.
// Echo applies a group's middleware only to routes that are added after it.
// It also answers the errors of package errors that any later handler returns.
func (r *Routes) Middleware() echo.MiddlewareFunc {
	check := r.routes.Middleware()
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c *echo.Context) error { return check(c, next) }
	}
}

// Audit compares the routes of an app with those of its API, so that a mistyped
// path can't leave a route unguarded unnoticed. The error is that of api.Check.
func Audit(app *echo.Echo, api *action.API) (Coverage, error) {
	gaps, err := endpoint.Audit(api, host{app}.Routes)
	return Coverage(gaps), err
}
