package openapi_test

import (
	"cmp"
	"encoding/json"
	"testing"

	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/openapi"
)

func TestSpellings(t *testing.T) {
	const (
		name   = `{"$ref":"#/components/schemas/Name"}`
		sms    = `"#/components/schemas/ThingsSendBodyVSms"`
		null30 = `{"type":"string","nullable":true,"enum":[null]}`
	)
	tests := []struct {
		name     string
		t        c.Type
		v31, v30 string // the latter if it differs
	}{
		{"string", c.String(), `{"type":"string"}`, ""},
		{"integer", c.Integer(), `{"type":"integer"}`, ""},
		{"number", c.Number(), `{"type":"number","format":"double"}`, ""},
		{"decimal", c.Decimal(), `{"type":"number"}`, ""},
		{"boolean", c.Boolean(), `{"type":"boolean"}`, ""},
		{"date", c.Date(), `{"type":"string","format":"date"}`, ""},
		{"datetime", c.DateTime(), `{"type":"string","format":"date-time"}`, ""},
		{"time", c.Time(), `{"type":"string","pattern":"^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d+)?)?$"}`, ""},
		{"uuid", c.UUID(), `{"type":"string","format":"uuid"}`, ""},
		{"binary", c.Binary().Max(4), `{"type":"string","format":"byte","maxLength":8}`, ""},
		{"literal", c.Literal("text"), `{"type":"string","const":"text"}`, `{"type":"string","enum":["text"]}`},
		{"whole literal", c.Literal(2), `{"type":"integer","const":2}`, `{"type":"integer","enum":[2]}`},
		{"unknown", c.Unknown(), `{}`, ""},
		{"enum", c.Enum("a", "b"), `{"type":"string","enum":["a","b"]}`, ""},
		{
			"object", c.Object(c.Field("a", c.String()), c.Optional("b", c.String())),
			`{"type":"object","properties":{"a":{"type":"string"},"b":{"type":"string"}},"required":["a"],"additionalProperties":false}`, "",
		},
		{"open object", c.Object().IgnoreUnknown().Description("Any."), `{"type":"object","description":"Any.","properties":{}}`, ""},
		{"array", c.Array(c.Boolean()).Min(1).Unique(), `{"type":"array","items":{"type":"boolean"},"minItems":1,"uniqueItems":true}`, ""},
		{"record", c.Record(c.Integer()), `{"type":"object","additionalProperties":{"type":"integer"}}`, ""},
		{"plain union", c.Union(c.String(), c.Integer()), `{"anyOf":[{"type":"string"},{"type":"integer"}]}`, ""},
		{
			"discriminated union", c.Discriminated("type", c.Variant("sms", c.Object())),
			`{"oneOf":[{"$ref":` + sms + `}],"discriminator":{"propertyName":"type","mapping":{"sms":` + sms + `}}}`, "",
		},
		{"nullable", c.String().Nullable(), `{"type":["string","null"]}`, `{"type":"string","nullable":true}`},
		{"nullable enum", c.Enum("a").Nullable(), `{"type":["string","null"],"enum":["a",null]}`, `{"type":"string","enum":["a",null],"nullable":true}`},
		{"nullable reference", c.Ref("name").Nullable(), `{"anyOf":[` + name + `,{"type":"null"}]}`, `{"anyOf":[` + name + `,` + null30 + `]}`},
		{
			"nullable union", c.Union(c.String(), c.Integer()).Nullable(),
			`{"anyOf":[{"type":"string"},{"type":"integer"},{"type":"null"}]}`, `{"anyOf":[{"type":"string"},{"type":"integer"},` + null30 + `]}`,
		},
		{"beside a reference", c.Ref("name").Deprecated(), `{"$ref":"#/components/schemas/Name","deprecated":true}`, `{"allOf":[` + name + `],"deprecated":true}`},
		{"lengths", c.String().Min(1).Max(9), `{"type":"string","minLength":1,"maxLength":9}`, ""},
		{
			"bounds", c.Integer().Min(0).ExclusiveMax(9),
			`{"type":"integer","minimum":0,"exclusiveMaximum":9}`, `{"type":"integer","minimum":0,"maximum":9,"exclusiveMaximum":true}`,
		},
		{"enforced float", c.Number().Min(0).EnforceFormat("float"), `{"type":"number","format":"float","minimum":0,"maximum":3.4028234663852886e38}`, ""},
		{"quoted", c.Integer().Quoted(), `{"type":"string","pattern":"^(0|-?[1-9][0-9]*)$"}`, ""},
		{"format hint", c.String().Format("url"), `{"type":"string","format":"uri"}`, ""},
		{"default beyond a double", c.Decimal().Default("1e400"), `{"type":"number"}`, ""},
		{"example beyond a double", c.Unknown().Example(json.RawMessage(`{"a":[-1e400]}`)), `{}`, ""},
		{"one of", c.OneOf(c.String(), c.Integer()), `{"oneOf":[{"type":"string"},{"type":"integer"}]}`, ""},
		{
			"one of two that take null", c.OneOf(c.Unknown(), c.Unknown()),
			`{"anyOf":[{"oneOf":[{},{}]},{"type":"null"}]}`, `{"anyOf":[{"oneOf":[{},{}]},` + null30 + `]}`,
		},
		{
			"other keys, counted", c.Object(c.Optional("a", c.String())).OtherKeys(c.Integer()).MinKeys(1).MaxKeys(2),
			`{"type":"object","properties":{"a":{"type":"string"}},"additionalProperties":{"type":"integer"},"minProperties":1,"maxProperties":2}`, "",
		},
		{
			"read-only and write-only", c.Object(c.Field("id", c.Integer()).ReadOnly(), c.Field("key", c.Ref("name")).WriteOnly()).IgnoreUnknown(),
			`{"type":"object","properties":{"id":{"readOnly":true},"key":{"$ref":"#/components/schemas/Name","writeOnly":true}},"required":["key"]}`,
			`{"type":"object","properties":{"id":{"readOnly":true},"key":{"allOf":[` + name + `],"writeOnly":true}},"required":["key"]}`,
		},
		{"example", c.Boolean().Example(true), `{"type":"boolean","examples":[true]}`, `{"type":"boolean","example":true}`},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := exporttest.Taking(c.Field("v", test.t), c.Define("name", c.String()))
			keys := []string{"components", "schemas", "ThingsSendBody", "properties", "v"}
			expect(t, part(t, openapi.JSON, api, keys...), test.v31)
			expect(t, part(t, openapi.JSON30, api, keys...), cmp.Or(test.v30, test.v31))
		})
	}
}
