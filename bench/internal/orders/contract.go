package orders

import (
	"time"

	"github.com/google/uuid"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
)

var (
	orders = c.New("orders")
	status = c.Enum("draft", "placed", "shipped")
)

// Fields are those of an order with float64 prices.
var Fields = order(c.UUID(), c.DateTime(), c.Number().Min(0.01))

// FieldsAsTagged are Fields with two more rules, which the tags of an Order have:
// "required" refuses the nil UUID and the zero time.
var FieldsAsTagged = order(c.Check(c.UUID(), notZero[uuid.UUID]), c.Check(c.DateTime(), notZero[time.Time]), c.Number().Min(0.01))

func notZero[T comparable](value T) error {
	var zero T
	if value == zero {
		return errors.Invalid(errors.ValueInvalid, "Must not be empty")
	}
	return nil
}

// The actions. All but CreateDecimal have float64 prices, as the peers do.
var (
	Create        = action.New(orders, "create", action.Input(Fields))
	CreateDecimal = action.New(orders, "create_decimal", action.Input(order(c.UUID(), c.DateTime(), c.Decimal().Min("0.01"))))
	Latest        = action.New(orders, "latest", action.Output(Fields))
	List          = action.New(orders, "list", action.Input(
		c.Field("page", c.Integer().Min(1).Default(1)),
		c.Field("per_page", c.Integer().Min(1).Max(100).Default(20)),
		c.Optional("status", status),
		c.Optional("paid", c.Boolean()),
		c.Optional("customer_id", c.UUID()),
		c.Optional("since", c.DateTime()),
	))
)

// order returns the fields of an order that has values of the given types.
func order(id, instant, price c.Type) c.Member {
	return c.Extend(c.Object(
		c.Field("customer_id", id),
		c.Field("status", status),
		c.Field("placed_at", instant),
		c.Field("gift", c.Boolean().Default(false)),
		c.Optional("note", c.String().Max(500).Nullable()),
		c.Field("address", c.Object(
			c.Field("street", c.String().Min(1).Max(200)),
			c.Field("city", c.String().Min(1).Max(100)),
			c.Optional("zip", c.String().Max(12)),
		)),
		c.Field("lines", c.Array(c.Object(
			c.Field("sku", c.String().Min(3).Max(32)),
			c.Field("title", c.String().Min(1).Max(200)),
			c.Field("quantity", c.Integer().Min(1).Max(1000)),
			c.Field("price", price),
		)).Min(1).Max(20000)),
	))
}
