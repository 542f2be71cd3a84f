package bench

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/middleware"
)

// scale shows whether the cost of a body grows faster than its size.
var scale = race{[]workload{largeTimes(1), largeTimes(10)}, []contestant{stipuleOrders, ogen}}

// largeTimes returns the large order with its lines repeated.
func largeTimes(n int) workload {
	lines := linesOf(large)
	repeated := strings.Join(slices.Repeat([]string{lines}, n), ",")
	return postJSON(fmt.Sprintf("%dx", n), large.target, strings.Replace(large.body, lines, repeated, 1))
}

func BenchmarkScale(b *testing.B) { scale.benchmark(b) }
func TestScale(t *testing.T)      { scale.test(t) }

// These two need a hash table, which at ten times the size no longer fits a core's cache.
var (
	distinct = growing[struct{ V []int }](c.Array(c.Integer()).Unique(), "[", "%d", "]")
	record   = growing[struct{ V map[string]int }](c.Record(c.Integer()), "{", `"%d":1`, "}")
)

// growing returns a race for a field with 20,000 items, and with ten times as many.
func growing[T any](field c.Type, opening, item, closing string) race {
	r := race{contestants: []contestant{stipule(func(routes *middleware.Routes, box *inbox) {
		middleware.Handle(routes, http.MethodPost, "/", action.Define("take", action.Input(c.Field("V", field))), typedHandler[echo.Context, T](box))
	})}}
	for _, times := range []int{1, 10} {
		items := make([]string, times*20_000)
		for i := range items {
			items[i] = fmt.Sprintf(item, 1_000_000+i)
		}
		r.workloads = append(r.workloads, postJSON(fmt.Sprintf("%dx", times), "/", `{"V":`+opening+strings.Join(items, ",")+closing+"}"))
	}
	return r
}

func BenchmarkUnique(b *testing.B) { distinct.benchmark(b) }
func TestUnique(t *testing.T)      { distinct.test(t) }
func BenchmarkRecord(b *testing.B) { record.benchmark(b) }
func TestRecord(t *testing.T)      { record.test(t) }
