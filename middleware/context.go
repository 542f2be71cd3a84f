package middleware

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// v4 translates echo's context for the serving core.
type v4 struct{}

func (v4) Request(c echo.Context) *http.Request      { return c.Request() }
func (v4) Writer(c echo.Context) http.ResponseWriter { return c.Response() }
func (v4) Path(c echo.Context) string                { return c.Path() }
func (v4) PathValues(c echo.Context) []string        { return c.ParamValues() }
func (v4) HasBinder(c echo.Context) bool             { return givesCheckedValues(c.Echo().Binder) }

func (v4) WithRequest(c echo.Context, r *http.Request) echo.Context {
	c.SetRequest(r)
	return c
}

func (v4) Admit(c echo.Context, admission *endpoint.Admission) echo.Context {
	c.Set(admissionKey, admission)
	return c
}

func (v4) Hold(c echo.Context, held *endpoint.Held) echo.Context {
	response := c.Response()
	held.ResponseWriter, response.Writer = response.Writer, held
	return c
}

func (v4) Unhold(c echo.Context, held *endpoint.Held) {
	response := c.Response()
	response.Writer = held.ResponseWriter
	if held.IsDropped() {
		response.Committed, response.Size = false, 0
	}
}

// IsBeforeRouting asks the router, because a context looks the same before
// routing as when no route was found.
func (v4) IsBeforeRouting(c echo.Context) bool {
	return find(c, c.Request().Method, echo.GetPath(c.Request())).Path() != ""
}

// find routes another method and path as the context's own request was routed.
func find(c echo.Context, method, path string) echo.Context {
	scratch := c.Echo().NewContext(c.Request(), nil)
	routerOf(c).Find(method, path, scratch)
	return scratch
}

func routerOf(c echo.Context) *echo.Router {
	if router := c.Echo().Routers()[c.Request().Host]; router != nil {
		return router
	}
	return c.Echo().Router()
}
