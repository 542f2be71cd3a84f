package middleware

import (
	"cmp"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// attachments are the contracts on routes that the app has registered itself.
type attachments struct {
	endpoints map[string]*endpoint
	inUse     atomic.Bool
}

// Attach puts an action on a route that the app registers itself, before or
// after this call. The path is spelled as in that registration, under the same
// router. The handler stays as it is, and [Routes.Middleware] does the checking.
func (r *Routes) Attach(method, path string, act *action.Action) {
	route, site := model.ParseRoute(method, cmp.Or(prefixOf(r.router)+path, "/")), decl.Caller(0)
	e := &endpoint{server: r.server, attached: true}
	e.declare(route, act, site)
	r.attached.endpoints[route.String()] = e
	e.registry.AddTask(func(_ *registry.Resolved, mistakes *decl.Mistakes) registry.Commit {
		if r.attached.inUse.Load() {
			coverage(e.registry).Store(route.String(), true)
		} else {
			mistakes.Add(decl.Where{Site: site}.In("route", route.String()), "nothing checks an attached route; add the Middleware of the same routes, as in e.Use(routes.Middleware())")
		}
		return registry.Commit{}
	})
}

// prefixOf returns a group's prefix. Echo tells it only by registering a route,
// which Attach must not do, so it is read from the group's own field.
func prefixOf(router Router) string {
	if group, isGroup := router.(*echo.Group); isGroup {
		return reflect.ValueOf(group).Elem().FieldByName("prefix").String()
	}
	return ""
}

// Middleware checks the requests of attached routes, and passes all others on.
// Give it to Use, or to a route, after the authentication that should run first.
// Echo applies a group's middleware only to routes that are added after it.
// It also answers the errors of package errors that any later handler returns.
func (r *Routes) Middleware() echo.MiddlewareFunc {
	r.attached.inUse.Store(true)
	r.server.registry.Recheck()
	find := func(c echo.Context) *endpoint {
		return r.attached.endpoints[c.Request().Method+" "+c.Path()]
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if e := find(c); e != nil {
				return e.guardEcho(c, next, isOurs)
			}
			routed := c.Path() != ""
			err := next(c)
			if !routed && find(c) != nil {
				r.server.log().Error("stipule: an attached route was not checked; add routes.Middleware() with Use, not Pre", "route", c.Path())
			}
			if err != nil && isOurs(err) {
				return r.server.echoError(c, err)
			}
			return err
		}
	}
}

// Coverage lists the gaps between an app and its API, each as "METHOD /path".
type Coverage struct {
	Unguarded []string // routes of the app that no contract guards
	Missing   []string // routes of the API that the app does not have
}

// Audit compares the routes of an app with those of its API, so that a mistyped
// path can't leave a route unguarded unnoticed. The error is that of api.Check.
func Audit(app *echo.Echo, api *action.API) (Coverage, error) {
	var gaps Coverage
	if err := api.Check(); err != nil {
		return gaps, err
	}
	routes, served := app.Routes(), map[string]bool{}
	for _, host := range app.Routers() {
		routes = append(routes, host.Routes()...)
	}
	for _, added := range routes {
		route := model.ParseRoute(added.Method, added.Path)
		if !served[route.String()] && added.Method != echo.RouteNotFound && !isCovered(api, route) {
			gaps.Unguarded = append(gaps.Unguarded, route.String())
		}
		served[route.String()] = true
	}
	declared, err := registry.Model(api)
	if err != nil {
		return gaps, err
	}
	for _, act := range declared.Actions {
		if !served[act.Route.String()] {
			gaps.Missing = append(gaps.Missing, act.Route.String())
		}
	}
	slices.Sort(gaps.Unguarded)
	slices.Sort(gaps.Missing)
	return gaps, nil
}

func coverage(r *registry.Registry) *sync.Map { return registry.Shared[sync.Map](r) }

func isCovered(api *action.API, route model.Route) bool {
	_, covered := coverage(registry.Of(api)).Load(route.String())
	return covered
}
