package bench

import (
	"net/http"

	"github.com/go-playground/validator/v10"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/bench/internal/orders"
)

var bindOrders = bind(func(e *echo.Echo, v *validator.Validate, box *inbox) {
	v.RegisterAlias("price", "gte=0.01")
	e.POST("/orders", bindHandler(box, orders.Order[float64]{}, v.Struct))
	e.GET("/orders", bindHandler(box, defaultFilter, v.Struct))
})

var defaultFilter = orders.Filter{Page: 1, PerPage: 20}

// bind returns the contestant that has these routes. They share a validator,
// which caches what it learns of each struct.
func bind(add func(*echo.Echo, *validator.Validate, *inbox)) contestant {
	return contestant{"bind", func(box *inbox) http.Handler {
		e := echo.New()
		add(e, validator.New(validator.WithRequiredStructEnabled()), box)
		return e
	}}
}

// bindHandler binds a request over a copy of defaults, since Bind knows of none.
func bindHandler[In any](box *inbox, defaults In, validate func(any) error) echo.HandlerFunc {
	keep := keeper[In](box)
	return func(c echo.Context) error {
		in := defaults
		if err := c.Bind(&in); err != nil {
			return err
		}
		if err := validate(&in); err != nil {
			return echo.NewHTTPError(http.StatusBadRequest, err.Error())
		}
		keep(in)
		return c.NoContent(http.StatusNoContent)
	}
}
