package openapi_test

import (
	"cmp"
	"net/http"
	"testing"

	"github.com/stipule-go/stipule/action"
	c "github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/openapi"
)

func TestSecurityRequirements(t *testing.T) {
	header := c.Field("authorization", c.String()).In(c.Header)
	tests := []struct {
		name     string
		options  []action.Option
		v31, v30 string // the latter if it differs
	}{
		{"either", []action.Option{action.Security("token", "key")}, `[{"token":[]},{"key":[]}]`, ""},
		{"both", []action.Option{action.SecurityTogether(action.Security("token", "key"))}, `[{"token":[],"key":[]}]`, ""},
		{"optional", []action.Option{action.Security("token"), action.OptionalSecurity()}, `[{"token":[]},{}]`, ""},
		{"scopes of OpenID Connect", []action.Option{action.Scopes("sso", "read")}, `[{"sso":["read"]}]`, ""},
		{"scopes of a token", []action.Option{action.Scopes("token", "read")}, `[{"token":["read"]}]`, `[{"token":[]}]`},
		{"a declared header", []action.Option{action.Input(header)}, `[{"authorization":[]}]`, ""},
		{"an optional header", []action.Option{action.Input(c.Optional("authorization", c.String()).In(c.Header))}, `[{"authorization":[]},{}]`, ""},
		{"a header beside schemes", []action.Option{action.Input(header), action.Security("token", "key")}, `[{"token":[]},{"key":[],"authorization":[]}]`, ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := action.NewAPI("Test", "1", action.BearerAuth("token"), action.KeyAuth("key", c.Query, "k"), action.OpenIDConnect("sso", "/discovery"))
			api.Route(http.MethodGet, "/a", action.Define("a", test.options...))
			operation := part(t, openapi.JSON, api, "paths", "/a", "get")
			expect(t, operation.Get("security"), test.v31)
			expect(t, part(t, openapi.JSON30, api, "paths", "/a", "get", "security"), cmp.Or(test.v30, test.v31))
			if parameters := operation.Get("parameters"); parameters != nil {
				t.Errorf("got the parameters %s, which OpenAPI ignores", parameters)
			}
		})
	}
}
