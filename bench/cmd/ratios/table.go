package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

const subject = "stipule"

// baselines has, by group, the workload against which Stipule's others are set.
var baselines = map[string]string{"Union": "first", "Scale": "1x", "Unique": "1x", "Record": "1x", "Startup": "100"}

// writeTable writes nothing if there is nothing to compare.
func writeTable(out io.Writer, results []result) error {
	var rows []string
	for _, ours := range results {
		for _, other := range results {
			if against := comparison(ours.name, other.name); against != "" {
				rows = append(rows, strings.Join([]string{
					ours.group + "/" + ours.workload + ours.procs, against,
					ratio(ours, other, "ns/op"), ratio(ours, other, "B/op"), ratio(ours, other, "allocs/op"),
				}, "\t"))
			}
		}
	}
	if len(rows) == 0 {
		return nil
	}
	fmt.Fprint(out, "\nStipule's divided by the other's, as the median of the rounds; below 1, Stipule takes less.\n\n")
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "benchmark\tagainst\ttime\tbytes\tallocations")
	fmt.Fprintln(table, strings.Join(rows, "\n"))
	return table.Flush()
}

// comparison says what other is to ours, or nothing if the two make no row.
func comparison(ours, other name) string {
	switch {
	case ours.contestant != subject || ours == other || ours.group != other.group || ours.procs != other.procs:
		return ""
	case ours.workload == other.workload:
		return other.contestant
	case other.contestant == subject && other.workload == baselines[ours.group]:
		return other.group + "/" + other.workload
	}
	return ""
}

// ratio returns the median of the rounds' ratios. The two samples of one round are
// taken moments apart, so a machine that changes its speed affects both alike.
func ratio(ours, other result, unit string) string {
	dividends, divisors := ours.samples[unit], other.samples[unit]
	var ratios []float64
	for round := range min(len(dividends), len(divisors)) {
		if divisors[round] != 0 {
			ratios = append(ratios, dividends[round]/divisors[round])
		}
	}
	if ratios == nil {
		return "-"
	}
	slices.Sort(ratios)
	median := (ratios[(len(ratios)-1)/2] + ratios[len(ratios)/2]) / 2
	// Significant digits, so that a small ratio does not read as zero.
	return fmt.Sprintf("%#.3g", median)
}
