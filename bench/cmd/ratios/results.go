package main

import (
	"bufio"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A name is a benchmark's. Its procs are the suffix, such as "-8", which keeps
// the runs of different -cpu values apart.
type name struct{ group, workload, contestant, procs string }

// A result has the samples of one benchmark by unit, one for each -count.
type result struct {
	name
	samples map[string][]float64
}

var resultLine = regexp.MustCompile(`^Benchmark(\w+)/([^/\s]+)/([\w.]+)(-\d+)?\s+\d+\s(.+)`)

// parse returns the results in the order that they ran.
func parse(r io.Reader) ([]result, error) {
	var results []result
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		match := resultLine.FindStringSubmatch(lines.Text())
		if match == nil {
			continue
		}
		n := name{match[1], match[2], match[3], match[4]}
		i := slices.IndexFunc(results, func(r result) bool { return r.name == n })
		if i < 0 {
			i, results = len(results), append(results, result{n, map[string][]float64{}})
		}
		for fields := strings.Fields(match[5]); len(fields) >= 2; fields = fields[2:] {
			if value, err := strconv.ParseFloat(fields[0], 64); err == nil {
				results[i].samples[fields[1]] = append(results[i].samples[fields[1]], value)
			}
		}
	}
	return results, lines.Err()
}
