package typescript_test

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/testkit/exporttest"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/typescript"
)

func TestExports(t *testing.T) {
	exporttest.Run(t, map[string]exporttest.Export{
		"types.ts":       typescript.Types,
		"zod.ts":         typescript.Zod,
		"zod-exact.ts":   typescript.ExactZod,
		"client.ts":      apiPartOfClient,
		"transport.json": typescript.Transport,
	})
}

// apiPartOfClient leaves out the runtime, which is the same for every API.
func apiPartOfClient(api *action.API) ([]byte, error) {
	module, err := typescript.Client(api)
	own, _, _ := bytes.Cut(module, []byte("\n// The client's own types."))
	return own, err
}

func TestExportsOfFormat2(t *testing.T) {
	exporttest.MatchesGolden(t, apiPartOfClient, testapi.Advanced(), "advanced-client.ts")
	exporttest.MatchesGolden(t, typescript.Types, testapi.Advanced(), "advanced-types.ts")
	exporttest.MatchesGolden(t, typescript.ExactZod, testapi.Advanced(), "advanced-zod-exact.ts")
}

var lineBreak = regexp.MustCompile(`\n *`)

// expect looks for text in a module, taking each line break for a space.
func expect(t *testing.T, export exporttest.Export, api *action.API, want string) {
	t.Helper()
	if module := export.Of(t, api); !strings.Contains(lineBreak.ReplaceAllString(string(module), " "), want) {
		t.Errorf("want %s in:\n%s", want, module)
	}
}

func TestSpellings(t *testing.T) {
	tests := []struct {
		name              string
		t                 c.Type
		types, zod, exact string // the last if it differs
	}{
		{"string", c.String(), "string", "z.string()", ""},
		{"integer", c.Integer(), "number", "z.number().int()", ""},
		{"number", c.Number(), "number", "z.number()", ""},
		{"decimal", c.Decimal(), "number", "z.number()", ""},
		{"boolean", c.Boolean(), "boolean", "z.boolean()", ""},
		{"date", c.Date(), "string", "z.iso.date()", ""},
		{"datetime", c.DateTime(), "string", "z.iso.datetime()", "z.string().regex(datetimePattern)"},
		{"time", c.Time(), "string", "z.iso.time()", ""},
		{"uuid", c.UUID(), "string", "z.uuid()", "z.guid()"},
		{"binary", c.Binary(), "string", "z.string()", "z.string().regex(base64Pattern)"},
		{"literal", c.Literal("text"), "'text'", "z.literal('text')", ""},
		{"unknown", c.Array(c.Unknown()), "unknown[]", "z.array(z.unknown())", ""},
		{"enum", c.Enum("a", "b"), "'a' | 'b'", "z.enum(['a', 'b'])", ""},
		{"object", c.Object(c.Field("a", c.String())), "{ a: string; }", "z.object({ a: z.string(), })", "z.strictObject({ a: z.string(), })"},
		{"array", c.Array(c.String()), "string[]", "z.array(z.string())", ""},
		{"array of a union", c.Array(c.Union(c.String(), c.Boolean())), "(string | boolean)[]", "z.array(z.union([z.string(), z.boolean()]))", ""},
		{"record", c.Record(c.Boolean()), "Record<string, boolean>", "z.record(z.string(), z.boolean())", ""},
		{
			"discriminated union", c.Discriminated("type", c.Variant("sms", c.Object().IgnoreUnknown()), c.Variant("fax", c.Object().IgnoreUnknown())),
			"| { type: 'sms'; } | { type: 'fax'; }",
			"z.discriminatedUnion('type', [ z.object({ type: z.literal('sms'), }), z.object({ type: z.literal('fax'), }), ])", "",
		},
		{
			"optional and nullable", c.Object(c.Optional("notes", c.String().Nullable())).IgnoreUnknown(),
			"{ notes?: string | null; }", "z.object({ notes: z.string().nullable().optional(), })", "",
		},
		{
			"bounds", c.Object(c.Optional("n", c.Integer().Min(0))).IgnoreUnknown(),
			"{ n?: number; }", "z.object({ n: z.number().int().min(0).optional(), })", "",
		},
		{"step", c.Decimal().MultipleOf("0.01"), "number", "z.number().multipleOf(0.01)", "z.number().check(multipleOf('0.01'))"},
		{"int32 hint", c.Integer().Format("int32"), "number", "z.number().int().min(-2147483648).max(2147483647)", "z.number().int()"},
		{"HTTP date", c.HTTPDate(), "string", "z.string().regex(httpDatePattern)", ""},
		{"one of", c.OneOf(c.String(), c.Boolean()), "string | boolean", "z.union([z.string(), z.boolean()])", "z.xor([z.string(), z.boolean()])"},
		{
			"other keys", c.Object(c.Optional("a", c.String())).OtherKeys(c.Boolean()), "{ a?: string; [key: string]: boolean | string | undefined; }",
			"z.object({ a: z.string().optional(), }).catchall<z.ZodType<boolean | string | undefined>>(z.boolean())", "",
		},
		{
			"counted keys", c.Object().OtherKeys(c.Boolean()).MaxKeys(2), "Record<string, boolean>",
			"z.unknown().check(keyCount(0, 2)).pipe(z.record(z.string(), z.boolean()))", "",
		},
		{
			"read-only", c.Object(c.Field("id", c.String()).ReadOnly(), c.Field("a", c.String())), "{ a: string; }",
			"z.object({ a: z.string(), })", "z.preprocess(without(['id']), z.strictObject({ a: z.string(), }))",
		},
		{"lengths", c.String().Min(1).Max(9), "string", "z.string().min(1).max(9)", "z.string().check(codePoints(1, 9))"},
		{"pattern", c.String().Pattern("a/\\/\n"), "string", `z.string().regex(/a\/\/\u000a/u)`, ""},
		{"email hint", c.String().Format("email"), "string", "z.email()", "z.string()"},
		{"uuid hint", c.String().Format("uuid"), "string", "z.uuid()", "z.string()"},
		{"url hint", c.String().Format("url"), "string", "z.url()", "z.string()"},
		{"enforced format", c.String().EnforceFormat("ipv4"), "string", "z.ipv4()", "z.string().regex(ipv4Pattern)"},
		{
			"unique", c.Array(c.UUID()).Unique(), "string[]",
			"z.array(z.uuid()).check(unique())", "z.array(z.guid()).check(uniqueBy((id) => id.toLowerCase()))",
		},
		{
			"a key that every object inherits", c.Object(c.Optional("constructor", c.String())).IgnoreUnknown(),
			"{ constructor?: string; }", "z.object({ constructor: z.preprocess(withoutMethod, z.string().optional()), })", "",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := exporttest.Taking(c.Field("v", test.t))
			expect(t, typescript.Types, api, "ThingsSendBody { v: "+test.types+"; }")
			expect(t, typescript.Zod, api, "ThingsSendBodySchema = z.object({ v: "+test.zod+", });")
			expect(t, typescript.ExactZod, api, "ThingsSendBodySchema = z.strictObject({ v: "+cmp.Or(test.exact, test.zod)+", });")
		})
	}
}

func TestTransport(t *testing.T) {
	user := c.Object(c.Field("user_name", c.String()), c.Optional("email_address", c.String()))
	api := exporttest.Taking(c.Extend(user), action.KeyFormat(action.CamelCase))
	document, err := jsontree.Parse(exporttest.Export(typescript.Transport).Of(t, api))
	if err != nil {
		t.Fatal(err)
	}
	const want = `{"type":"object","properties":{"userName":{"type":"string","optional":false},"emailAddress":{"type":"string","optional":true}}}`
	if got := document.Get("actions").Get("ThingsSend").Get("body"); got == nil || got.String() != want {
		t.Errorf("\n got %v\nwant %s", got, want)
	}
}
