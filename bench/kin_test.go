package bench

import (
	"net/http"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/bench/internal/orders"
)

var kinOrders = contestant{"kin", func(box *inbox) http.Handler {
	loader := openapi3.NewLoader()
	spec := must(loader.LoadFromData([]byte(testdata("orders.openapi.json"))))
	check(spec.Validate(loader.Context))

	filtered := func(any) error { return nil }
	e := echo.New()
	e.POST("/orders", bindHandler(box, orders.Order[float64]{}, filtered), kinFilter(spec, http.MethodPost, "/orders"))
	e.GET("/orders", bindHandler(box, defaultFilter, filtered), kinFilter(spec, http.MethodGet, "/orders"))
	return e
}}

// kinFilter checks the requests of one operation. Echo has found the route by
// then, so kin is spared running a router of its own.
func kinFilter(spec *openapi3.T, method, path string) echo.MiddlewareFunc {
	item := spec.Paths.Value(path)
	route := &routers.Route{Spec: spec, Path: path, PathItem: item, Method: method, Operation: item.GetOperation(method)}
	options := &openapi3filter.Options{
		MultiError:          true, // the others report every broken rule too
		SkipSettingDefaults: true, // the handler has them, and kin would rewrite the request
		// Each message would otherwise hold the schema and the value as JSON.
		SchemaValidationOptions: []openapi3.SchemaValidationOption{openapi3.DisableSchemaErrorDetails()},
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			input := &openapi3filter.RequestValidationInput{Request: c.Request(), Route: route, Options: options}
			if err := openapi3filter.ValidateRequest(c.Request().Context(), input); err != nil {
				return echo.NewHTTPError(http.StatusBadRequest, err.Error())
			}
			return next(c)
		}
	}
}
