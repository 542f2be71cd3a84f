package echov5

import (
	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/internal/serving/echoapp"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

func mountOf(router Router, server *endpoint.Server) echoapp.Mount[*echo.Context] {
	group := echoapp.GroupOf[echo.Echo](router)
	if app, isApp := router.(interface{ AcquireContext() *echo.Context }); isApp {
		group.App = app.AcquireContext().Echo()
	}
	mount := echoapp.Mount[*echo.Context]{Prefix: group.Prefix}
	if group.App == nil {
		group.App = echo.New() // it stands in for one that a router of the user's own does not reveal
	} else {
		mount.Add = func(method, path string, handler func(*echo.Context) error) { router.Add(method, path, handler) }
	}
	mount.App = echoapp.AppOf(server.Registry, group.App, v5{}, host{group.App})
	return mount
}

// A host translates one echo app for the serving core.
type host struct{ app *echo.Echo }

func (h host) Routes() (routes []endpoint.Served) {
	for _, route := range h.app.Router().Routes() {
		switch route.Method {
		case echo.RouteNotFound:
		case echo.RouteAny:
			for _, method := range endpoint.Methods() {
				routes = append(routes, echoapp.Served("", method, route.Path))
			}
		default:
			routes = append(routes, echoapp.Served("", route.Method, route.Path))
		}
	}
	return routes
}

func (host) RoutedMethod(c *echo.Context) string {
	switch method := c.RouteInfo().Method; method {
	case echo.RouteNotFound:
		return ""
	case echo.RouteAny:
		return c.Request().Method
	default:
		return method
	}
}

func (h host) HookBinder() {
	if h.app.Binder != nil && !givesCheckedValues(h.app.Binder) {
		h.app.Binder = corrector{h.app.Binder}
	}
}

func (h host) HookErrors(app *echoapp.App[*echo.Context], isFirstTime bool) {
	own := h.app.HTTPErrorHandler
	if own == nil || isErrorHook(own) && !isFirstTime {
		return
	}
	hook := &errorHook{app: app, own: own, isDefault: echoapp.SameCode(own, echo.New().HTTPErrorHandler)}
	h.app.HTTPErrorHandler = hook.handle
}
