package mock

import (
	"fmt"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

const anyOrigin = "*"

var originPattern = regexp.MustCompile(`^[a-z*][a-z0-9+.-]*://[^/#@\s\\]+$`)

// ParseOrigin returns an origin as a browser sends it, from one as people copy it:
// in any case, with a slash at the end, or with its default port. A * in it stands
// for any text.
func ParseOrigin(text string) (string, error) {
	origin := strings.TrimRight(strings.ToLower(strings.TrimSpace(text)), "/")
	if origin != anyOrigin && origin != "null" && !originPattern.MatchString(origin) {
		return "", fmt.Errorf("an origin is a scheme and a host without a path, such as http://localhost:5173, or %s", anyOrigin)
	}
	if strings.HasPrefix(origin, "https:") {
		return strings.TrimSuffix(origin, ":443"), nil
	}
	return strings.TrimSuffix(origin, ":80"), nil
}

// cors lets pages from some origins call a mock, with their cookies too.
type cors struct {
	Options
	next    http.Handler
	exposed string // a * would not do for a request with credentials
}

func withCORS(next http.Handler, api *model.API, options Options) http.Handler {
	if len(options.Origins) == 0 {
		return next
	}
	return cors{options, next, strings.Join(answerHeaders(api), ", ")}
}

// answerHeaders returns each header that a page may want to read.
func answerHeaders(api *model.API) []string {
	headers := []string{"Accept-Ranges", "Allow", "Content-Range", "Etag", "Preference-Applied"}
	add := func(block *model.Block) {
		for _, field := range block.FieldsIn(model.Header) {
			headers = append(headers, http.CanonicalHeaderKey(field.Wire))
		}
	}
	for _, act := range api.Actions {
		for _, answer := range act.Answers {
			add(answer.Block)
		}
		for _, raised := range act.Raises {
			add(api.ErrorBlockOf(raised))
		}
	}
	slices.Sort(headers)
	return slices.Compact(headers)
}

func (c cors) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header, origin := w.Header(), r.Header.Get("Origin")
	header.Add("Vary", "Origin")
	isAllowed := origin != "" && c.allow(header, origin)
	method := r.Header.Get("Access-Control-Request-Method")
	if r.Method != http.MethodOptions || origin == "" || method == "" {
		c.next.ServeHTTP(w, r)
		return
	}
	if isAllowed {
		header.Set("Access-Control-Allow-Methods", method)
		header["Access-Control-Allow-Headers"] = r.Header.Values("Access-Control-Request-Headers")
	}
	w.WriteHeader(http.StatusNoContent)
}

// allow sets the headers that admit an origin, and reports whether it did.
func (c cors) allow(header http.Header, origin string) bool {
	isListed := slices.ContainsFunc(c.Origins, func(listed string) bool {
		matches, _ := path.Match(listed, origin) // a broken pattern matches nothing
		return listed != anyOrigin && (matches || listed == origin)
	})
	switch {
	case !isListed && !slices.Contains(c.Origins, anyOrigin):
		return false
	case !isListed && c.Echo:
		// An echo would show any site the cookies that the browser has for this host.
		header.Set("Access-Control-Allow-Origin", anyOrigin)
	default:
		header.Set("Access-Control-Allow-Origin", origin)
		header.Set("Access-Control-Allow-Credentials", "true")
	}
	header.Set("Access-Control-Expose-Headers", c.exposed)
	return true
}
