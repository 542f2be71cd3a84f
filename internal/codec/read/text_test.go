package read_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/form"
	"github.com/stipule-go/stipule/internal/testkit/codectest"
)

func TestScalarsInText(t *testing.T) {
	codectest.Of[int](t, c.Integer()).
		ReadsText("v=1+", 1).ReadsText("v=%091", 1).RefusesText("v=1&v=1", "field_duplicate /v").RefusesText("v", "field_missing /v").
		RefusesText("v[]=1", "type_invalid /v").RefusesText("v[a]=1", "type_invalid /v").RefusesText("v=null", "type_invalid /v")
	codectest.Of[bool](t, c.Boolean()).
		ReadsText("v", true).ReadsText("v=0&v=1", true).ReadsText("v=1&v=0", false).RefusesText("v=", "field_missing /v")
	codectest.Of[*string](t, c.String().Nullable()).ReadsText("v=", new("")).ReadsText("v=null", new("null"))
	codectest.Of[*string](t, c.Enum("a").Nullable()).ReadsText("v=", nil).ReadsText("v=null", nil).ReadsText("v=a", new("a"))
}

func TestObjectsInText(t *testing.T) {
	want := object{"max": int64(5)}
	codectest.Of[object](t, c.Object(c.Field("max", c.Integer()))).
		ReadsText("v[max]=5", want).ReadsText(`v=+{"max":5}`, want).RefusesText(`v={"max":"5"}`, "type_invalid /v/max").
		RefusesText(`v={"max":5`, "input_malformed /v").RefusesText(`v={}&v={}`, "field_duplicate /v").
		RefusesText("v=5", "type_invalid /v").RefusesText("v=5&v=6", "type_invalid /v").RefusesText("v=5&v[max]=5", "type_invalid /v").
		RefusesText("v[max]=5&v[_a]=1", "field_unknown /v/_a").ReadsText("v[max]=5&_csrf=1&_=2", want).RefusesText("v[max]=5&=1", "field_unknown /")
}

func TestUnknown(t *testing.T) {
	codectest.Of[any](t, c.Unknown()).
		Carries(`{"a":[1.50,"x",true,false,null,{},[]]}`, object{"a": []any{json.Number("1.50"), "x", true, false, nil, object{}, []any{}}}).
		Carries(`null`, nil).Carries(`1e999`, json.Number("1e999")).Reads(`{"a":1,"a":"last"}`, object{"a": "last"}).
		ReadsText("v=", "").ReadsText("v=null", "null").ReadsText("v[]=1", []any{"1"}).
		ReadsText("v[a]=1&v[a]=2&v[_b][c]=3", object{"a": []any{"1", "2"}, "_b": object{"c": "3"}}).
		RefusesText("v[a]=1&v[a][b]=2", "type_invalid /v")
	codectest.Of[any](t, c.Unknown().Nullable()).ReadsText("v=null", nil).ReadsText("v=", "")
	codectest.Of[json.RawMessage](t, c.Unknown()).
		Carries(`{"b": 1.50, "a":1,"a":2}`, json.RawMessage(`{"b": 1.50, "a":1,"a":2}`)).Carries(`null`, json.RawMessage(`null`)).
		ReadsText("v[a]=1", json.RawMessage(`{"a":"1"}`))
}

func TestUnknownUnderTagsHasFloats(t *testing.T) {
	type tagged struct {
		A any `json:"a"`
	}
	codectest.Of[tagged](t, c.FromTags[tagged]()).Reads(`{"a":[1.50]}`, tagged{[]any{1.5}}).Refuses(`{"a":[1e309]}`, "value_invalid /a")
}

func TestAFormAsAnUnknownPayloadLacksTheKeysOfFrameworks(t *testing.T) {
	block := input(t, c.Field("all", c.Unknown()).In(c.Payload))
	got, _ := codectest.Read[json.RawMessage](t, block, message(t, map[model.Place]string{model.Body: "_csrf=x&a=1"}))
	if string(got) != `{"a":"1"}` {
		t.Errorf("got %s", got)
	}
}

func TestFilesInPlaceOfText(t *testing.T) {
	point := c.Object(c.Field("x", c.Integer()))
	for _, tc := range []struct {
		typ             c.Type
		mediaType, data string
		want            any
		issues          string
	}{
		{point, "application/json", `{"x":1}`, object{"x": int64(1)}, ""},
		{point, "application/json", `[]`, nil, "type_invalid /v"},
		{point, "text/plain", `{"x":1}`, nil, "type_invalid /v"},
		{c.String(), "application/geo+json; charset=latin1", "\"\xe9\"", "é", ""},
		{c.String(), "application/json; charset=klingon", `"a"`, nil, "type_invalid /v"},
		{c.String(), "text/plain", `a`, nil, "type_invalid /v"},
		{c.Array(point), "application/json", `[{"x":1}]`, []any{object{"x": int64(1)}}, ""},
		{c.Array(point), "application/json", `{"x":1}`, []any{object{"x": int64(1)}}, ""},
		{c.Array(point).Nullable(), "application/json", `null`, nil, ""},
		{c.Binary(), "application/json", `"a"`, c.File{MediaType: "application/json", Data: []byte(`"a"`)}, ""},
		{c.Array(c.Binary()), "application/json", `[]`, []any{c.File{MediaType: "application/json", Data: []byte(`[]`)}}, ""},
		{c.Unknown(), "image/png", `a`, nil, "type_invalid /v"},
	} {
		var tree form.Tree
		root := tree.Root()
		tree.Under(root, []byte("v")).Append(form.Value{File: &form.File{ContentType: tc.mediaType, Data: []byte(tc.data)}})
		got, issues := codectest.Of[any](t, tc.typ).ReadNode(root)
		if codectest.Summary(issues) != tc.issues || issues == nil && !reflect.DeepEqual(got, tc.want) {
			t.Errorf("%s as %s: got %v and %v", tc.data, tc.mediaType, got, issues)
		}
	}
}

func TestAWrongTypeIsExplained(t *testing.T) {
	for _, tc := range []struct {
		typ                c.Type
		sent, actual, hint string // what is sent is JSON, or a query that starts with v
	}{
		{c.Integer(), `"5"`, "string", "without quotes"},
		{c.Integer(), `1.5`, "number", ""},
		{c.Integer(), `{}`, "object", ""},
		{c.String(), `5`, "number", ""},
		{c.Integer().Quoted(), `5`, "number", "in quotes"},
		{c.Integer().Quoted(), `true`, "boolean", ""},
		{c.DateTime(), `"2024-01-01T10:00:00"`, "string", "offset is missing"},
		{c.Number(), "v=3,14", "string", "point before decimals"},
		{c.Integer(), "v[]=1", "array", "without brackets"},
		{c.Integer(), "v[a]=1", "object", "without brackets"},
		{c.Binary(), "v=a.png", "string", "multipart/form-data"},
		{c.Object(), "v=1&v=2", "array", "keys in brackets"},
		{c.Array(c.String()), "v[a]=1", "object", "Number the items"},
		{c.Array(c.String()), "v=1&v[0]=1", "object", "all the items or none"},
	} {
		pair := codectest.Of[any](t, tc.typ)
		_, issues := pair.Read(tc.sent)
		if tc.sent[0] == 'v' {
			_, issues = pair.ReadNode(codectest.Form(t, tc.sent))
		}
		meta := issues[0].Meta
		hintFits := strings.Contains(meta.Hint, tc.hint) && (meta.Hint == "") == (tc.hint == "")
		if meta.Expected != codectest.Type(t, tc.typ).Kind.String() || meta.Actual != tc.actual || !hintFits {
			t.Errorf("%s: got %+v", tc.sent, meta)
		}
	}
}
