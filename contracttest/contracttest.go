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
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/verify"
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
// A name such as "pets.show.id" limits it to one action.
func Known(field string, value any) Option { return func(s *settings) { s.known[field] = value } }

// Seed makes [Run] send other random values. The default is 1, so that a test
// gives the same result each time.
func Seed(seed uint64) Option { return func(s *settings) { s.seed = seed } }

// base is the URL in requests and in the curl lines of failures.
const base = "http://localhost:8080"

// Run tests every action of api against handler, each in a subtest. It sends
// valid requests, which must get the declared output or a declared error, and
// requests that break one rule, which must be refused. It writes, so give it a
// handler whose data may change.
//
// Run logs a summary, and returns the IDs of the actions that never gave their
// success answer.
func Run(t *testing.T, api *action.API, handler http.Handler, options ...Option) (unreached []string) {
	t.Helper()
	s := settingsOf(options)
	prober := &probe.Prober{
		API: checked(t, api), Base: base, Header: s.header, Seed: s.seed, Known: map[string]*jsontree.Value{},
		Send: func(r *http.Request) (verify.Answer, error) { return serve(handler, r) },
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
	var results []probe.Result
	for _, act := range prober.Actions() {
		t.Run(act.ID(), func(t *testing.T) {
			result := prober.Action(t.Context(), act)
			if results = append(results, result); !result.Succeeded {
				unreached = append(unreached, act.ID())
			}
			for _, failure := range result.Failures {
				t.Errorf("%s: %s", act.Route, failure)
			}
		})
	}
	t.Log(probe.Summary(results))
	return unreached
}

func checked(t testing.TB, api *action.API) *model.API {
	t.Helper()
	resolved, err := registry.Model(api)
	if err = cmp.Or(api.Check(), err); err != nil {
		t.Fatal(err)
	}
	return resolved
}

// serve hands a request to a handler as a server would. A panic is its error.
func serve(handler http.Handler, r *http.Request) (answer verify.Answer, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the handler panicked: %v", cause)
		}
	}()
	r.RequestURI, r.RemoteAddr = r.URL.RequestURI(), cmp.Or(r.RemoteAddr, "192.0.2.1:1234")
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, r)
	if answer = (verify.Answer{Status: recorder.Code, Header: recorder.Header()}); r.Method != http.MethodHead {
		answer.Body = recorder.Body.Bytes()
	}
	return answer, nil
}
