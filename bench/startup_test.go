package bench

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/shopspring/decimal"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/bench/internal/orders"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware"
	"github.com/stipule-go/stipule/openapi"
)

// BenchmarkStartup times all that comes before the first request: declaring
// the actions, binding their handlers, and making and validating the OpenAPI
// document.
func BenchmarkStartup(b *testing.B) {
	for _, actions := range []int{100, 1000} {
		b.Run(fmt.Sprintf("%d/stipule", actions), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				start(actions)
			}
		})
	}
}

func TestStartup(t *testing.T) {
	answer := httptest.NewRecorder()
	start(100).ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/openapi.json", nil))
	wantStatus(t, answer, http.StatusOK)
	operations := 0
	for _, methods := range decode[struct{ Paths map[string]map[string]any }](answer.Body.String()).Paths {
		operations += len(methods)
	}
	if operations != 100 {
		t.Errorf("the document has %d operations, want 100", operations)
	}
}

func start(actions int) http.Handler {
	return stipule(func(routes *middleware.Routes, _ *inbox) {
		for i := range actions / actionsPerResource {
			addResource(routes, fmt.Sprintf("products%d", i))
		}
		routes.Export("/openapi.json", openapi.JSON)
	}).server(nil)
}

type (
	draft struct {
		Name    string
		Status  string
		Price   decimal.Decimal
		Stock   int
		Notes   *string
		Tags    []string
		Address orders.Address
	}
	productID struct{ ID uuid.UUID }
	product   struct {
		productID
		draft
		CreatedAt time.Time
	}
	replacement struct {
		productID
		draft
	}
	search struct {
		Page   int
		Name   string
		Status string
	}
	oneProduct   struct{ Product product }
	manyProducts struct {
		Products []product
		Total    int
	}
)

const actionsPerResource = 4

// addResource declares a contract with types of its own, as each part of a
// large API has, and actions that all have an input and an output.
func addResource(routes *middleware.Routes, name string) {
	resource := c.New(name,
		c.Define("status", c.Enum("draft", "listed", "retired")),
		c.Define("product", c.Object(
			c.Field("id", c.UUID()),
			c.Field("name", c.String().Min(1).Max(80).Example("Oak chair")),
			c.Field("status", c.Ref("status").Default("draft")),
			c.Field("price", c.Decimal().Min("0.01")),
			c.Field("stock", c.Integer().Min(0).Max(1_000_000)),
			c.Optional("notes", c.String().Max(2000).Nullable()),
			c.Field("tags", c.Array(c.String().Min(1).Max(30)).Max(20).Unique()),
			c.Field("address", c.Object(
				c.Field("street", c.String().Max(200)),
				c.Field("city", c.String().Max(100)),
				c.Optional("zip", c.String().Pattern(`^[0-9 ]{4,12}$`)),
			)),
			c.Field("created_at", c.DateTime()),
		)),
	)
	id, fields := c.Field("id", c.UUID()), c.Extend(c.Ref("product").Omit("id", "created_at"))
	one, mayNotExist := c.Field("product", c.Ref("product")), action.Raises(errors.NotFound)
	all, single := "/"+name, "/"+name+"/:id"

	middleware.Handle(routes, http.MethodGet, all, action.New(resource, "list",
		action.Input(c.Field("page", c.Integer().Min(1).Default(1)), c.Optional("name", c.String()), c.Optional("status", c.Enum("listed", "retired"))),
		action.Output(c.Field("products", c.Array(c.Ref("product"))), c.Field("total", c.Integer().Min(0))),
	), idle[search, manyProducts])
	middleware.Handle(routes, http.MethodPost, all, action.New(resource, "create",
		action.Input(fields), action.Output(action.Status(http.StatusCreated), one),
	), idle[draft, oneProduct])
	middleware.Handle(routes, http.MethodGet, single, action.New(resource, "show",
		action.Input(id), action.Output(one), mayNotExist,
	), idle[productID, oneProduct])
	middleware.Handle(routes, http.MethodPut, single, action.New(resource, "replace",
		action.Input(id, fields), action.Output(one), mayNotExist,
	), idle[replacement, oneProduct])
}

func idle[In, Out any](echo.Context, In) (out Out, _ error) { return out, nil }
