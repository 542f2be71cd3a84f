// Package accept chooses a media type by a request's Accept header, as RFC 9110
// says in section 12.5.1.
package accept

import (
	"mime"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/syntax/form"
)

// A mediaRange is one element of the header.
type mediaRange struct {
	name    string            // such as text/csv, text/* or */*
	params  map[string]string // without the weight
	quality float64
}

// mostRanges is far more than any client sends, and bounds the work.
const mostRanges = 64

func parse(values []string) (ranges []mediaRange) {
	for _, value := range values {
		for rest, more := []byte(value), true; more && len(ranges) < mostRanges; {
			var element []byte
			element, rest, more = form.CutHeaderList(rest)
			if parsed, ok := parseRange(string(element)); ok {
				ranges = append(ranges, parsed)
			}
		}
	}
	return ranges
}

func parseRange(element string) (_ mediaRange, ok bool) {
	name, params, err := mime.ParseMediaType(element)
	parsed := mediaRange{name: name, params: params, quality: 1}
	if weight, isGiven := params["q"]; isGiven {
		parsed.quality, err = strconv.ParseFloat(weight, 64)
		delete(params, "q")
	}
	return parsed, err == nil && parsed.quality >= 0 && parsed.quality <= 1
}

// specificity returns how closely a range names a media type, or 0 if it does not.
func (m *mediaRange) specificity(name string, params map[string]string) int {
	for key, value := range m.params {
		isUsualCharset := key == "charset" && params[key] == "" && strings.EqualFold(value, "utf-8")
		if !strings.EqualFold(params[key], value) && !isUsualCharset {
			return 0
		}
	}
	family, _, _ := strings.Cut(name, "/")
	switch m.name {
	case name:
		return 3 + len(m.params)
	case family + "/*":
		return 2
	case "*/*":
		return 1
	}
	return 0
}

// A rating is what the most specific range says of an offer.
type rating struct {
	quality     float64
	specificity int
}

func rate(ranges []mediaRange, offer string) (best rating) {
	name, params, _ := mime.ParseMediaType(offer)
	for _, candidate := range ranges {
		if specificity := candidate.specificity(name, params); specificity > best.specificity {
			best = rating{candidate.quality, specificity}
		}
	}
	return best
}

// Best returns the position of the offer with the highest weight. Of equal ones
// that is the one that is named most closely, and then the first.
//
// The first offer is the default. It is also for a header that accepts none,
// which the RFC allows, and for a browser, whose header prefers XML to the rest
// for reasons that have nothing to do with the API.
func Best(values, offers []string) int {
	ranges := parse(values)
	chosen, best := 0, rate(ranges, offers[0])
	asksForPages := slices.ContainsFunc(ranges, func(m mediaRange) bool { return m.name == "text/html" })
	asksForAnything := slices.ContainsFunc(ranges, func(m mediaRange) bool { return m.name == "*/*" })
	if asksForPages && asksForAnything && best.quality > 0 {
		return 0
	}
	for i, offer := range offers {
		r := rate(ranges, offer)
		if r.quality > best.quality || r.quality == best.quality && r.quality > 0 && r.specificity > best.specificity {
			chosen, best = i, r
		}
	}
	return chosen
}
