package middleware_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// randomNumber spells numbers around the 19 digits at which the arithmetic changes.
func randomNumber(r *rand.Rand) string {
	digits := func() (text string) {
		for range 1 + r.IntN([]int{2, 12, 22}[r.IntN(3)]) {
			text += string("00001259"[r.IntN(8)])
		}
		return text
	}
	text := []string{"", "-"}[r.IntN(2)] + cmp.Or(strings.TrimLeft(digits(), "0"), "0")
	if r.IntN(2) == 0 {
		text += "." + digits()
	}
	if r.IntN(3) == 0 {
		text += fmt.Sprint("e", r.IntN(60)-30)
	}
	return text
}

func exactly(text string) *big.Rat {
	value, _ := new(big.Rat).SetString(text)
	return value
}

func TestNumbersAgreeWithExactArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		bound, step := randomNumber(r), []string{"0.01", "0.25", "5", "1e-20", "12500000000000000000001"}[r.IntN(5)]
		handler := echoing(t, "POST /", action.Input(
			c.Optional("above", c.Decimal().ExclusiveMin(bound)), c.Optional("step", c.Decimal().MultipleOf(step)), c.Optional("whole", c.Integer()),
		))
		for i := range 40 {
			text := randomNumber(r)
			if i == 0 {
				text = bound
			}
			value := exactly(text)
			for field, valid := range map[string]bool{
				"above": value.Cmp(exactly(bound)) > 0,
				"step":  new(big.Rat).Quo(value, exactly(step)).IsInt(),
				"whole": value.IsInt() && value.Num().IsInt64(),
			} {
				answer := send(handler, "POST /", jsonType, `{"`+field+`":`+text+`}`)
				if (answer.Code == http.StatusOK) != valid || valid && exactly(parse(t, answer.Body.Bytes()).Get(field).Text).Cmp(value) != 0 {
					t.Fatalf("%s %s, with the bound %s and the step %s: %s", field, text, bound, step, answer.Body)
				}
			}
		}
	}
}

func TestFloatsAgreeWithStrconv(t *testing.T) {
	r, field, a := rand.New(rand.NewPCG(1, 1)), c.Field("v", c.Number()), newApp()
	middleware.Handle(a.routes, http.MethodPost, "/", action.New(things, "act", action.Input(field), action.Output(field)), returning[one[float64]])
	for i := range 5000 {
		text := randomNumber(r)
		if i%2 == 0 {
			text = strconv.FormatFloat(math.Float64frombits(r.Uint64N(0x7ff<<52)), 'g', -1, 64)
		}
		nearest, _ := strconv.ParseFloat(text, 64)
		got, shortest := parse(t, send(a, "POST /", jsonType, `{"v":`+text+`}`).Body.Bytes()).Get("v").Text, strconv.FormatFloat(nearest, 'g', -1, 64)
		if exactly(got).Cmp(exactly(shortest)) != 0 {
			t.Fatalf("%s came back as %s, want %s", text, got, shortest)
		}
	}
}
