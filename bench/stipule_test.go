package bench

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
)

var stipuleOrders = ordersWith(orders.Create, orders.List)

// ordersWith returns the contestant that serves the four workloads with these actions.
func ordersWith(create, list *action.Action) contestant {
	return stipule(func(routes *middleware.Routes, box *inbox) {
		middleware.Handle(routes, http.MethodPost, "/orders", create, typedHandler[echo.Context, orders.Order[float64]](box))
		middleware.Handle(routes, http.MethodGet, "/orders", list, typedHandler[echo.Context, orders.Filter](box))
	})
}

// stipule returns the contestant that has these routes and the default options.
func stipule(add func(*middleware.Routes, *inbox)) contestant {
	return contestant{"stipule", func(box *inbox) http.Handler {
		e, api := echo.New(), action.NewAPI("Benchmarks", "1")
		add(middleware.New(e, api), box)
		check(api.Check())
		return e
	}}
}

func typedHandler[Context, In any](box *inbox) func(Context, In) (struct{}, error) {
	keep := keeper[In](box)
	return func(_ Context, in In) (struct{}, error) {
		keep(in)
		return struct{}{}, nil
	}
}
