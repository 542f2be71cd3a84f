package middleware_test

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/openapi"
)

func TestConformance(t *testing.T) {
	suites, err := testapi.Suites("..")
	if err != nil || len(suites) == 0 {
		t.Fatalf("%d suites: %v", len(suites), err)
	}
	for _, suite := range suites {
		if suite.API == nil {
			continue
		}
		var sites []running
		for _, on := range allRouters {
			sites = append(sites, echoingSite(t, on, suite.API).start(t))
		}
		for _, tc := range suite.Cases {
			t.Run(suite.Name+"/"+tc.Name, func(t *testing.T) {
				first := runCase(t, sites[0].server, tc)
				for _, other := range sites[1:] {
					if got := runCase(t, other.server, tc); !bytes.Equal(got, first) {
						t.Errorf("%s answers\n%s\nand %s\n%s", sites[0].router, first, other.router, got)
					}
				}
			})
		}
		first := sites[0].fetch(t, ask{line: "GET /openapi.json"}).Body.String()
		wantText(t, first, `"openapi"`)
		for _, other := range sites[1:] {
			if other.fetch(t, ask{line: "GET /openapi.json"}).Body.String() != first {
				t.Errorf("%s: %s and %s export different OpenAPI", suite.Name, sites[0].router, other.router)
			}
		}
	}
}

// echoingSite serves each action of a document with a handler that answers with its values.
func echoingSite(t *testing.T, on router, document []byte) *site {
	api, err := action.ReadDocument(document)
	if err != nil {
		t.Fatal(err)
	}
	resolved, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	s := newSite(on, api)
	s.export("/openapi.json", openapi.JSON)
	for _, act := range resolved.Actions {
		path, writer := act.Expand(func(name string, _ bool) string { return "{" + name + "}" }), codec.NewEcho(act.Input)
		s.ordinary(act.Method+" "+path, api.Action(act.ID()), func(c call) error {
			_, err := c.w.Write(writer.Write(c.params()))
			return err
		})
	}
	return s
}

func requestOf(t *testing.T, base string, tc testapi.Case) *http.Request {
	data := tc.BodyBase64
	if tc.Body != nil {
		data = []byte(*tc.Body)
	}
	method, target, _ := strings.Cut(tc.Send, " ")
	r, err := http.NewRequest(method, base+target, bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if data != nil {
		r.Header.Set("Content-Type", jsonType)
	}
	for name, value := range tc.Headers {
		if r.Header.Del(name); value != nil {
			r.Header.Set(name, *value)
		}
	}
	if tc.Chunked {
		r.ContentLength = -1
	}
	return r
}

func runCase(t *testing.T, server *httptest.Server, tc testapi.Case) []byte {
	response, err := server.Client().Do(requestOf(t, server.URL, tc))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	status := http.StatusOK
	if tc.Issues != nil {
		status = http.StatusBadRequest
	}
	if status = cmp.Or(tc.Status, status); response.StatusCode != status {
		t.Fatalf("got status %d, want %d: %s", response.StatusCode, status, text)
	}
	if got := response.Header.Get("Content-Type"); status >= 400 && got != "application/problem+json" {
		t.Errorf("got Content-Type %s", got)
	}
	answer := parse(t, text)
	if tc.Params != nil && !answer.Equal(parse(t, tc.Params)) {
		t.Errorf("got %s, want %s", text, tc.Params)
	}
	if tc.Issues != nil && len(answer.Get("issues").Items) != len(tc.Issues) {
		t.Errorf("want %d issues: %s", len(tc.Issues), text)
	}
	for _, want := range tc.Issues {
		if !slices.ContainsFunc(answer.Get("issues").Items, func(got *jsontree.Value) bool { return includes(got, parse(t, want)) }) {
			t.Errorf("want the issue %s: %s", want, text)
		}
	}
	for _, word := range tc.Mentions {
		wantText(t, strings.ToLower(string(text)), strings.ToLower(word))
	}
	for _, word := range tc.Hides {
		if bytes.Contains(text, []byte(word)) {
			t.Errorf("the answer repeats %q: %s", word, text)
		}
	}
	return text
}

// includes reports whether got has the keys of want, and those of want's meta.
func includes(got, want *jsontree.Value) bool {
	return !slices.ContainsFunc(want.Members, func(m jsontree.Member) bool {
		if m.Key == "meta" {
			return !includes(got.Get(m.Key), m.Value)
		}
		return !m.Value.Equal(got.Get(m.Key))
	})
}
