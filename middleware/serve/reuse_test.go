package serve_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/middleware/serve"
)

// A request's memory serves later ones. However it has ended, they must be
// answered as if they were the first.
func TestARequestLeavesNothingForTheNext(t *testing.T) {
	even := c.Check(c.Integer(), func(n int) error {
		if n == 13 {
			panic("unlucky")
		}
		if n%2 != 0 {
			return errors.Invalid(errors.ValueInvalid, "Must be even")
		}
		return nil
	})
	type input struct {
		N    int
		Tags []int
	}
	list := action.Define("list", action.Input(
		c.Optional("n", even).In(c.Query), c.Optional("tags", c.Array(even).Unique()).In(c.Query),
	))
	var unknownKeys strings.Builder
	for i := range 200 {
		fmt.Fprintf(&unknownKeys, "&key%d=1", i)
	}
	servers := map[string]func(*http.ServeMux, *serve.Mux){
		"typed": func(_ *http.ServeMux, routes *serve.Mux) {
			serve.Handle(routes, "GET /", list, func(*http.Request, input) (struct{}, error) { return struct{}{}, nil })
		},
		"ordinary": func(mux *http.ServeMux, routes *serve.Mux) {
			handler := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) })
			mux.Handle("GET /", routes.Guard("GET /", list)(handler))
		},
	}
	earlier := map[string]string{
		"too many issues":    unknownKeys.String(),
		"too many bad items": strings.Repeat("&tags=x", 200),
		"a panic":            "tags=2&tags=13",
	}
	later := map[string]int{
		"n=1": http.StatusBadRequest, "tags=1": http.StatusBadRequest, "tags=2&tags=2": http.StatusBadRequest,
		"n=2&tags=2&tags=4": http.StatusNoContent,
	}
	for handler, add := range servers {
		for ending, first := range earlier {
			t.Run(handler+" after "+ending, func(t *testing.T) {
				mux := http.NewServeMux()
				add(mux, serve.NewMux(mux, action.NewAPI("Test", "1")))
				// A pool may drop what it is given, so once is not enough.
				for range 10 {
					for query, want := range later {
						statusOf(mux, first)
						if got := statusOf(mux, query); got != want {
							t.Fatalf("%s: got %d, want %d", query, got, want)
						}
					}
				}
			})
		}
	}
}

// statusOf returns 0 for a panic.
func statusOf(server http.Handler, query string) int {
	defer func() { _ = recover() }()
	answer := httptest.NewRecorder()
	server.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/?"+query, nil))
	return answer.Code
}
