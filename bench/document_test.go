package bench

import (
	"cmp"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
)

// guardedOrders has the document and the handlers of kinOrders. Their Bind is served
// by a binder, or if that is nil by echo's own, which reads the request once more.
func guardedOrders(binder echo.Binder, defaults orders.Filter) contestant {
	return contestant{"stipule", func(box *inbox) http.Handler {
		guarded := func(any) error { return nil }
		e := echo.New()
		e.Binder = cmp.Or(binder, e.Binder)
		e.POST("/orders", bindHandler(box, orders.Order[float64]{}, guarded))
		e.GET("/orders", bindHandler(box, defaults, guarded))
		guard(e, []byte(testdata("orders.openapi.json")))
		return e
	}}
}

// guard holds every route of an app to an OpenAPI document.
func guard(e *echo.Echo, spec []byte) *action.API {
	api, _, err := openapi.Read(spec)
	check(err)
	routes := middleware.New(e, api)
	routes.AttachAll()
	e.Use(routes.Middleware())
	check(api.Check())
	return api
}

var (
	guarded = race{requests.workloads, []contestant{guardedOrders(middleware.Binder(), orders.Filter{}), kinOrders}}
	ownBind = race{requests.workloads, []contestant{guardedOrders(nil, defaultFilter), kinOrders}}
)

// BenchmarkGuarded times the way to a filled struct, with middleware.Binder.
func BenchmarkGuarded(b *testing.B) { guarded.benchmark(b) }
func TestGuarded(t *testing.T)      { guarded.test(t) }

// BenchmarkGuardedOwnBind keeps echo's binder, whose time both contestants then pay.
func BenchmarkGuardedOwnBind(b *testing.B) { ownBind.benchmark(b) }
func TestGuardedOwnBind(t *testing.T)      { ownBind.test(t) }

var documentFlag = flag.String("document", "", "an OpenAPI 3 `FILE` for BenchmarkDocument, in place of a made-up one")

// largeDocument returns the export of an API with 1,000 actions, or the flag's file.
func largeDocument() []byte {
	if *documentFlag != "" {
		return must(os.ReadFile(*documentFlag))
	}
	answer := httptest.NewRecorder()
	start(1000).ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/openapi.json", nil))
	return answer.Body.Bytes()
}

// BenchmarkDocument times the way from a document's text to being ready for the
// first request.
func BenchmarkDocument(b *testing.B) {
	spec := largeDocument()
	b.Run("large/stipule", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			guard(echo.New(), spec)
		}
	})
	b.Run("large/kin", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			loader := openapi3.NewLoader()
			// Validate stops at the first bad example, and would be faster for it.
			check(must(loader.LoadFromData(spec)).Validate(loader.Context, openapi3.DisableExamplesValidation()))
		}
	})
}
