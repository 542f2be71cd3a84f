package typescript_test

import (
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/typescript"
)

// These tests look at a client's text. Those in interop compile and run it.

func TestWhatAClientKnowsOfAQueryValue(t *testing.T) {
	tests := []struct {
		name string
		t    c.Type
		want string
	}{
		{"integer", c.Integer(), "{}"},
		{"nullable", c.Date().Nullable(), "{ nullable: true }"},
		{"text has no null", c.String().Nullable(), "{ text: true }"},
		{"list", c.Array(c.String()).SeparatedBy("|"), "{ items: { text: true }, separator: '|' }"},
		{"list of objects", c.Array(c.Object()), "{ json: 'array' }"},
		{"flat object", c.Object(c.Field("a", c.Integer())).OtherKeys(c.String()), "{ json: 'object', fields: { a: {} }, others: { text: true } }"},
		{"nested object", c.Record(c.Object()), "{ json: 'object' }"},
		{"text before a number", c.Union(c.String(), c.Integer()), "{ text: true, misread: { number: [/^/] } }"},
		{"a date before a number", c.Union(c.Date(), c.Integer()), `{}`},
		{"an enum before a number", c.Union(c.Enum("1.0", "all"), c.Number()), `{ misread: { number: [new RegExp('^(1\\.0|all)$', 'u')] } }`},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			expect(t, typescript.Client, exporttest.Taking(c.Field("v", test.t).In(c.Query)), " v: "+test.want)
		})
	}
}

func TestAClientLeavesTheAPIsTypesTheirNames(t *testing.T) {
	api := exporttest.Taking(c.Field("v", c.Binary()).In(c.Payload),
		c.Define("client_options", c.String()), c.Define("things_send_result", c.String()), c.Define("blob", c.String()).As("Blob"))
	for _, want := range []string{
		"export type ClientOptions = string;", "export interface ClientOptions2 {", "createClient(options: ClientOptions2)",
		"call<ThingsSendResult2>", "ThingsSendBody = globalThis.Blob | Uint8Array;", "instanceof globalThis.Blob",
	} {
		expect(t, typescript.Client, api, want)
	}
}

func TestTheKeysOfAClient(t *testing.T) {
	api := action.NewAPI("Test", "1")
	api.Route(http.MethodGet, "/a", action.New(c.New("pet_shop"), "show_all"))
	api.Route(http.MethodGet, "/b", action.Define("pet shop"))
	api.Route(http.MethodGet, "/c", action.Define("then", action.Summary("Ends */ early")))
	for _, want := range []string{"petShop: { /** GET /a */ showAll: (", "petShop2: (", `/** GET /c: Ends *\/ early */ then2: (`} {
		expect(t, typescript.Client, api, want)
	}
}

func TestAClientTakesNoNullForTextInAQuery(t *testing.T) {
	api := exporttest.Taking(c.Object(
		c.Field("a", c.String().Nullable()).In(c.Query), c.Field("b", c.Ref("name")).In(c.Query), c.Field("c", c.Integer().Nullable()).In(c.Query),
	), c.Define("name", c.String().Nullable()))
	expect(t, typescript.Client, api, "ThingsSendQuery { a: string; b: NonNullable<Name>; c: number | null; }")
}
