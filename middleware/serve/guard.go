package serve

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// Guard returns middleware that checks requests for an ordinary handler, which
// the app registers under the same pattern, on any router. The handler finds the
// checked values with [Params] or [Bind], and can still read the body.
//
// The path's values are those that the router has set on the request, or else
// are read from its URL. If neither has them, the answer is a 500.
func (m *Mux) Guard(pattern string, act *action.Action) func(http.Handler) http.Handler {
	e := m.declare(endpoint.Handler{}, pattern, act)
	return func(next http.Handler) http.Handler {
		call := ordinary(next)
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			params, err := paramsOf(e, r)
			if err == nil {
				err = endpoint.ServeOrdinary(e, plainHTTP{}, exchange{w, r}, params, call, m.server.IsOurs)
			}
			if err != nil {
				m.Error(w, r, err)
			}
		})
	}
}

func ordinary(handler http.Handler) func(exchange) error {
	return func(c exchange) error {
		handler.ServeHTTP(c.w, c.r)
		return nil
	}
}

// paramsOf finds the path's values under a router of which nothing is known.
func paramsOf(e *endpoint.Endpoint, r *http.Request) (request.Params, error) {
	if !e.HasParams() {
		return request.Params{}, nil
	}
	names := e.Route.Params()
	values := pathValues(r, names)
	missing := firstMissing(e.Route, r, values)
	if missing < 0 {
		return request.RouterParams(&e.Route, r.URL, values), nil
	}
	sent, matches := e.Route.Match(r.URL.EscapedPath())
	if !matches {
		return request.Params{}, fmt.Errorf(
			"the guard of %s can't find the parameter %q: the router has set no such path value, and the path does not fit the pattern", e.Route, names[missing])
	}
	return request.Params{Values: sent, Escaped: true}, nil
}

// firstMissing returns the position of a value that the router has not set, or -1.
// It fills in the rest of the path from chi's name for that.
func firstMissing(route model.Route, r *http.Request, values []string) int {
	last := route.Segments[len(route.Segments)-1]
	for i := range values {
		isRest := i == len(values)-1 && last.Kind == model.Rest
		if isRest && values[i] == "" {
			values[i] = r.PathValue("*")
		}
		mayBeEmpty := isRest && (strings.HasSuffix(r.Pattern, "{"+last.Text+"...}") || strings.HasSuffix(r.Pattern, "*"))
		if values[i] == "" && !mayBeEmpty {
			return i
		}
	}
	return -1
}

// Params returns the checked values of a request behind a guard, from every place,
// by declared name. An absent field has no key, and a null one is nil.
//
// A value is a string, int64, float64, decimal.Decimal, bool, time.Time or
// uuid.UUID; a contract.LocalDate, LocalTime or File; or a []any or a
// map[string]any of those. Inside unknown, a number is a json.Number.
func Params(r *http.Request) map[string]any { return admissionOf(r).Params() }

// Bind fills what target points at from the checked values of a request behind a
// guard, as a typed handler's input is filled. A struct may leave out fields, and
// those that were not sent and have no default keep their values. Give its error
// to [Mux.Error].
func Bind(r *http.Request, target any) error {
	filled, err := admissionOf(r).Fill(r, target, nil)
	if !filled {
		return fmt.Errorf("serve.Bind: the request has no checked values for a %T", target)
	}
	return err
}
