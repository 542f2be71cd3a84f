// Package contracttest tests an HTTP API against its own declaration.
//
//	func TestAPI(t *testing.T) {
//		app, api := newApp()
//		contracttest.Run(t, api, app)
//		contracttest.Compare(t, api, "testdata/contract.json")
//	}
//
// [Run] makes up the requests, [Client] checks the answers to yours, and
// [Compare] catches changes that would break clients.
package contracttest

import (
	"cmp"
	"encoding/json"
	"net/http"
	"testing"
	"time"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/probe"
)

// An Option adjusts [Run] or a [Client].
type Option func(*settings)

type settings struct {
	header http.Header
	known  map[string]any
	seed   uint64
}

func settingsOf(options []Option) settings {
	s := settings{header: http.Header{}, known: map[string]any{}, seed: 1}
	for _, option := range options {
		option(&s)
	}
	return s
}

// Header adds a header to every request, such as a token to get past a 401.
func Header(name, value string) Option { return func(s *settings) { s.header.Add(name, value) } }

// Known gives [Run] a value to send, such as an existing id to get past a 404.
// It is used for every field with that declared name that it fits, at any depth.
// A name such as "pets.show.id" limits it to one action. It also gives an API key
// that goes in the query, by the key's name.
func Known(field string, value any) Option { return func(s *settings) { s.known[field] = value } }

// Seed makes [Run] send other random values. The default is 1, so that a test
// gives the same result each time.
func Seed(seed uint64) Option { return func(s *settings) { s.seed = seed } }

// base is the URL in requests and in the curl lines of failures.
const base = "http://localhost:8080"

// Run tests every action of api against handler, each in a subtest. It sends
// valid requests, which must get a declared answer or error, and requests that
// break one rule, which must be refused. Given credentials, it also sends each
// secured action one request without them, which must not be let in.
//
// Run writes, so give it a handler whose data may change. It creates first and
// deletes last, and takes ids from what its own creations answered.
//
// Run logs a summary, and returns the IDs of the actions that never gave their
// success answer.
func Run(t *testing.T, api *action.API, handler http.Handler, options ...Option) (unreached []string) {
	t.Helper()
	prober := newProber(t, api, handler, settingsOf(options))
	prober.FindBasePath(t.Context())
	var (
		results []probe.Result
		stop    error
	)
	for _, act := range prober.Actions() {
		if stop != nil {
			unreached = append(unreached, act.ID())
			continue
		}
		t.Run(act.ID(), func(t *testing.T) {
			result := prober.Action(t.Context(), act)
			results, stop = append(results, result), result.Stop
			if !result.Succeeded {
				unreached = append(unreached, act.ID())
			}
			for _, failure := range result.Failures {
				t.Errorf("%s: %s", act.Route, failure)
			}
		})
	}
	t.Log(probe.Summary(results))
	if stop != nil {
		t.Errorf("stopped early: %v", stop)
	}
	return unreached
}

func newProber(t testing.TB, api *action.API, handler http.Handler, s settings) *probe.Prober {
	t.Helper()
	prober := &probe.Prober{
		API: checked(t, api), Transport: probe.HandlerTransport{Handler: handler}, Base: base,
		Header: s.header, Seed: s.seed, Known: map[string]*jsontree.Value{},
		Patience: 30 * time.Second, LongestWait: 10 * time.Second,
	}
	for name, value := range s.known {
		text, err := json.Marshal(value)
		if err == nil {
			prober.Known[name], err = jsontree.Parse(text)
		}
		if err != nil {
			t.Fatalf("the known value of %q has no JSON form: %v", name, err)
		}
	}
	if err := prober.CheckKnown(); err != nil {
		t.Fatal(err)
	}
	return prober
}

func checked(t testing.TB, api *action.API) *model.API {
	t.Helper()
	resolved, err := registry.Model(api)
	if err = cmp.Or(api.Check(), err); err != nil {
		t.Fatal(err)
	}
	return resolved
}
