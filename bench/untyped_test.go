package bench

import (
	"net/http"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
)

// untyped has an ordinary handler, which gets maps and slices in place of a struct.
var untyped = race{[]workload{small, large}, []contestant{
	stipule(func(routes *middleware.Routes, box *inbox) {
		routes.POST("/orders", orders.Create, func(c echo.Context) error {
			box.last = middleware.Params(c)
			return c.NoContent(http.StatusNoContent)
		})
	}),
	bindOrders,
}}

func BenchmarkUntyped(b *testing.B) { untyped.benchmark(b) }
func TestUntyped(t *testing.T)      { untyped.test(t) }
