package main

import (
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	for _, test := range []struct{ name, in, table string }{
		{name: "nothing to compare", in: "BenchmarkRequest/small/ogen-2 10 5 ns/op\nFAIL\n"},
		{
			name: "medians, peers and baselines",
			in: `goos: linux
BenchmarkRequest/small/stipule-2  10  900 ns/op  50 B/op  1 allocs/op
BenchmarkRequest/small/stipule-2  10  100 ns/op  50 B/op  1 allocs/op
BenchmarkRequest/small/stipule-2  10  200 ns/op  50 B/op  1 allocs/op
BenchmarkRequest/small/ogen-2     10  300 ns/op  25 B/op  0 allocs/op
BenchmarkRequest/small/ogen-2     10  500 ns/op  25 B/op  0 allocs/op
BenchmarkRequest/small/ogen-2     10  250 ns/op  25 B/op  0 allocs/op
BenchmarkRequest/small/ogen-4     10  1.5 ns/op  25 B/op  0 allocs/op
BenchmarkScale/1x/stipule         10  100 ns/op  10 B/op  2 allocs/op
BenchmarkScale/10x/stipule        10  1100 ns/op  100 B/op  2 allocs/op
PASS
`,
			table: `
Stipule's divided by the other's, as the median of the rounds; below 1, Stipule takes less.

benchmark         against    time    bytes   allocations
Request/small-2   ogen       0.800   2.00    -
Scale/10x         Scale/1x   11.0    10.0    1.00
`,
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			var out strings.Builder
			if err := run(strings.NewReader(test.in), &out); err != nil {
				t.Fatal(err)
			}
			if want := test.in + test.table; out.String() != want {
				t.Errorf("got\n%s\nwant\n%s", &out, want)
			}
		})
	}
}
