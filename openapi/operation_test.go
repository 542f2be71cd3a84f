package openapi_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/openapi"
)

func TestQueryStyles(t *testing.T) {
	tests := []struct {
		name string
		t    c.Type
		want string
	}{
		{"scalar", c.String(), `{}`},
		{"array", c.Array(c.Integer()), `{"style":"form","explode":true}`},
		{"comma array", c.Array(c.Integer()).Comma(), `{"style":"form","explode":false}`},
		{"object", c.Object(c.Field("a", c.String())), `{"style":"deepObject","explode":true}`},
		{"record", c.Record(c.String()), `{"style":"deepObject","explode":true}`},
		{"pipes", c.Array(c.Integer()).SeparatedBy("|"), `{"style":"pipeDelimited","explode":false}`},
		{"spaces", c.Array(c.Integer()).SeparatedBy(" "), `{"style":"spaceDelimited","explode":false}`},
		{"scalar or object", c.Union(c.Integer(), c.Object(c.Field("gte", c.Integer()))), `{"style":"deepObject","explode":true}`},
		{
			"nested record", c.Record(c.Array(c.Boolean())),
			`{"content":{"application/json":{"schema":{"type":"object","additionalProperties":{"type":"array","items":{"type":"boolean"}}},"example":{}}}}`,
		},
		{
			"array of arrays", c.Array(c.Array(c.Boolean())),
			`{"content":{"application/json":{"schema":{"type":"array","items":{"type":"array","items":{"type":"boolean"}}}}}}`,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := exporttest.Taking(c.Optional("v", test.t).In(c.Query))
			parameter := part(t, openapi.JSON, api, "paths", "/things", "post", "parameters").Items[0]
			expect(t, parameter.With("name", nil).With("in", nil).With("schema", nil).With("example", nil), test.want)
		})
	}
}

func TestBinaryIsAFileInMultipart(t *testing.T) {
	api := exporttest.Taking(c.Field("photo", c.Binary()))
	schema := part(t, openapi.JSON, api, "paths", "/things", "post", "requestBody", "content", "multipart/form-data", "schema")
	expect(t, schema.Get("properties"), `{"photo":{"type":"string","format":"binary"}}`)
}

func TestErrorAnswers(t *testing.T) {
	type fault struct{ Message string }
	build := func(_ *http.Request, problem *errors.Problem) fault { return fault{problem.Title} }
	message := c.Object(c.Field("message", c.String()))
	tests := []struct {
		name              string
		options           []action.APIOption
		statuses          []string
		mediaType, schema string
		property          string
	}{
		{"standard", nil, []string{"400", "413", "415"}, "application/problem+json", "Problem", "issues"},
		{"own status", []action.APIOption{action.InvalidStatus(422)}, []string{"413", "415", "422"}, "application/problem+json", "Problem", "issues"},
		{
			"own body", []action.APIOption{action.ErrorBody("application/json", message, build)},
			[]string{"400", "413", "415"}, "application/json", "ErrorBody", "message",
		},
		{
			"own named body", []action.APIOption{c.Define("fault", message), action.ErrorBody("application/vnd.fault+json", c.Ref("fault"), build)},
			[]string{"400", "413", "415"}, "application/vnd.fault+json", "Fault", "message",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			document := part(t, openapi.JSON, exporttest.Taking(c.Field("v", c.String()), test.options...))
			var statuses []string
			for _, response := range document.Get("paths").Get("/things").Get("post").Get("responses").With("204", nil).Members {
				statuses = append(statuses, response.Key)
				expect(t, response.Value.Get("content"), `{"`+test.mediaType+`":{"schema":{"$ref":"#/components/schemas/`+test.schema+`"}}}`)
			}
			if !slices.Equal(statuses, test.statuses) {
				t.Errorf("got the statuses %v, want %v", statuses, test.statuses)
			}
			schemas := document.Get("components").Get("schemas")
			if schemas.Get(test.schema).Get("properties").Get(test.property) == nil || test.schema != "Problem" && schemas.Get("Problem") != nil {
				t.Errorf("got the schemas %s", schemas)
			}
		})
	}
}
