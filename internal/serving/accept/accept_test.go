package accept

import (
	"strings"
	"testing"
)

const (
	asJSON = "application/json"
	asCSV  = "text/csv; header=present"
	asXML  = "application/xml"
)

var offers = []string{asJSON, asCSV, asXML}

func TestBest(t *testing.T) {
	for header, want := range map[string]string{
		"":                       asJSON,
		"*/*":                    asJSON,
		"image/png":              asJSON,
		"TEXT/CSV":               asCSV,
		"text/*":                 asCSV,
		"text/csv, */*":          asCSV,
		"application/*, text/*":  asJSON,
		"application/xml,text/*": asXML,
		"text/csv, " + asJSON:    asJSON,
		"image/png\ntext/csv":    asCSV, // two headers

		"text/csv;q=0.5, application/xml;q=0.501":    asXML,
		"text/csv;Q=0.001":                           asCSV,
		"text/csv;q=1":                               asCSV,
		"text/csv;q=0":                               asJSON,
		"text/csv;q=1.001":                           asJSON,
		"text/csv;q=-1, text/*":                      asCSV,
		"text/csv;q=NaN":                             asJSON,
		"*/*, application/json;q=0":                  asCSV,
		"text/*, text/csv;q=0.1, */*;q=0.2":          asJSON,
		"application/*;q=0.1, */*;q=0.2":             asCSV,
		"text/csv;header=present;q=0, text/csv":      asJSON,
		"text/csv, text/csv;header=PRESENT;q=0":      asJSON,
		"text/csv;header=absent":                     asJSON,
		"text/csv;charset=UTF-8":                     asCSV,
		"text/csv;charset=latin1":                    asJSON,
		`image/png;note="a, text/csv, b"`:            asJSON,
		";;, /, text/csv":                            asCSV,
		"text/html, application/xml;q=0.9":           asXML,
		"text/html, application/xml, */*;q=0.8":      asJSON,
		"text/html, */*, application/json;q=0":       asCSV,
		strings.Repeat("a/b,", mostRanges-1) + asXML: asXML,
		strings.Repeat("a/b,", mostRanges) + asXML:   asJSON,
	} {
		if got := offers[Best(strings.Split(header, "\n"), offers)]; got != want {
			t.Errorf("%q: got %s, want %s", header, got, want)
		}
	}
}

// FuzzAccept wants any header to choose an offer that it accepts, if there is one.
func FuzzAccept(f *testing.F) {
	f.Add(`text/*;q=0.3, text/csv;header="present";q=0.7, */*;q=0`)
	f.Fuzz(func(t *testing.T, header string) {
		ranges := parse([]string{header})
		chosen := offers[Best([]string{header}, offers)]
		for _, offer := range offers {
			quality := rate(ranges, offer).quality
			if !(quality >= 0 && quality <= 1) || quality > 0 && rate(ranges, chosen).quality == 0 {
				t.Errorf("%s has the weight %v, and %s is chosen", offer, quality, chosen)
			}
		}
	})
}

func TestARefusalOrABrokenRangeChoosesNothing(t *testing.T) {
	for header, want := range map[string]string{
		"text/csv;q=0, application/xml;q=0":        asJSON,
		"text/csv;q=x, text/*":                     asCSV,
		"text/csv;q=0.1, text/csv, */*;q=0.5":      asJSON, // of two equal ranges the first counts
		"text/csv;header=utf-8":                    asJSON,
		"text/csv;other=utf-8":                     asJSON,
		"text/html, */*;q=0.1, text/csv":           asJSON,
		"text/plain, */*;q=0.1, text/csv":          asCSV,
		"text/csv;q=0.5, application/*;q=0.6, */*": asJSON,
	} {
		if got := offers[Best([]string{header}, offers)]; got != want {
			t.Errorf("%q: got %s, want %s", header, got, want)
		}
	}
	if Best([]string{"text/csv;charset=utf-8"}, []string{asJSON, "text/csv;charset=latin1"}) != 0 {
		t.Error("an offer in another charset is taken for UTF-8")
	}
}
