package gosource

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func TestSpellings(t *testing.T) {
	f, x := &file{imports: map[string]bool{}}, func(count int) string { return strings.Repeat("x", count) }
	for i, tc := range [][2]string{
		{quote("a"), `"a"`},
		{quote("a\"\n"), "`a\"\n`"},
		{quote("\"`"), "\"\\\"`\""},
		{quote("\"\r"), `"\"\r"`},
		{quote("\"\xff"), `"\"\xff"`},
		{unexported("IDsToKeep"), "idsToKeep"},
		{unexported("IDUsers"), "idUsers"},
		{unexported("AB"), "ab"},
		{goWords("e\u0301_ids_a1"), "EIDsA1"},
		{comment(x(95) + " y"), "// " + x(95) + " y\n"},
		{comment(x(96) + " y"), "// " + x(96) + "\n// y\n"},
		{documentation("a", true), "// a\n//\n// Deprecated: the API marks it so.\n"},
		{documentation("", true), "// Deprecated: the API marks it so.\n"},
		{call("f", x(99)), "f(" + x(99) + ")"},
		{call("f", x(71), "y"), "f(" + x(71) + ", y)"},
		{call("f", x(72), "y"), "f(\n" + x(72) + ",\ny,\n)"},
		{call("f", "x\n", "y"), "f(\nx\n,\ny,\n)"},
		{jsonTag("-", ""), "`json:\"-,\"`"},
		{literal(jsontree.Number("9223372036854775807")), "9223372036854775807"},
		{literal(jsontree.Number("9223372036854775808")), "9223372036854775808.0"},
		{literal(jsontree.Number("1e3")), "1e3"},
		{f.value(jsontree.Null()), "nil"},
		{f.value(jsontree.Bool(true)), "true"},
		{f.value(jsontree.Number("1.5")), "1.5"},
		{f.value(jsontree.Number("1.50")), `json.RawMessage("1.50")`},
		{f.value(jsontree.Number("-0")), `json.RawMessage("-0")`},
		{f.value(jsontree.Number("2147483647")), "2147483647"},
		{f.value(jsontree.Number("2147483648")), `json.RawMessage("2147483648")`},
		{muxPattern(model.ParseRoute("GET", "/a/")), `"GET /a/{$}"`},
		{muxPattern(model.ParseRoute("GET", "/:a/*")), `"GET /{a}/{rest...}"`},
	} {
		if tc[0] != tc[1] {
			t.Errorf("case %d: got %q, want %q", i, tc[0], tc[1])
		}
	}
}

func TestWhatADocumentBecomes(t *testing.T) {
	named := func(keys string) string { return `"types":{"t":{` + keys + `}}` }
	const refused = "it was derived from a struct's tags"
	for keys, want := range map[string]string{
		`"time_precision":"1ms"`:                                                  "action.TimePrecision(time.Millisecond)",
		`"invalid_status":422`:                                                    "action.InvalidStatus(422)",
		`"unknown_query":"ignore"`:                                                "action.IgnoreUnknownQuery()",
		`"media_types":["application/json"]`:                                      `action.DefaultMediaTypes("application/json")`,
		`"unknown":"ignore","unknown_query":"reject"`:                             "no builder refuses undeclared keys in queries alone",
		named(`"type":"string","optional":true`):                                  "a named type is optional",
		named(`"type":"boolean","quoted":true`):                                   refused,
		named(`"type":"integer","quotes_optional":true`):                          refused,
		named(`"type":"integer","max":1.5`):                                       "cannot take the bound 1.5",
		named(`"type":"string","max":1e30`):                                       "cannot take the bound 1e30",
		named(`"type":"literal","value":true`):                                    "type T = bool",
		named(`"type":"literal","value":1.5`):                                     "type T = float64",
		named(`"type":"integer","enum":[-1,1]`):                                   "TMinus1 T = -1",
		named(`"type":"record","max":1,"of":{"type":"date"}`):                     "c.Object().OtherKeys(c.Date()).MaxKeys(1)",
		named(`"type":"record","key_pattern":"a","of":{"type":"date"}`):           `c.Object().OtherKeys(c.Date()).KeyPattern("a")`,
		named(`"type":"array","comma":true,"separator":"|","of":{"type":"date"}`): `c.Array(c.Date()).SeparatedBy("|")`,
		named(`"type":"object","unknown":"reject","shape":{}`):                    "c.Object().RejectUnknown()",
		`"contracts":{"c":{"actions":{"a":{"method":"GET","path":"/","input":{"unknown_query":"reject"}}}}}`: "in one query alone",
	} {
		api, err := action.ReadDocument([]byte(`{"stipule":2,` + keys + `}`))
		if err != nil {
			t.Fatal(err)
		}
		source, err := Write(api, Options{})
		if got := fmt.Sprint(string(source), err); !strings.Contains(got, want) {
			t.Errorf("%s: want %s in\n%s", keys, want, got)
		}
	}
}
