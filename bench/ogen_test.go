package bench

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/stipule-go/stipule/bench/internal/orders"
	"github.com/stipule-go/stipule/bench/ogenapi"
)

// ogen runs on its own generated router, without echo.
var ogen = contestant{"ogen", func(box *inbox) http.Handler {
	return must(ogenapi.NewServer(&ogenHandler{box, keeper[ogenFilter](box), decode[*ogenapi.Order](large.body)}))
}}

type ogenHandler struct {
	box        *inbox
	keepFilter func(ogenFilter)
	latest     *ogenapi.Order
}

func (h *ogenHandler) CreateOrder(_ context.Context, in *ogenapi.Order) error {
	h.box.last = in
	return nil
}

func (h *ogenHandler) ListOrders(_ context.Context, in ogenapi.ListOrdersParams) error {
	h.keepFilter(ogenFilter(in))
	return nil
}

func (h *ogenHandler) LatestOrder(context.Context) (*ogenapi.Order, error) {
	return h.latest, nil
}

func (h *ogenHandler) CreatePayments(_ context.Context, in *ogenapi.Batch) error {
	h.box.last = in
	return nil
}

// ogenFilter gives ogen's parameters a JSON form, to be verified like the others'.
type ogenFilter ogenapi.ListOrdersParams

func (f ogenFilter) MarshalJSON() ([]byte, error) {
	return json.Marshal(orders.Filter{
		Page: f.Page.Value, PerPage: f.PerPage.Value, Status: string(f.Status.Value),
		Paid: f.Paid.Value, CustomerID: f.CustomerID.Value, Since: f.Since.Value,
	})
}
