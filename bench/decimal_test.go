package bench

import (
	"net/http"
	"testing"

	"github.com/go-playground/validator/v10"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/middleware"
)

var decimals = race{[]workload{large}, []contestant{
	stipule(func(routes *middleware.Routes, box *inbox) {
		middleware.Handle(routes, http.MethodPost, "/orders", orders.CreateDecimal, typedHandler[echo.Context, orders.Order[decimal.Decimal]](box))
	}),
	bind(func(e *echo.Echo, v *validator.Validate, box *inbox) {
		// Comparing decimals is cheaper than converting each for validator's gte.
		least := decimal.New(1, -2)
		check(v.RegisterValidation("price", func(field validator.FieldLevel) bool {
			return field.Field().Addr().Interface().(*decimal.Decimal).GreaterThanOrEqual(least)
		}))
		e.POST("/orders", bindHandler(box, orders.Order[decimal.Decimal]{}, v.Struct))
	}),
}}

func BenchmarkDecimal(b *testing.B) { decimals.benchmark(b) }

func TestDecimal(t *testing.T) {
	decimals.test(t)
	race{[]workload{broken(small, "price", "352.19", "0.009")}, decimals.contestants}.test(t)
}
