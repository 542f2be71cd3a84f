package bench

import (
	"net/http"
	"testing"

	"github.com/labstack/echo/v5"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware/echov5"
	"github.com/stipule-go/stipule/middleware/serve"
)

// These are stipuleOrders on the other two routers.
var (
	onEchoV5 = race{requests.workloads, []contestant{{"stipule", func(box *inbox) http.Handler {
		e, api := echo.New(), action.NewAPI("Benchmarks", "1")
		routes := echov5.New(e, api)
		echov5.Handle(routes, http.MethodPost, "/orders", orders.Create, typedHandler[*echo.Context, orders.Order[float64]](box))
		echov5.Handle(routes, http.MethodGet, "/orders", orders.List, typedHandler[*echo.Context, orders.Filter](box))
		check(api.Check())
		return e
	}}, ogen}}

	onServeMux = race{requests.workloads, []contestant{{"stipule", func(box *inbox) http.Handler {
		mux, api := http.NewServeMux(), action.NewAPI("Benchmarks", "1")
		routes := serve.NewMux(mux, api)
		serve.Handle(routes, "POST /orders", orders.Create, typedHandler[*http.Request, orders.Order[float64]](box))
		serve.Handle(routes, "GET /orders", orders.List, typedHandler[*http.Request, orders.Filter](box))
		check(api.Check())
		return mux
	}}, ogen}}
)

func BenchmarkEchoV5(b *testing.B)   { onEchoV5.benchmark(b) }
func TestEchoV5(t *testing.T)        { onEchoV5.test(t) }
func BenchmarkServeMux(b *testing.B) { onServeMux.benchmark(b) }
func TestServeMux(t *testing.T)      { onServeMux.test(t) }
