package middleware

import (
	"net/http"
	"reflect"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// A Router is an *echo.Echo or an *echo.Group.
type Router interface {
	Add(method, path string, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route
}

// Routes puts an API's actions on the routes of an echo app. As with echo
// itself, add all routes before serving.
type Routes struct {
	server   *server
	router   Router
	attached *attachments
}

// New returns the routes of api under a router. One API may have several, for
// instance one for each group.
func New(router Router, api *action.API, options ...Option) *Routes {
	return &Routes{newServer(api, options), router, &attachments{endpoints: map[string]*endpoint{}}}
}

// With returns the same routes with more options, for what is added through it.
func (r *Routes) With(options ...Option) *Routes {
	return &Routes{r.server.with(options), r.router, r.attached}
}

// Handle adds a route with a typed handler. The route's middleware runs first;
// then the request is checked and read into In, and what the handler returns is
// written through the action's output. An action without an input or an output
// has struct{} for that type. If the handler answers by itself, as with a
// redirect, what it returns is not written.
func Handle[In, Out any](
	routes *Routes, method, path string, act *action.Action,
	handler func(echo.Context, In) (Out, error), middleware ...echo.MiddlewareFunc,
) *echo.Route {
	e := &endpoint{server: routes.server, in: reflect.TypeFor[In](), out: reflect.TypeFor[Out]()}
	return routes.add(e, method, path, act, decl.Caller(0), middleware, func(c echo.Context) error {
		return e.echoResult(c, serveTyped(e, c.Response(), c.Request(), echoParams(c), c, handler))
	})
}

// Add adds a route with an ordinary handler. The route's middleware runs first,
// and then the request is checked. The handler finds the checked values in
// [Params], and can still read or bind the body.
func (r *Routes) Add(method, path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(method, path, act, handler, middleware)
}

// GET is Add for that method.
func (r *Routes) GET(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(http.MethodGet, path, act, handler, middleware)
}

// POST is Add for that method.
func (r *Routes) POST(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(http.MethodPost, path, act, handler, middleware)
}

// PUT is Add for that method.
func (r *Routes) PUT(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(http.MethodPut, path, act, handler, middleware)
}

// PATCH is Add for that method.
func (r *Routes) PATCH(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(http.MethodPatch, path, act, handler, middleware)
}

// DELETE is Add for that method.
func (r *Routes) DELETE(path string, act *action.Action, handler echo.HandlerFunc, middleware ...echo.MiddlewareFunc) *echo.Route {
	return r.addOrdinary(http.MethodDelete, path, act, handler, middleware)
}

func (r *Routes) addOrdinary(method, path string, act *action.Action, handler echo.HandlerFunc, middleware []echo.MiddlewareFunc) *echo.Route {
	e := &endpoint{server: r.server}
	return r.add(e, method, path, act, decl.Caller(1), middleware, func(c echo.Context) error {
		return e.guardEcho(c, handler, func(error) bool { return true })
	})
}

func (r *Routes) add(
	e *endpoint, method, path string, act *action.Action, site decl.Site,
	middleware []echo.MiddlewareFunc, handler echo.HandlerFunc,
) *echo.Route {
	// Each middleware may return one of package errors', and the next one out
	// may be a logger that hands it straight to echo's error handler.
	for _, wrap := range slices.Backward(middleware) {
		inner := wrap(handler)
		handler = func(c echo.Context) error { return e.echoError(c, inner(c)) }
	}
	added := r.router.Add(method, path, handler)
	route := model.ParseRoute(added.Method, added.Path)
	e.declare(route, act, site)
	coverage(e.registry).Store(route.String(), true)
	return added
}

// isAnswered reports whether a typed handler has answered by itself, as with a
// redirect. Only echo gives it the means.
func isAnswered(w http.ResponseWriter) bool {
	response, isEcho := w.(*echo.Response)
	return isEcho && response.Committed
}

func echoParams(c echo.Context) request.Params {
	// Echo routes on the raw path if there is one, and decodes nothing.
	return request.Params{Values: c.ParamValues(), Escaped: c.Request().URL.RawPath != ""}
}

const paramsKey = "stipule.params"

// Params returns the checked values of an ordinary handler's request, from every
// place, by declared name. An absent field has no key, and a null one is nil.
//
// A value is a string, int64, float64, decimal.Decimal, bool, time.Time or
// uuid.UUID; a contract.LocalDate, LocalTime or File; or a []any or a
// map[string]any of those. Inside unknown, a number is a json.Number.
func Params(c echo.Context) map[string]any {
	values, _ := c.Get(paramsKey).(map[string]any)
	return values
}

// guardEcho runs an ordinary handler behind the checks. Of the handler's errors
// it answers those for which owns holds, and leaves the others to the app.
func (e *endpoint) guardEcho(c echo.Context, handler echo.HandlerFunc, owns func(error) bool) error {
	b, values, err := e.admit(c.Request(), echoParams(c))
	switch {
	case err != nil:
		return e.echoResult(c, err)
	case b == nil:
		return handler(c)
	}
	c.Set(paramsKey, values)
	if b.verifier == nil {
		err = handler(c)
	} else {
		err = e.runHeld(b, c, handler)
	}
	if err == nil || !owns(err) {
		return err
	}
	return e.echoResult(c, e.raised(b, c.Request(), err))
}

func (e *endpoint) runHeld(b *binding, c echo.Context, handler echo.HandlerFunc) error {
	response := c.Response()
	held := hold(response.Writer)
	response.Writer = held
	defer func() {
		// An answer that was dropped, by a panic too, leaves room for the error's.
		if response.Writer = held.ResponseWriter; !held.released {
			response.Committed, response.Size = false, 0
		}
	}()
	if err := handler(c); err != nil {
		if held.status != 0 {
			held.release()
		}
		return err
	}
	if problem := e.settle(b, c.Request(), held); problem != nil {
		return problem
	}
	return nil
}

// KeepForm is echo middleware that lets a form be read exactly as it was sent
// after other middleware, such as CSRF or MethodOverride, has parsed it. Without
// it such a form is taken from net/http, which drops a pair that has a plain
// semicolon or a broken escape. Add it first, with Pre.
func KeepForm(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request.Record(c.Request())
		return next(c)
	}
}
