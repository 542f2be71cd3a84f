package bench

import (
	"net/http"
	"testing"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// attached has the handlers of bindOrders, with contracts and the checked binder
// in place of their validator.
var attached = race{requests.workloads, []contestant{{"stipule", func(box *inbox) http.Handler {
	e, api := echo.New(), action.NewAPI("Benchmarks", "1")
	checked := func(any) error { return nil }
	e.POST("/orders", bindHandler(box, orders.Order[float64]{}, checked))
	e.GET("/orders", bindHandler(box, orders.Filter{}, checked))
	routes := middleware.New(e, api)
	routes.Attach(http.MethodPost, "/orders", orders.Create)
	routes.Attach(http.MethodGet, "/orders", orders.List)
	e.Use(routes.Middleware())
	e.Binder = middleware.Binder()
	check(api.Check())
	return e
}}, bindOrders}}

func BenchmarkAttached(b *testing.B) { attached.benchmark(b) }
func TestAttached(t *testing.T)      { attached.test(t) }

// tagged reads the contracts from the tags that the validator has.
var tagged = race{requests.workloads, []contestant{
	ordersWith(
		action.Define("create", action.Input(c.FromTags[orders.Order[float64]](c.Rule("price", c.Number().Min(0.01))))),
		action.Define("list", action.Input(c.FromTags[orders.Filter]())),
	),
	{"builders", ordersWith(action.Define("create", action.Input(orders.FieldsAsTagged)), orders.List).server},
}}

func BenchmarkTags(b *testing.B) { tagged.benchmark(b) }
func TestTags(t *testing.T)      { tagged.test(t) }

func TestTagsAndBuildersBothRefuseZeros(t *testing.T) {
	race{[]workload{
		broken(small, "customer_id", "3f2b8c1e-7d4a-4e6b-9a15-0c8d2e5f7a91", uuid.Nil.String()),
		broken(small, "placed_at", "2026-03-14T09:26:53Z", "0001-01-01T00:00:00Z"),
	}, tagged.contestants}.test(t)
}
