package openapi

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func TestLoadingInPiecesGivesWhatTheLoaderGives(t *testing.T) {
	names, err := filepath.Glob("testdata/*.json")
	if err != nil || len(names) == 0 {
		t.Fatalf("no documents: %v", err)
	}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		whole, err := openapi3.NewLoader().LoadFromData(text)
		if err != nil {
			t.Fatal(err)
		}
		pieced, err := load(treeOf(t, text))
		if err != nil {
			t.Fatal(err)
		}
		want, _ := whole.MarshalJSON()
		got, _ := pieced.MarshalJSON()
		if !treeOf(t, got).Equal(treeOf(t, want)) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestLoadFailsOnABrokenPiece(t *testing.T) {
	for _, text := range []string{
		`{"info":1,"paths":{},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"get":{"tags":1}}},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"get":{"parameters":[{"name":1}]}}},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"get":{"responses":{"200":{"description":1},"201":{}}}}},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"put":{"requestBody":{"required":1,"content":{}}}}},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"put":{"requestBody":{"content":{"a/b":{"schema":{},"encoding":1}}}}}},"components":{"schemas":{}}}`,
		`{"paths":{"/":{"put":{"requestBody":{"content":{"a/b":{"schema":{"required":1}}}}}}},"components":{"schemas":{}}}`,
		`{"paths":{},"components":{"schemas":{"A":{"properties":{"b":{"required":1},"c":{}}}}}}`,
		`{"paths":{},"components":{"schemas":{"A":{"properties":{"b":{"$ref":"#/components/schemas/B"}}}}}}`,
		`{"paths":{},"components":{"schemas":{"A":{"required":1}}}}`,
		`{"paths":{},"components":{"schemas":{"A":{"$ref":"#/components/schemas/B"}}}}`,
	} {
		if _, err := load(treeOf(t, []byte(text))); err == nil {
			t.Errorf("%s has loaded", text)
		}
	}
}

func treeOf(t *testing.T, text []byte) *jsontree.Value {
	t.Helper()
	tree, err := jsontree.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}
