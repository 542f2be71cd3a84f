package bench

import (
	"fmt"
	"slices"
	"strings"
	"testing"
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
