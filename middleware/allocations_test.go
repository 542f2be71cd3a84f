//go:build !race

package middleware_test

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

type discarding http.Header

func (d discarding) Header() http.Header          { return http.Header(d) }
func (discarding) WriteHeader(int)                {}
func (discarding) Write(data []byte) (int, error) { return len(data), nil }

func TestAllocations(t *testing.T) {
	type filter struct {
		Page  int
		ID    uuid.UUID
		Since time.Time
		Paid  c.Opt[bool] `json:",omitzero"`
	}
	type line struct {
		SKU   string
		Price float64
	}
	lines := c.Field("v", c.Array(c.Object(c.Field("sku", c.String().Min(3)), c.Field("price", c.Number().Min(0)))))
	a, stock := newApp(), one[[]line]{make([]line, 1000)}
	for i := range stock.V {
		stock.V[i] = line{"abc", 1.5}
	}
	middleware.Handle(a.routes, http.MethodGet, "/filter", action.New(things, "filter", action.Input(c.Extend(c.From[filter]()))),
		func(echo.Context, filter) (struct{}, error) { return struct{}{}, nil })
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "read", action.Input(lines)),
		func(echo.Context, one[[]line]) (struct{}, error) { return struct{}{}, nil })
	middleware.Handle(a.routes, http.MethodGet, "/", action.New(things, "write", action.Output(lines)),
		func(echo.Context, struct{}) (one[[]line], error) { return stock, nil })
	a.check(t)

	for _, tc := range []struct {
		name, line, body string
		status           int
		most             float64
	}{
		{"a query", "GET /filter?Page=2&ID=" + uuid.NewString() + "&Since=2024-01-01T00%3A00%3A00Z&Paid=1", "", 204, 0},
		{"one line", "POST /", `{"v":[{"sku":"abc","price":1.5}]}`, 204, 2},
		{"1,000 lines", "POST /", `{"v":[` + series(1000, `{"sku":"%d","price":1.5}`) + `]}`, 204, 8},
		{"a refusal", "POST /", `{"v":[{"sku":"a","price":1.5}]}`, 400, 15},
		{"an output", "GET /", "", 200, 1},
	} {
		if got := send(a, tc.line, jsonType, tc.body); got.Code != tc.status {
			t.Fatalf("%s: %s", tc.name, outcome(got))
		}
		r, body, w := newRequest(tc.line, jsonType, tc.body), strings.NewReader(""), discarding{}
		r.Body = io.NopCloser(body)
		if got := testing.AllocsPerRun(200, func() {
			body.Reset(tc.body)
			a.ServeHTTP(w, r)
		}); got > tc.most {
			t.Errorf("%s takes %v allocations, want at most %v", tc.name, got, tc.most)
		}
	}
}
