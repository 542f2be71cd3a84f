package openapi_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"go.yaml.in/yaml/v4"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/openapi"
)

func TestExports(t *testing.T) {
	exporttest.Run(t, map[string]exporttest.Export{
		"everything.json":     openapi.JSON,
		"everything.yaml":     openapi.YAML,
		"everything-3.0.json": openapi.JSON30,
		"everything-3.0.yaml": openapi.YAML30,
	})
}

// part returns what is under some keys of a document, or nil.
func part(t *testing.T, export exporttest.Export, api *action.API, keys ...string) *jsontree.Value {
	t.Helper()
	value, err := jsontree.Parse(export.Of(t, api))
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range keys {
		value = value.Get(key)
	}
	return value
}

func expect(t *testing.T, got *jsontree.Value, want string) {
	t.Helper()
	if got == nil || got.String() != want {
		t.Errorf("\n got %v\nwant %s", got, want)
	}
}

// The exports leave defaults and examples out of their own validation. These
// APIs have none that a float can't hold, so here they are judged too.
func TestRandomAPIsGiveValidDocuments(t *testing.T) {
	for seed := range uint64(60) {
		for version, export := range map[string]exporttest.Export{"3.1.0": openapi.JSON, "3.0.3": openapi.JSON30} {
			t.Run(fmt.Sprint(version, "/", seed), func(t *testing.T) {
				document, err := openapi3.NewLoader().LoadFromData(export.Of(t, testapi.Random(seed)))
				if err == nil {
					err = document.Validate(context.Background())
				}
				if err != nil {
					t.Fatal(err)
				}
				if document.OpenAPI != version {
					t.Errorf("got the version %s", document.OpenAPI)
				}
			})
		}
	}
}

func TestYAMLSaysWhatJSONSays(t *testing.T) {
	lookalikes := c.Enum("no", "NULL", "~", "1.0", "1e3", "0x10", "2024-01-01", "12:30", "a: b", "a #b", "- a", " a", "a ", `\d'"`, "\t\u0085😀")
	for name, api := range map[string]*action.API{"everything": testapi.Everything(), "lookalikes": exporttest.Taking(c.Field("on", lookalikes))} {
		t.Run(name, func(t *testing.T) {
			var fromYAML, got, want any
			if err := yaml.Unmarshal(exporttest.Export(openapi.YAML).Of(t, api), &fromYAML); err != nil {
				t.Fatal(err)
			}
			asJSON, _ := json.Marshal(fromYAML) // so that all numbers are floats
			if json.Unmarshal(asJSON, &got) != nil || json.Unmarshal(exporttest.Export(openapi.JSON).Of(t, api), &want) != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("the YAML reads as %s", asJSON)
			}
		})
	}
}

func TestRoutesThatOpenAPICannotTellApart(t *testing.T) {
	api, files := action.NewAPI("Test", "1"), c.New("files")
	api.Route(http.MethodGet, "/files/:id", action.New(files, "show"))
	api.Route(http.MethodDelete, "/files/:name", action.New(files, "delete"))
	expect(t, part(t, openapi.JSON, api, "paths", "/files/{id}", "delete", "parameters"), `[{"name":"id","in":"path","required":true,"schema":{"type":"string"}}]`)

	api.Route(http.MethodGet, "/files/*", action.New(files, "browse"))
	if _, err := openapi.JSON(api); err == nil || !strings.Contains(err.Error(), "GET /files/*") {
		t.Errorf("got %v, want an error that names the route", err)
	}
}
