package mock

import (
	"mime"
	"net/http"
	"strconv"
	"strings"
)

// negotiate returns the offer that Accept names with the most weight, or else the
// first. A browser, which names text/html, gets the first.
func negotiate(header http.Header, offers []string) string {
	best, bestWeight := offers[0], 0.0
	for item := range strings.SplitSeq(strings.Join(header.Values("Accept"), ","), ",") {
		name, params, _ := mime.ParseMediaType(item)
		weight, err := strconv.ParseFloat(params["q"], 64)
		if err != nil {
			weight = 1
		}
		if name == "text/html" {
			return offers[0]
		}
		for _, offer := range offers {
			if offer == name && weight > bestWeight {
				best, bestWeight = offer, weight
			}
		}
	}
	return best
}
