package middleware

import (
	"maps"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/internal/serving/echoapp"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

func mountOf(router Router, server *endpoint.Server) echoapp.Mount[echo.Context] {
	group := echoapp.GroupOf[echo.Echo](router)
	if app, isApp := router.(interface{ AcquireContext() echo.Context }); isApp {
		group.App = app.AcquireContext().Echo()
	}
	mount := echoapp.Mount[echo.Context]{Host: group.Host, Prefix: group.Prefix}
	if group.App == nil {
		group.App = echo.New() // it stands in for one that a router of the user's own does not reveal
	} else {
		mount.Add = func(method, path string, handler func(echo.Context) error) { router.Add(method, path, handler) }
	}
	mount.App = echoapp.AppOf(server.Registry, group.App, v4{}, &host{app: group.App})
	return mount
}

// A host translates one echo app for the serving core.
type host struct {
	app     *echo.Echo
	methods sync.Map // the identity of a route's handler, to the route's method
}

func (h *host) Routes() (routes []endpoint.Served) {
	routers := map[string]*echo.Router{"": h.app.Router()}
	maps.Copy(routers, h.app.Routers())
	for name, router := range routers {
		for _, route := range router.Routes() {
			if route.Method != echo.RouteNotFound {
				routes = append(routes, echoapp.Served(name, route.Method, route.Path))
			}
		}
	}
	return routes
}

// RoutedMethod finds the route whose handler the context has. Echo does not say
// which that is, and middleware such as MethodOverride may have changed the request.
func (h *host) RoutedMethod(c echo.Context) string {
	picked := echoapp.Identity(c.Handler())
	if method, isKnown := h.methods.Load(picked); isKnown {
		return method.(string)
	}
	if c.Path() == "" || c.Get(echo.ContextKeyHeaderAllow) != nil {
		return ""
	}
	sample := echoapp.SamplePath(c.Path())
	for _, route := range routerOf(c).Routes() {
		if route.Path != c.Path() {
			continue
		}
		if echoapp.Identity(find(c, route.Method, sample).Handler()) == picked {
			method := route.Method
			if method == echo.RouteNotFound {
				method = ""
			}
			h.methods.Store(picked, method)
			return method
		}
	}
	return c.Request().Method
}

func (h *host) HookBinder() {
	if h.app.Binder != nil && !givesCheckedValues(h.app.Binder) {
		h.app.Binder = corrector{h.app.Binder}
	}
}

func (h *host) HookErrors(app *echoapp.App[echo.Context], isFirstTime bool) {
	own := h.app.HTTPErrorHandler
	if own == nil || isErrorHook(own) && !isFirstTime {
		return
	}
	hook := &errorHook{app: app, own: own, isDefault: echoapp.SameCode(own, h.app.DefaultHTTPErrorHandler)}
	h.app.HTTPErrorHandler = hook.handle
}
