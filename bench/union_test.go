package bench

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

type batch struct {
	Payments []payment `json:"payments"`
}

type payment struct {
	Card *struct {
		Method string  `json:"method"`
		Holder string  `json:"holder"`
		Last4  string  `json:"last4"`
		Amount float64 `json:"amount"`
	}
	Invoice *struct {
		Method  string  `json:"method"`
		Company string  `json:"company"`
		Days    int     `json:"days"`
		Amount  float64 `json:"amount"`
	}
}

// MarshalJSON writes the payment as it was sent, so that it can be verified.
func (p payment) MarshalJSON() ([]byte, error) {
	if p.Card != nil {
		return json.Marshal(p.Card)
	}
	return json.Marshal(p.Invoice)
}

var (
	amount = c.Field("amount", c.Number().Min(0.01))

	createPayments = action.New(c.New("payments"), "create", action.Input(
		c.Field("payments", c.Array(c.Discriminated("method",
			c.Variant("card", c.Object(c.Field("holder", c.String().Min(1).Max(100)), c.Field("last4", c.String().Min(4).Max(4)), amount)),
			c.Variant("invoice", c.Object(c.Field("company", c.String().Min(1).Max(100)), c.Field("days", c.Integer().Min(1).Max(90)), amount)),
		)).Min(1)),
	))
)

// A tag that comes last is the hard case: no field can be judged before it is found.
var unions = race{
	[]workload{payments("first", `{"method":%[1]q,%[2]s}`), payments("last", `{%[2]s,"method":%[1]q}`)},
	[]contestant{
		stipule(func(routes *middleware.Routes, box *inbox) {
			middleware.Handle(routes, http.MethodPost, "/payments", createPayments, typedHandler[echo.Context, batch](box))
		}),
		ogen,
	},
}

// payments returns 1,000 payments, each laid out from its tag and its other fields.
func payments(name, layout string) workload {
	var items []string
	for i := range 500 {
		card := fmt.Sprintf(`"holder":"Holder %d","last4":"%04d","amount":%d.95`, i, i*17, i)
		invoice := fmt.Sprintf(`"company":"Company %d","days":%d,"amount":%d.5`, i, i%90+1, i*3)
		items = append(items, fmt.Sprintf(layout, "card", card), fmt.Sprintf(layout, "invoice", invoice))
	}
	return postJSON(name, "/payments", `{"payments":[`+strings.Join(items, ",")+`]}`)
}

func BenchmarkUnion(b *testing.B) { unions.benchmark(b) }
func TestUnion(t *testing.T)      { unions.test(t) }
