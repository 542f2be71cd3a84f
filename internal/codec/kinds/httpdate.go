package kinds

import (
	"net/http"
	"reflect"
	"time"

	"github.com/stipule-go/stipule/internal/model"
)

const anHTTPDate = "an HTTP date, as in Sun, 06 Nov 1994 08:49:37 GMT"

func httpDateKind() kind {
	return kind{usual: reflect.TypeFor[time.Time](), description: anHTTPDate, codec: newHTTPDate}
}

func newHTTPDate(_ *model.Type, h holder) Codec {
	if !is[time.Time](h) {
		return nil
	}
	return &formatted[time.Time]{holder: h, description: anHTTPDate, parse: parseHTTPDate, format: formatHTTPDate}
}

// parseHTTPDate takes the two obsolete forms of RFC 9110 in loose text only.
func parseHTTPDate(text []byte, loose bool) (time.Time, bool) {
	instant, err := http.ParseTime(string(text))
	// The layout of RFC 850 takes the name of any zone, and guesses at its offset.
	zone, _ := instant.Zone()
	isGMT := zone == "GMT" || zone == "UTC"
	instant = instant.UTC()
	return instant, err == nil && isGMT && (loose || instant.Format(http.TimeFormat) == string(text))
}

func formatHTTPDate(out []byte, instant time.Time) ([]byte, bool) {
	written := instant.UTC().AppendFormat(out, http.TimeFormat)
	return written, len(written)-len(out) == len(http.TimeFormat)
}
