package openapi_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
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

func TestExportsOfFormat2(t *testing.T) {
	exporttest.MatchesGolden(t, openapi.YAML, testapi.Advanced(), "advanced.yaml")
	exporttest.MatchesGolden(t, openapi.YAML, testapi.Foreign(), "foreign.yaml")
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
	api.Route(http.MethodGet, "/files/*", action.New(files, "browse"))
	paths := part(t, openapi.JSON, api, "paths")
	expect(t, paths.Get("/files/{id}").Get("delete").Get("parameters").Items[0].Get("name"), `"id"`)
	expect(t, paths.Get("/files/{id}").Get("get").Get("operationId"), `"filesShow"`)
	expect(t, paths.Get("/files/{wildcard}/{wildcard2}").Get("get").Get("operationId"), `"filesBrowse"`)
}

func TestWhatCheckPassesIsExported(t *testing.T) {
	routed := func(paths ...string) *action.API {
		api := action.NewAPI("Test", "1")
		for i, path := range paths {
			api.Route(http.MethodGet, path, action.Define(fmt.Sprint(i)))
		}
		return api
	}
	text := c.Field("v", c.String())
	tests := map[string]*action.API{
		"no routes":             routed(),
		"braces in a path":      routed(`/a\{b\}`, `/a:b`, `/c\{`),
		"a star in a name":      routed("/a/:b*/:b"),
		"rests beside the rest": routed("/a/:b", "/a/:b/:c", "/a/*", "/a/:b/*"),
		"odd servers":           exporttest.Taking(text, action.Server("https://{a}.{a}.example/{", ""), action.Server("/{}}{{b}", "")),
		"a huge default":        exporttest.Taking(c.Field("v", c.Array(c.Decimal()).Default([]string{"1e400"}))),
		"a huge bound":          exporttest.Taking(c.Field("v", c.Decimal().Min("1e399").MultipleOf("1e-400")).In(c.Header)),
		"a huge length":         exporttest.Taking(c.Field("v", c.Array(c.String().Min(1<<40)).Min(3))),
		"a hard pattern":        exporttest.Taking(c.Field("v", c.String().Pattern(`^a$`).Min(2))),
		"unknown in a header":   exporttest.Taking(c.Field("v", c.Unknown()).In(c.Header)),
		"a list in a cookie":    exporttest.Taking(c.Field("v", c.Union(c.Boolean(), c.Array(c.Integer()))).In(c.Cookie)),
		"a payload of any kind": exporttest.Taking(c.Field("v", c.Union(c.Integer(), c.Record(c.Integer()))).In(c.Payload)),
	}
	for name, api := range tests {
		t.Run(name, func(t *testing.T) {
			if err := api.Check(); err != nil {
				t.Fatal(err)
			}
			for _, export := range []exporttest.Export{openapi.JSON, openapi.YAML, openapi.JSON30, openapi.YAML30} {
				export.Of(t, api)
			}
		})
	}
}

func TestServerVariables(t *testing.T) {
	api := action.NewAPI("Test", "1", action.Server("https://{stage}.example.com/{", ""))
	expect(t, part(t, openapi.JSON, api, "servers"), `[{"url":"https://{stage}.example.com/%7B","variables":{"stage":{"default":"stage"}}}]`)
}
