package openapi_test

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/testkit/testapi"
	"github.com/stipule-go/stipule/internal/tools/mock"
	"github.com/stipule-go/stipule/openapi"
)

// verdictsThatDiffer has the cases whose verdict is lost on the way through
// OpenAPI. docs/from-openapi.md lists the same reasons.
var verdictsThatDiffer = map[string]string{
	"structure: keys: query key on a POST": "undeclared keys of a query pass",
	`types: quoted_integer: "0"`:           "a quoted number has no bounds",
	`types: binary_bounds: "aGVsbG8="`:     "the length of base64 counts in threes of bytes",
}

func TestOurOwnExportsGiveTheSameVerdicts(t *testing.T) {
	suites, err := testapi.Suites("..")
	if err != nil {
		t.Fatal(err)
	}
	for version, export := range map[string]func(*action.API) ([]byte, error){"3.1": openapi.JSON, "3.0": openapi.YAML30} {
		compared := 0
		for _, suite := range suites {
			if suite.API == nil {
				continue
			}
			original, reread := throughOpenAPI(t, suite.API, export)
			for _, tc := range suite.Cases {
				if !hasJSONBody(tc) {
					continue
				}
				compared++
				name := suite.Name + ": " + tc.Name
				want, got := isAccepted(original, tc), isAccepted(reread, tc)
				if reason := verdictsThatDiffer[name]; (got != want) != (reason != "") {
					t.Errorf("%s, %q: accepted is %v, and %v at first; the listed difference is %q %s %.200s", version, name, got, want, reason, tc.Send, *tc.Body)
				}
			}
		}
		t.Logf("%s: %d cases, of which %d differ", version, compared, len(verdictsThatDiffer))
		if compared == 0 {
			t.Error("no case was compared")
		}
	}
}

func throughOpenAPI(t *testing.T, document []byte, export func(*action.API) ([]byte, error)) (original, reread http.Handler) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	api, err := action.ReadDocument(document)
	check(err)
	spec, err := export(api)
	check(err)
	again, _, err := openapi.Read(spec)
	check(err)
	original, err = mock.New(api, mock.Options{Echo: true})
	check(err)
	reread, err = mock.New(again, mock.Options{Echo: true})
	check(err)
	return original, reread
}

func hasJSONBody(tc testapi.Case) bool {
	mediaType, isSet := tc.Headers["Content-Type"]
	return tc.Body != nil && json.Valid([]byte(*tc.Body)) && (!isSet || mediaType != nil && *mediaType == "application/json")
}

func isAccepted(server http.Handler, tc testapi.Case) bool {
	method, target, _ := strings.Cut(cmp.Or(tc.Send, "POST /"), " ")
	request, answer := httptest.NewRequest(method, target, strings.NewReader(*tc.Body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", "application/json")
	for name, value := range tc.Headers {
		if value != nil {
			request.Header.Set(name, *value)
		}
	}
	server.ServeHTTP(answer, request)
	return answer.Code < http.StatusBadRequest
}
