package probe

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/internal/serving/verify"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/tools/generate"
)

func trialOf(t *testing.T, declared routes, options ...action.APIOption) *trial {
	api := resolve(t, declared, options...)
	return newTrial(proberOf(api, nil), api.Actions[0])
}

// lines returns the cases that would be sent, each as what it breaks, its target and its body.
func lines(cases []testCase) (found []string) {
	for _, sent := range cases {
		if sent.request != nil {
			found = append(found, strings.TrimSpace(fmt.Sprintf("%s %s %s", sent.breaks, sent.request.Target, sent.request.Body)))
		}
	}
	return found
}

func TestCases(t *testing.T) {
	count, readOnly := c.Field("n", c.Integer().Min(1).Max(2)), c.Field("at", c.Literal(5)).ReadOnly()
	for _, tc := range []struct {
		declared   routes
		options    []action.APIOption
		has, lacks []string
	}{
		{
			declared: routes{"POST /": {action.Input(count, readOnly)}},
			has: []string{
				`/ {"n":2}`, `/ n=1`, `/ {"n":1,"at":5}`, `number_too_large in body /n / {"n":3}`, `field_missing in body /n / {}`,
				`field_unknown in body /undeclared / {"n":1,"undeclared":"text"}`,
			},
		},
		{
			declared: routes{"POST /": {action.Input(count, readOnly)}}, options: []action.APIOption{action.OnlyDeclaredErrors()},
			has: []string{`/ {"n":2}`}, lacks: []string{`/ {"n":1,"at":5}`},
		},
		{
			declared: routes{"POST /": {action.Input(c.Field("v", c.Literal(12)).In(c.Payload))}},
			has:      []string{`/ 12`, `unsupported_media_type / 12`, `field_unknown in query /undeclared /?undeclared=text 12`},
		},
		{
			declared: routes{"GET /": {action.Input(c.Optional("n", c.Integer()))}},
			has:      []string{`type_invalid in query /n /?n%5Bkey%5D=value`},
		},
		{
			declared: routes{"GET /": {action.Input(c.Optional("n", c.Integer()))}}, options: []action.APIOption{action.OnlyDeclaredErrors()},
			has: []string{`type_invalid in query /n /?n=0.5`}, lacks: []string{`type_invalid in query /n /?n%5Bkey%5D=value`},
		},
		{
			declared: routes{"GET /:kind": {action.Input(c.Field("kind", c.Enum("cats", "search")))}, "GET /search": nil},
			has:      []string{`/cats`, `value_invalid in path /kind /true`}, lacks: []string{`/search`},
		},
		{
			declared: routes{"GET /": {action.Input(c.Field("q", c.String().Max(longestHead)))}},
			has:      []string{`/?q=`}, lacks: []string{`/?q=` + strings.Repeat("%F0%9F%98%80", longestHead)},
		},
	} {
		got := lines(trialOf(t, tc.declared, tc.options...).cases(ids{}))
		for _, line := range slices.Concat(tc.has, tc.lacks) {
			if slices.Contains(got, line) != slices.Contains(tc.has, line) {
				t.Errorf("%.100s is wrongly there or missing in\n%.2000s", line, strings.Join(got, "\n"))
			}
		}
	}
}

func TestAnyPartIsAFileToAForeignServer(t *testing.T) {
	upload := routes{"POST /": {action.Input(c.Field("photo", c.Binary()), action.MediaTypes("multipart/form-data"))}}
	isWrongType := func(line string) bool { return strings.HasPrefix(line, "type_invalid") }
	if ours := lines(trialOf(t, upload).cases(ids{})); !slices.ContainsFunc(ours, isWrongType) {
		t.Errorf("no part has the wrong type in %q", ours)
	}
	if foreign := lines(trialOf(t, upload, action.OnlyDeclaredErrors()).cases(ids{})); slices.ContainsFunc(foreign, isWrongType) {
		t.Errorf("a part has the wrong type in %q", foreign)
	}
}

func TestShallowest(t *testing.T) {
	for limit, want := range map[int]string{3: "/a/b /a /c", 2: "/a /c"} {
		var paths []string
		for _, variation := range shallowest([]generate.Variation{{Path: "/a/b"}, {Path: "/a"}, {Path: "/c"}}, limit) {
			paths = append(paths, variation.Path)
		}
		if got := strings.Join(paths, " "); got != want {
			t.Errorf("of %d: got %s, want %s", limit, got, want)
		}
	}
}

func TestAskingCases(t *testing.T) {
	body := c.Field("n", c.Integer())
	for _, tc := range []struct {
		route   string
		options []action.Option
		content string
		want    string
	}{
		{"GET /", []action.Option{action.Output(body)}, "1", ""},
		{"POST /", []action.Option{action.Answer("ok", body, action.OtherMediaTypes("text/csv")), action.Answer("same", action.Status(304))}, "1", "Accept"},
		{"GET /", []action.Option{action.Answer("ok", body), action.Answer("same", action.Status(304))}, "1", "If-None-Match"},
		{"GET /", []action.Option{action.Answer("ok", body), action.Answer("part", action.Status(206))}, "1", "Range"},
		{"GET /", []action.Option{action.Output(action.File())}, "1", "Range If-None-Match Range If-Match"},
		{"GET /", []action.Option{action.Output(action.File())}, "", "If-None-Match Range If-Match"},
	} {
		trial := trialOf(t, routes{tc.route: tc.options})
		answer := verify.Answer{Status: http.StatusOK, Header: http.Header{"Etag": {`"1"`}}, Body: []byte(tc.content)}
		var headers []string
		for _, asking := range trial.askingCases(exchange{trial.plainCase(ids{}), answer}) {
			for name := range asking.request.Header {
				headers = append(headers, name)
			}
		}
		if got := strings.Join(headers, " "); got != tc.want {
			t.Errorf("got %q, want %q", got, tc.want)
		}
	}
}

func TestCuts(t *testing.T) {
	for value, want := range map[string]string{
		`"a"`: `[]`, `"ab"`: `["a" "b" "a"]`, `"é😀z"`: `["é" "😀z" "é😀"]`, `7`: `[]`, `10`: `[1 0]`, `true`: `[]`,
		`[]`: `[]`, `[1]`: `[[] [] []]`, `[1,2,3]`: `[[1] [3] [1,2]]`, `{"a":1,"b":2}`: `[{"b":2} {"a":1}]`,
	} {
		tree, _ := jsontree.Parse([]byte(value))
		if got := fmt.Sprint(cuts(tree)); got != want {
			t.Errorf("%s: got %s, want %s", value, got, want)
		}
	}
}

func TestShrinkingKeepsTheFaultTheRulesAndThePath(t *testing.T) {
	trial := trialOf(t, routes{"POST /:id": {action.Input(c.Field("n", c.Integer().Min(1)), c.Optional("words", c.Array(c.String())))}})
	trial.Transport = HandlerTransport{http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if body, _ := io.ReadAll(r.Body); strings.Contains(string(body), "x") {
			w.WriteHeader(http.StatusInternalServerError)
		}
		w.WriteHeader(http.StatusNoContent)
	})}
	values, _ := jsontree.Parse([]byte(`{"id":"long","n":500,"words":["one","sixty","two"]}`))
	large := trial.classified(trial.caseOf("large", values, "application/json"))
	_, found := trial.send(t.Context(), large)
	small, _ := trial.shrink(t.Context(), large, found)
	if got, want := lines([]testCase{small})[0], `/long {"n":1,"words":["x"]}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReferences(t *testing.T) {
	for name, want := range map[string]string{"id": "[] ", "pet_name": "[] ", "pet_id": "[pet] id", "parent_pet_ids": "[parentpet pet] id"} {
		if nouns, key := referenceIn(name); fmt.Sprint(nouns, " ", key) != want {
			t.Errorf("%s: got %v and %q, want %s", name, nouns, key, want)
		}
	}
}
