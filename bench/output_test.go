package bench

import (
	"net/http"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
)

var latest = decode[orders.Order[float64]](large.body)

// Stipule and ogen check the order that they write; c.JSON does not.
var outputs = race{
	[]workload{{name: "large", method: http.MethodGet, target: "/latest", answer: large.body}},
	[]contestant{
		stipule(func(routes *middleware.Routes, _ *inbox) {
			middleware.Handle(routes, http.MethodGet, "/latest", orders.Latest, func(echo.Context, struct{}) (orders.Order[float64], error) {
				return latest, nil
			})
		}),
		ogen,
		{"c.JSON", func(*inbox) http.Handler {
			e := echo.New()
			e.GET("/latest", func(c echo.Context) error { return c.JSON(http.StatusOK, &latest) })
			return e
		}},
	},
}

func BenchmarkOutput(b *testing.B) { outputs.benchmark(b) }
func TestOutput(t *testing.T)      { outputs.test(t) }
