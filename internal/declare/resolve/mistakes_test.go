package resolve_test

import (
	"strings"
	"testing"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/document"
	"github.com/stipule-go/stipule/internal/declare/resolve"
)

// sound stands in the tables for a declaration without a mistake.
const sound = ""

// wantMistakes resolves a document for each case, which takes the place of the
// word HERE. The case must have exactly one mistake, with these words in it.
func wantMistakes(t *testing.T, frame string, cases map[string]string) {
	t.Helper()
	for keys, want := range cases {
		var mistakes decl.Mistakes
		declared, err := document.Read([]byte(`{"stipule":2,`+strings.Replace(frame, "HERE", keys, 1)+`}`), &mistakes)
		if err != nil {
			t.Fatalf("%s: %v", keys, err)
		}
		resolve.API(declared, &mistakes)
		got := mistakes.Lines()
		if want == sound && got != nil || want != sound && (len(got) != 1 || !strings.Contains(got[0], want)) {
			t.Errorf("%s: got %q, want %q", keys, got, want)
		}
	}
}

const (
	text  = `{"type":"string"}`
	shape = `"shape":{"a":` + text + `}`
)

func TestMistakesInSettings(t *testing.T) {
	wantMistakes(t, "HERE", map[string]string{
		`"invalid_status":399`: "from 400 to 499", `"invalid_status":400`: sound, `"invalid_status":499`: sound, `"invalid_status":500`: "from 400 to 499",
		`"limits":{"depth":1000}`: sound, `"limits":{"depth":1001}`: "at most 1000",
		`"servers":[{"url":"/"},{}]`:                       "a server needs a URL",
		`"key_format":"upper"`:                             `key format cannot be "upper"`,
		`"unknown":"drop"`:                                 `"unknown" cannot be "drop"`,
		`"unknown_query":"drop"`:                           `"unknown_query" cannot be "drop"`,
		`"time_precision":"10ms"`:                          "use one of 1s, 1ms, 1µs, 1ns",
		`"media_types":["text/csv"]`:                       `cannot be "text/csv"`,
		`"media_types":["A/B+JSON","Multipart/Form-Data"]`: sound,
	})
	wantMistakes(t, `"error_body":{HERE}`, map[string]string{
		`"type":` + text: sound,
		`"media_type":"text/plain","type":` + text:  "is not JSON",
		`"media_type":"a b/c+json","type":` + text:  "is not JSON",
		`"type":{"type":"reference","to":"nobody"}`: "not in scope; define it",
		``: "the type is missing",
	})
}

func TestMistakesInErrors(t *testing.T) {
	const statuses = "a status from 400 to 599"
	wantMistakes(t, `"errors":{HERE}`, map[string]string{
		`"e":{"status":399}`: statuses, `"e":{"status":400}`: sound, `"e":{"status":599}`: sound, `"e":{"status":600}`: statuses, `"":{"status":400}`: statuses,
		`"bad_request":{"status":401}`:                                                  "stands for both 400 and 401",
		`"not_found":{"status":404,"fields":{` + shape + `}}`:                           sound,
		`"e":{"status":409},"e":{"status":409}`:                                         sound,
		`"e":{"status":409},"e":{"status":409,"fields":{}}`:                             "defined twice, with different fields",
		`"e":{"status":409,"fields":{}},"e":{"status":409}`:                             "defined twice, with different fields",
		`"e":{"status":409,"fields":{"status":200}}`:                                    "an error has no status",
		`"e":{"status":409,"fields":{"shape":{"a":{"type":"uuid","in":"query"}}}}`:      `"in" of an error cannot be "query"`,
		`"e":{"status":409,"fields":{"shape":{"a":{"type":"uuid","as":"title"}}}}`:      `has a key "title" already`,
		`"e":{"status":409,"fields":{"shape":{"title":{"type":"uuid","as":"a"}}}}`:      "already; rename the field",
		`"e":{"status":409,"fields":{"shape":{"title":{"type":"uuid","in":"header"}}}}`: sound,
	})
	wantMistakes(t, `"error_body":{"type":`+text+`},"errors":{"e":{"status":409,"fields":{HERE}}}`, map[string]string{
		shape: "can have headers but no fields", `"shape":{"a":{"type":"uuid","in":"header"}}`: sound,
	})
}

func TestMistakesInSchemes(t *testing.T) {
	wantMistakes(t, `"security_schemes":{HERE}`, map[string]string{
		`"a":{"type":"basic"},"b.c":{"type":"bearer"}`: sound,
		`"a b":{"type":"basic"}`:                       "only letters, digits",
		`"a":{"type":"basic"},"a":{"type":"basic"}`:    "defined twice",
		`"a":{}`: `cannot be "missing"`,
		`"a":{"type":"api_key","in":"cookie","name":"k"}`: sound,
		`"a":{"type":"api_key","in":"body","name":"k"}`:   `the place cannot be "body"`,
		`"a":{"type":"api_key","in":"query"}`:             "needs the name of its query",
		`"a":{"type":"openid_connect"}`:                   "URL of its discovery document",
		`"a":{"type":"openid_connect","url":"/d"}`:        sound,
	})
	wantMistakes(t, `"security_schemes":{"a":{"type":"oauth2","flows":{HERE}}}`, map[string]string{
		`"implicit":{"authorization_url":"/a"},"password":{"token_url":"/t"}`: sound,
		`"authorization_code":{"authorization_url":"/a","token_url":"/t"}`:    sound,
		``:            "at least one flow",
		`"device":{}`: `the grant cannot be "device"`,
		`"authorization_code":{"token_url":"/t"}`:                     "have an authorization URL",
		`"password":{"authorization_url":"/a","token_url":"/t"}`:      "have an authorization URL",
		`"client_credentials":{}`:                                     "has a token URL",
		`"implicit":{"authorization_url":"/a","token_url":"/t"}`:      "has a token URL",
		`"password":{"token_url":"/t","refresh_url":":"}`:             `":" is no URL`,
		`"password":{"token_url":"/t"},"password":{"token_url":"/t"}`: "has two flows",
	})
}

func TestMistakesInTypes(t *testing.T) {
	const booleans = `"array","of":{"type":"boolean"},`
	wantMistakes(t, `"types":{"t":{"type":HERE}}`, map[string]string{
		`"uuid","min":1,"default":1`:         `the type uuid does not take "min"`,
		`"uuid","as":"a"`:                    `only a field takes "as"`,
		`"array"`:                            `it needs "of"`,
		`"literal"`:                          `it needs "value"`,
		`"literal","value":null`:             "a literal's value must be",
		`"literal","value":1e309`:            "within float64",
		`"literal","value":1e401`:            "within float64",
		`"reference"`:                        `needs the name of a type in "to"`,
		`"uuid","export_as":"a b"`:           "only letters, digits",
		`"string","enforce_format":true`:     "needs a format",
		`"integer","format":"float"`:         "use one of int32, int64",
		`"string","pattern":"(","default":1`: "not readable by Go",
		`"string","enum":[]`:                 "the enum is empty",
		`"string","enum":["a",1]`:            "the enum value 1 is no string",
		`"integer","enum":[1,"2"]`:           `the enum value "2" is no integer`,
		`"integer","enum":[1.5]`:             "breaks its own type",
		`"string","min":0,"max":0`:           sound,
		`"string","max":0.5`:                 "must be whole and not negative",
		`"number","min":-0.5,"max":-0.5`:     sound,
		`"number","min":1,"exclusive_max":1`: "no value meets both",
		`"integer","min":0.5,"max":1`:        sound,
		`"integer","min":1e19`:               "no integer between",
		`"number","multiple_of":-1`:          "above zero",
		`"number","multiple_of":2,"min":1`:   sound,
		`"number","multiple_of":2,"max":1`:   sound,

		booleans + `"unique":true,"min":2`:                                          sound,
		booleans + `"unique":true,"min":3`:                                          "unique and min 3",
		booleans + `"comma":true,"min":3,"separator":" "`:                           sound,
		booleans + `"comma":true,"separator":";"`:                                   "a separator is",
		booleans + `"separator":"|"`:                                                "needs comma",
		`"array","of":{"type":"boolean","nullable":true},"unique":true,"min":3`:     sound,
		`"array","of":{"type":"unknown"},"comma":true`:                              "arrays of scalars",
		`"array","of":{"type":"reference","to":"x"},"unique":true`:                  "not in scope",
		`"record","of":` + text + `,"key_pattern":"(?i)a"`:                          "not readable by JavaScript",
		`"object","of":` + text + `,"key_pattern":"a"`:                              sound,
		`"object","of":` + text + `,"key_pattern":"a",` + shape:                     "other keys and no fields",
		`"record","of":{"type":"reference","to":"t"}`:                               sound,
		`"record","of":{"type":"reference","to":"t"},"min":1`:                       "without end",
		`"object","unknown":"drop"`:                                                 `cannot be "drop"`,
		`"object","shape":{"a":{"type":"uuid","read_only":true,"write_only":true}}`: "both read-only and write-only",
		`"union","variants":[` + text + `,{"type":"object","tag":"a"}]`:             "variant 2: the variant has a tag",
	})
	wantMistakes(t, `"types":{HERE}`, map[string]string{
		`"":` + text: "the name is empty",
		`"a":{"type":"uuid","export_as":"A"},"b":{"type":"uuid","export_as":"A"}`:                               `exported as "A" too`,
		`"a":{"type":"reference","to":"b"},"b":{"type":"reference","to":"c"},"c":{"type":"reference","to":"b"}`: `: b → c → b only leads back`,
	})
	wantMistakes(t, `"types":{"t":{"type":"union","discriminator":"kind","variants":[{HERE}]}}`, map[string]string{
		`"type":"object"`:                                                           "the variant needs a tag",
		`"type":"object","tag":""`:                                                  sound,
		`"type":"reference","to":"x","tag":"a"`:                                     "not in scope",
		`"type":"object","tag":"a","default":{},"default_on_null":true`:             "can't have default_on_null",
		`"type":"object","tag":"a","shape":{"kind":{"type":"integer"}}`:             `cannot hold its tag "a"`,
		`"type":"object","tag":"a","shape":{"kind":` + text + `}`:                   sound,
		`"type":"object","tag":"a","shape":{"kind":{"type":"string","as":"k"}}`:     `sends "kind" as "k"`,
		`"type":"object","tag":"a","shape":{"other":{"type":"string","as":"kind"}}`: `both have the wire name "kind"`,
	})
}

func TestACircleIsReportedWhereItIsFirstClosed(t *testing.T) {
	wantMistakes(t, `"types":{HERE}`, map[string]string{
		`"a":{"type":"reference","to":"a"}`: `type "a": a → a only leads back`,
		`"a":{"type":"union","variants":[{"type":"reference","to":"b"},{"type":"reference","to":"b"}]},"b":` + text: sound,
	})
}

func TestMistakesInRoutes(t *testing.T) {
	const ownName, slash = "needs a name of its own", "must start with / and have no ? or #"
	wantMistakes(t, `"contracts":{"c":{"actions":{"a":{"method":"GET","path":"HERE"}}}}`, map[string]string{
		"/": sound, `/\\{a\\}/:b/*c`: sound, "a": slash, "/a?b": slash, "/a#": slash, "/{a}": "has braces",
		"/:": ownName, "/:a/:b/:a": ownName, "/*/a": "in its last segment",
	})
	wantMistakes(t, `"contracts":{"c":{"actions":{"first":{"method":"GET","path":"/:x","operation_id":"o"},HERE}}}`, map[string]string{
		`"a":{"method":"PUT","path":"/:x"}`:                     sound,
		`"a":{"method":"GET","path":"/:y"}`:                     "also that of c.first",
		`"a":{"path":"/"}`:                                      `the method cannot be "missing"`,
		`"":{"method":"GET","path":"/"}`:                        "the name is empty",
		`"first":{"method":"GET","path":"/"}`:                   "used twice",
		`"a":{"method":"GET","path":"/","operation_id":"o"}`:    `the operation ID "o" is also`,
		`"a":{"method":"GET","path":"/","tags":[""]}`:           "a tag is empty",
		`"a":{"method":"GET","path":"/","raises":["notfound"]}`: `did you mean "not_found"?`,
		`"a":{"method":"GET","path":"/","raises":["other"]}`:    `declare it in "errors"`,
	})
}

func TestMistakesInInputs(t *testing.T) {
	const noAnswer = "is no stream or file"
	wantMistakes(t, `"contracts":{"c":{"actions":{"a":{"method":"POST","path":"/","input":{HERE}}}}}`, map[string]string{
		`"status_range":"2XX"`: "has no status", `"stream":"lines"`: noAnswer, `"file":true`: noAnswer, `"description":"D"`: noAnswer,
		`"unknown_query":"drop"`:                                                               `cannot be "drop"`,
		`"media_types":["a/b"]`:                                                                "media types but no body",
		`"other_media_types":["a/b"]`:                                                          "media types but no body",
		shape + `,"media_types":["application/json; charset=utf-8"]`:                           "without parameters",
		shape + `,"other_media_types":["Application/JSON"]`:                                    "a media type of the body already",
		`"shape":{"a":{"type":"uuid","in":"form"}}`:                                            `"in" cannot be "form"`,
		`"shape":{"a":{"type":"uuid","in":"payload"},"b":{"type":"uuid","in":"payload"}}`:      `"a" is the whole body, so "b"`,
		`"shape":{"a":{"type":"uuid","in":"payload"}},"media_types":["multipart/form-data"]`:   "use one of application/json",
		`"shape":{"a":{"type":"array","in":"cookie","of":` + text + `}}`:                       sound,
		`"shape":{"a":{"type":"array","in":"header","of":{"type":"array","of":` + text + `}}}`: "a nested array",
	})
	wantMistakes(t, `"contracts":{"c":{"actions":{"a":{"method":"GET","path":"/:name.json","input":{"shape":{HERE}}}}}}`, map[string]string{
		`"name":` + text: `its value includes the ".json"`, `"other":` + text: sound, `"name.json":` + text + `,"name":` + text: sound,
	})
}

func TestMistakesInAnswers(t *testing.T) {
	const (
		frame   = `"contracts":{"c":{"actions":{"a":{"method":"GET","path":"/",HERE}}}}`
		payload = `"shape":{"a":{"type":"binary","in":"payload"}}`
		ofAFile = "binary payload and the status 200"
	)
	wantMistakes(t, strings.Replace(frame, "HERE", `"output":{HERE}`, 1), map[string]string{
		`"status":199`: "from 200 to 399", `"status":200`: sound, `"status":399`: sound, `"status":400`: "from 200 to 399",
		`"status":205,` + shape: "has no body", `"status":304,` + shape: "has no body", `"status":304,"shape":{}`: sound,
		`"file":true,` + payload: sound, `"file":true,` + shape: ofAFile, `"file":true,"status":201,` + payload: ofAFile,
		`"stream":"events",` + shape: "needs a payload field", `"stream":"bytes",` + payload: `the stream cannot be "bytes"`,
		`"status_range":"1XX"`:     `cannot be "1XX"`,
		`"unknown_query":"ignore"`: "an answer has no query",
	})
	wantMistakes(t, strings.Replace(frame, "HERE", `"answers":{HERE}`, 1), map[string]string{
		`"a":{"status":199}`: "from 200 to 599", `"a":{"status":200},"b":{"status":599}`: sound, `"a":{"status":600}`: "from 200 to 599",
		`"":{}`:                        "the answer's name is empty",
		`"a_b":{},"AB":{"status":200}`: "used twice",
		`"a":{},"b":{"status":204}`:    "has the status 204 too",
		`"a":{"status":400},"b":{"status_range":"4XX"}`: sound,
	})
}
