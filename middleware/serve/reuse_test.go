package serve_test

import (
	"encoding/json"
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

// A family's method links its child back to it.
type family struct {
	Name  string
	child *child
}

type child struct{ parent *family }

func (f *family) UnmarshalJSON(text []byte) error {
	f.child = &child{parent: f}
	return json.Unmarshal(text, &f.Name)
}

func TestAMethodMayKeepItsReceiver(t *testing.T) {
	type input struct {
		One    family
		List   []family
		Pair   [1]family
		ByName map[string]family
	}
	text := c.String()
	act := action.Define("take", action.Input(
		c.Field("one", text), c.Field("list", c.Array(text)), c.Field("pair", c.Array(text).Min(1).Max(1)), c.Field("by_name", c.Record(text)),
	))
	var kept []input
	mux := http.NewServeMux()
	serve.Handle(serve.NewMux(mux, action.NewAPI("Test", "1")), "POST /", act, func(_ *http.Request, in input) (struct{}, error) {
		kept = append(kept, in)
		return struct{}{}, nil
	})
	names := []string{"first", "second", "third"}
	for _, name := range names {
		body := fmt.Sprintf(`{"one":%q,"list":[%[1]q],"pair":[%[1]q],"by_name":{"a":%[1]q}}`, name)
		r := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body))
		r.Header.Set("Content-Type", "application/json")
		mux.ServeHTTP(httptest.NewRecorder(), r)
	}
	if len(kept) != len(names) {
		t.Fatalf("%d requests have passed", len(kept))
	}
	for i, in := range kept {
		for place, f := range map[string]family{"field": in.One, "slice": in.List[0], "array": in.Pair[0], "map": in.ByName["a"]} {
			if got := f.child.parent.Name; got != names[i] {
				t.Errorf("in a %s, the child of %q has the parent %q", place, names[i], got)
			}
		}
	}
}
