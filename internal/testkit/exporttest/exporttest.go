// Package exporttest has what the tests of every exporter share. After a change
// that is meant, rewrite the golden files and read their diff:
//
//	go test ./openapi ./typescript -update
package exporttest

import (
	"bytes"
	"flag"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// An Export makes a file from an API.
type Export func(*action.API) ([]byte, error)

// Of returns the file, or ends the test.
func (export Export) Of(t *testing.T, api *action.API) []byte {
	t.Helper()
	text, err := export(api)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Taking returns an API whose one action, things.send at POST /things, has this input.
func Taking(input action.Part, options ...action.APIOption) *action.API {
	api := action.NewAPI("Test", "1", options...)
	api.Route(http.MethodPost, "/things", action.New(c.New("things"), "send", action.Input(input)))
	return api
}

// Run holds exports to what is true of them all. Each is listed under the name
// of its golden file in testdata, which is that of testapi.Everything.
func Run(t *testing.T, exports map[string]Export) {
	for file, export := range exports {
		t.Run(file+"/golden", func(t *testing.T) { MatchesGolden(t, export, testapi.Everything(), file) })
		t.Run(file+"/same bytes", func(t *testing.T) {
			isStable(t, export, testapi.Everything)
			isStable(t, export, testapi.Advanced)
			isStable(t, export, testapi.Foreign)
			for seed := range uint64(5) {
				isStable(t, export, func() *action.API { return testapi.Random(seed) })
			}
		})
		t.Run(file+"/mistake", func(t *testing.T) {
			if _, err := export(Taking(c.Field("v", c.Ref("nowhere")))); err == nil || !strings.Contains(err.Error(), "nowhere") {
				t.Errorf("got %v, want an error that names the missing type", err)
			}
		})
	}
}

// MatchesGolden compares an API's export with a file in testdata.
func MatchesGolden(t *testing.T, export Export, api *action.API, name string) {
	got, file := export.Of(t, api), filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(file, got, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	compare(t, "against "+file+", which -update rewrites", got, want)
}

func isStable(t *testing.T, export Export, build func() *action.API) {
	api := build()
	first := export.Of(t, api)
	compare(t, "a second time", export.Of(t, api), first)
	compare(t, "from the API built anew", export.Of(t, build()), first)
	read, err := action.ReadDocument(Export(action.Document).Of(t, api))
	if err != nil {
		t.Fatal(err)
	}
	compare(t, "from the contract document", export.Of(t, read), first)
}

func compare(t *testing.T, how string, got, want []byte) {
	t.Helper()
	if bytes.Equal(got, want) {
		return
	}
	gotLines, wantLines, i := strings.Split(string(got), "\n"), strings.Split(string(want), "\n"), 0
	for i < min(len(gotLines), len(wantLines))-1 && gotLines[i] == wantLines[i] {
		i++
	}
	t.Errorf("%s, the export differs from line %d on:\n got %s\nwant %s", how, i+1, gotLines[i], wantLines[i])
}
