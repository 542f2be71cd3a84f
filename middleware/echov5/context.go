package echov5

import (
	"net/http"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// v5 translates echo's context for the serving core.
type v5 struct{}

func (v5) Request(c *echo.Context) *http.Request      { return c.Request() }
func (v5) Writer(c *echo.Context) http.ResponseWriter { return c.Response() }
func (v5) Path(c *echo.Context) string                { return c.Path() }
func (v5) HasBinder(c *echo.Context) bool             { return givesCheckedValues(c.Echo().Binder) }

// IsBeforeRouting relies on echo naming even the route of a request that has none.
func (v5) IsBeforeRouting(c *echo.Context) bool { return c.RouteInfo().Name == "" }

func (v5) PathValues(c *echo.Context) []string {
	found := c.PathValues()
	values := make([]string, len(found))
	for i, value := range found {
		values[i] = value.Value
	}
	return values
}

func (v5) WithRequest(c *echo.Context, r *http.Request) *echo.Context {
	c.SetRequest(r)
	return c
}

func (v5) Admit(c *echo.Context, admission *endpoint.Admission) *echo.Context {
	c.Set(admissionKey, admission)
	return c
}

// Hold goes in front of echo's own writer, which so learns of an answer only when that is sent.
func (v5) Hold(c *echo.Context, held *endpoint.Held) *echo.Context {
	held.ResponseWriter = c.Response()
	if held.MayHaveMiddleware() {
		c.SetResponse(echo.NewResponse(held, c.Logger())) // or a logger would not find the status
	} else {
		c.SetResponse(held)
	}
	return c
}

func (v5) Unhold(c *echo.Context, held *endpoint.Held) { c.SetResponse(held.ResponseWriter) }
