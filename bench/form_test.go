package bench

import (
	"net/http"
	"testing"

	"github.com/go-playground/validator/v10"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// A review is flat, since Bind reads no nested keys.
type review struct {
	OrderID   uuid.UUID `json:"order_id" form:"order_id" validate:"required"`
	Author    string    `json:"author" form:"author" validate:"required,max=100"`
	Text      string    `json:"text" form:"text" validate:"required,max=2000"`
	Stars     int       `json:"stars" form:"stars" validate:"min=1,max=5"`
	Recommend bool      `json:"recommend" form:"recommend"`
	Topics    []string  `json:"topics" form:"topics" validate:"min=1,max=3,dive,oneof=price quality delivery"`
}

var createReview = action.New(c.New("reviews"), "create", action.Input(
	c.Field("order_id", c.UUID()),
	c.Field("author", c.String().Min(1).Max(100)),
	c.Field("text", c.String().Min(1).Max(2000)),
	c.Field("stars", c.Integer().Min(1).Max(5)),
	c.Field("recommend", c.Boolean().Default(false)),
	c.Field("topics", c.Array(c.Enum("price", "quality", "delivery")).Min(1).Max(3)),
))

var forms = race{
	[]workload{{
		name: "review", method: http.MethodPost, target: "/reviews", mediaType: echo.MIMEApplicationForm,
		body: "order_id=3f2b8c1e-7d4a-4e6b-9a15-0c8d2e5f7a91&author=%C3%85sa+Lind&text=Sturdy%2C+and+it+came+a+day+early." +
			"&stars=4&recommend=true&topics=quality&topics=delivery",
		values: `{"order_id": "3f2b8c1e-7d4a-4e6b-9a15-0c8d2e5f7a91", "author": "Åsa Lind", "text": "Sturdy, and it came a day early.",
			"stars": 4, "recommend": true, "topics": ["quality", "delivery"]}`,
	}},
	[]contestant{
		stipule(func(routes *middleware.Routes, box *inbox) {
			middleware.Handle(routes, http.MethodPost, "/reviews", createReview, typedHandler[echo.Context, review](box))
		}),
		bind(func(e *echo.Echo, v *validator.Validate, box *inbox) {
			e.POST("/reviews", bindHandler(box, review{}, v.Struct))
		}),
	},
}

func BenchmarkForm(b *testing.B) { forms.benchmark(b) }
func TestForm(t *testing.T)      { forms.test(t) }
