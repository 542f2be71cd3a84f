package bench

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/bench/internal/orders"
)

var humaOrders = contestant{"huma", func(box *inbox) http.Handler {
	config := huma.DefaultConfig("Benchmarks", "1")
	config.CreateHooks = nil // they add a $schema link to each answer, which the others don't
	e := echo.New()
	api := humaecho.NewV4(e, config)

	keepOrder, keepFilter := keeper[orders.Order[float64]](box), keeper[orders.Filter](box)
	huma.Post(api, "/orders", func(_ context.Context, in *struct{ Body orders.Order[float64] }) (*struct{}, error) {
		keepOrder(in.Body)
		return nil, nil
	})
	huma.Get(api, "/orders", func(_ context.Context, in *orders.Filter) (*struct{}, error) {
		keepFilter(*in)
		return nil, nil
	})
	return e
}}
