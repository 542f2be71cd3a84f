package openapi_test

import (
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/openapi"
)

func TestEachBodyHasAnExampleThatKeepsTheRules(t *testing.T) {
	for seed := range uint64(60) {
		api := testapi.Random(seed)
		resolved, err := registry.Model(api)
		if err != nil {
			t.Fatal(err)
		}
		example := part(t, openapi.JSON, api, "paths", "/values", "post", "requestBody", "content", model.JSON, "example")
		if example == nil {
			t.Fatalf("seed %d: there is no example", seed)
		}
		if issues := new(codec.SampleReader).Issues(resolved.Actions[0].Input.Body, example.Compact(), model.Input); len(issues) > 0 {
			t.Errorf("seed %d: the example %s has the issues %v", seed, example, issues)
		}
	}
}

func TestExamplesPreferWhatIsDeclared(t *testing.T) {
	api := exporttest.Taking(c.Object(
		c.Field("own", c.Integer().Default(2).Example(3)),
		c.Field("named", c.Ref("code")),
		c.Field("fallback", c.Integer().Default(4)),
		c.Field("items", c.Array(c.Object(c.Field("code", c.Ref("code")), c.Optional("deep", c.String())))),
		c.Field("id", c.Integer()).ReadOnly(),
		c.Optional("old", c.String().Deprecated()),
	), c.Define("code", c.String().Example("A1")))
	for _, media := range part(t, openapi.JSON, api, "paths", "/things", "post", "requestBody", "content").Members {
		expect(t, media.Value.Get("example"), `{"own":3,"named":"A1","fallback":4,"items":[{"code":"A1"}]}`)
	}
}

func TestWhichParametersHaveExamples(t *testing.T) {
	five := c.Integer().Min(5).Max(5)
	tests := []struct {
		name  string
		field c.Member
		want  string
	}{
		{"required", c.Field("v", five), "5"},
		{"optional", c.Optional("v", five), ""},
		{"with a default", c.Field("v", five.Default(5)), ""},
		{"with an example", c.Optional("v", five.Example(5)), "5"},
		{"an optional object", c.Optional("v", c.Object(c.Optional("a", five))), "{}"},
		{"a required object", c.Field("v", c.Object(c.Optional("a", five))), `{"a":5}`},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := action.NewAPI("Test", "1")
			api.Route(http.MethodGet, "/a", action.Define("a", action.Input(test.field)))
			got := ""
			if example := part(t, openapi.JSON, api, "paths", "/a", "get", "parameters").Items[0].Get("example"); example != nil {
				got = example.String()
			}
			if got != test.want {
				t.Errorf("got the example %q, want %q", got, test.want)
			}
		})
	}
}

func TestWhatIsTooLargeHasNoExample(t *testing.T) {
	large := c.Array(c.String().Min(100)).Min(100)
	keys := []string{"paths", "/things", "post", "requestBody", "content", model.JSON, "example"}
	if example := part(t, openapi.JSON, exporttest.Taking(c.Field("v", large)), keys...); example != nil {
		t.Errorf("got an example of %d bytes", len(example.String()))
	}
	api := exporttest.Taking(c.Object(c.Optional("v", large), c.Field("list", c.Array(large))))
	expect(t, part(t, openapi.JSON, api, keys...), `{"list":[]}`)
}
