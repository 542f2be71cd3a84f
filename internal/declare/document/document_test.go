package document

import (
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// These wrap some keys in the rest of a document.
func inType(keys string) string   { return `"types":{"t":{` + keys + `}}` }
func inAction(keys string) string { return `"contracts":{"c":{"actions":{"a":{` + keys + `}}}}` }
func inOutput(keys string) string { return inAction(`"output":{` + keys + `}`) }
func inScheme(keys string) string { return `"security_schemes":{"s":{` + keys + `}}` }

func read(t *testing.T, keys string) (*decl.API, []string) {
	t.Helper()
	var mistakes decl.Mistakes
	api, err := Read([]byte(`{"stipule":2,`+keys+`}`), &mistakes)
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return api, mistakes.Lines()
}

func TestADocumentReadsBackInTheOldestFormatThatHoldsIt(t *testing.T) {
	for version, documents := range map[string][]string{
		"1": {
			`"info":{"title":"T","version":"1","description":"D"},"servers":[{"url":"/","description":"D"}],"key_format":"camel","unknown":"ignore"`,
			`"limits":{"body":1,"multipart":2,"keys":3,"depth":4,"issues":5},"errors":{"e":{"status":409,"detail":"D"}},"invalid_status":422`,
			`"error_body":{"media_type":"application/json","type":{"type":"string"}},"contracts":{"empty":{}}`,
			inScheme(`"type":"api_key","in":"header","name":"X-Key"`),
			inAction(`"method":"GET","path":"/a\\:b","summary":"S","deprecated":true,"tags":["t"],"security":["s"],"input":{},"raises":["e"]`),
			inOutput(`"status":200,"media_types":["a/b"],"unknown":"reject","shape":{}`),
			inType(`"type":"decimal","default":1.50,"min":0.10,"max":1e21,"multiple_of":0.1,"quoted":true`),
			inType(`"type":"string","tag":"","enum":[],"example":null`),
			inType(`"type":"array","min":0,"unique":true,"comma":true,"of":{"type":"integer","quoted":true}`),
			inType(`"type":"record","of":{"type":"reference","to":"t"}`),
		},
		"2": {
			`"unknown_query":"ignore"`, `"media_types":["application/json"]`, `"time_precision":"1ms"`, `"only_declared_errors":true`,
			`"errors":{"e":{"fields":{}}}`, `"contracts":{"":{"actions":{"a":{}}}}`,
			inScheme(`"description":"D"`), inScheme(`"type":"openid_connect","url":"/d"`),
			inScheme(`"type":"oauth2","flows":{"implicit":{"authorization_url":"/a","token_url":"/t","refresh_url":"/r","scopes":{"read":""}}}`),
			inAction(`"path":"/:a\\.json"`), inAction(`"operation_id":"o"`), inAction(`"answers":{"made":{"status":201}}`),
			inAction(`"security":[{}]`), inAction(`"security":[{"s":["read"]}]`), inAction(`"security":[{"s":[],"k":[]}]`),
			inOutput(`"status_range":"2XX"`), inOutput(`"description":"D"`), inOutput(`"other_media_types":["a/b"]`),
			inOutput(`"stream":"lines"`), inOutput(`"file":true`), inOutput(`"unknown_query":"ignore"`),
			inType(`"type":"http_date"`), inType(`"type":"number","quoted":true`), inType(`"type":"boolean","quoted":true`),
			inType(`"type":"string","form_as":"f"`), inType(`"type":"string","export_as":"E"`), inType(`"type":"string","read_only":true`),
			inType(`"type":"string","write_only":true`), inType(`"type":"string","zero_if_none":true`), inType(`"type":"integer","quotes_optional":true`),
			inType(`"type":"object","min":1`), inType(`"type":"record","max":1`), inType(`"type":"record","key_pattern":"a"`),
			inType(`"type":"object","of":{"type":"string"}`), inType(`"type":"array","separator":"|"`), inType(`"type":"union","exclusive":true`),
		},
	} {
		for _, keys := range documents {
			api, mistakes := read(t, keys)
			written, _ := jsontree.Parse(Write(api))
			if want := `{"stipule":` + version + `,` + keys + `}`; written.String() != want || mistakes != nil {
				t.Errorf("got %s and %q\nwant %s", written, mistakes, want)
			}
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	for keys, want := range map[string]string{
		inType(`"nullable":false,"type":"float"`): inType(`"type":"number"`),
		inAction(`"security":[{"s":[]}]`):         inAction(`"security":["s"]`),
		`"invalid_status":4.22e2,"servers":[]`:    `"invalid_status":422`,
	} {
		api, _ := read(t, keys)
		if written, _ := jsontree.Parse(Write(api)); written.String() != `{"stipule":1,`+want+`}` {
			t.Errorf("%s is written as %s", keys, written)
		}
	}
}

func TestMistakes(t *testing.T) {
	const aboveZero = `API: "invalid_status" must be a whole number above zero`
	for keys, want := range map[string]string{
		`"infos":{}`:                            `API: unknown key "infos"; did you mean "info"?`,
		`"else":1`:                              `API: unknown key "else"; remove it`,
		`"info":{},"info":{}`:                   `API: the key "info" stands twice; remove one`,
		`"info":[]`:                             `API: "info" must be a JSON object, not array`,
		`"servers":{}`:                          `API: "servers" must be a JSON array, not object`,
		`"media_types":[1]`:                     `API: each item of "media_types" must be a JSON string, not number`,
		`"types":[]`:                            `API: "types" must be a JSON object, not array`,
		`"types":{"t":"string"}`:                `type "t": the type must be a JSON object, not string`,
		`"invalid_status":"400"`:                `API: "invalid_status" must be a JSON number, not string`,
		`"invalid_status":0`:                    aboveZero,
		`"invalid_status":1.5`:                  aboveZero,
		`"invalid_status":18446744073709551617`: aboveZero,
		inType(``):                              `type "t": the key "type" is missing`,
		inType(`"type":1`):                      `type "t": "type" must be a JSON string, not number`,
		inType(`"type":"number","min":"1"`):     `type "t": "min" must be a JSON number, not string`,
		inType(`"type":"strnig"`):               `type "t": there is no type "strnig"; did you mean "string"?`,
		inType(`"type":"uuid","unique":1`):      `type "t": "unique" must be a JSON boolean, not number`,
		inType(`"type":"uuid","min":1e401`):     `type "t": "min" has over 400 characters, or an exponent beyond ±400`,
		inOutput(`"file":null`):                 `contract "c", action "a", output: "file" must be a JSON boolean, not null`,
	} {
		if _, mistakes := read(t, keys); !slices.Equal(mistakes, []string{want}) {
			t.Errorf("%s: got %q, want %q", keys, mistakes, want)
		}
	}
}

func TestWhatIsNoDocument(t *testing.T) {
	for text, want := range map[string]string{
		"\xef\xbb\xbf" + `{"stipule":1}`: "",
		`{"stipule":2.0,"openapi":""}`:   "",
		`{"stipule":1,}`:                 "is not JSON: line 1, column 14",
		`{"openapi":"3.1.0"}`:            "openapi.Read",
		`{"swagger":"2.0"}`:              "openapi.Read",
		`[]`:                             "no contract document",
		`{"stipule":"1"}`:                "no contract document",
		`{"stipule":0}`:                  "format version 0",
		`{"stipule":3}`:                  "format version 3, and this release reads versions up to 2",
	} {
		_, err := Read([]byte(text), &decl.Mistakes{})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestKeyLister(t *testing.T) {
	keysOf := KeyLister()
	for keys, want := range map[string]string{
		`"type":"union","variants":[{"type":"string"}]`:      "type variants",
		`"type":"union","variants":[]`:                       "type",
		`"type":"object","shape":{},"of":{"type":"string"}`:  "type shape of",
		`"type":"string","min":0,"enum":[],"nullable":false`: "type min enum",
	} {
		api, _ := read(t, inType(keys))
		if got := strings.Join(keysOf(api.Types[0].Type), " "); got != want {
			t.Errorf("%s: got %q, want %q", keys, got, want)
		}
	}
}

func TestAValueOfTheWrongKindIsOneMistake(t *testing.T) {
	for keys, want := range map[string]string{
		`"key_format":1`:                     `API: "key_format" must be a JSON string, not number`,
		`"servers":{"a":1}`:                  `API: "servers" must be a JSON array, not object`,
		`"invalid_status":-1`:                `API: "invalid_status" must be a whole number above zero`,
		inAction(`"input":1`):                `contract "c", action "a", input: "input" must be a JSON object, not number`,
		inAction(`"security":[1]`):           `contract "c", action "a": each item of "security" must be a JSON string, not number`,
		inType(`"type":"uuid","unique":"a"`): `type "t": "unique" must be a JSON boolean, not string`,
	} {
		if _, mistakes := read(t, keys); !slices.Equal(mistakes, []string{want}) {
			t.Errorf("%s: got %q, want %q", keys, mistakes, want)
		}
	}
	api, _ := read(t, `"contracts":{"":{},"named":{}}`)
	if !api.Contracts[0].Unnamed || api.Contracts[1].Unnamed {
		t.Error("only the contract without a name is the unnamed one")
	}
}
