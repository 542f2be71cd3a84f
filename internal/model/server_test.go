package model

import "testing"

func TestServerAddress(t *testing.T) {
	for _, tc := range []struct{ url, origin, basePath string }{
		{"https://Shop.example", "https://shop.example", ""},
		{"https://shop.example/", "https://shop.example", ""},
		{"https://me:secret@shop.example:8443/api/v1/?a=/b#c", "https://shop.example:8443", "/api/v1"},
		{"https://{region}.example/my%20api", "https://{region}.example", "/my api"},
		{"//shop.example/v1", "//shop.example", "/v1"},
		{"/v1", "", "/v1"},
		{"./v1", "", "/v1"},
		{"/a//b", "", "/a/b"},
		{"", "", ""},
	} {
		server := Server{URL: tc.url}
		if server.Origin() != tc.origin || server.BasePath() != tc.basePath {
			t.Errorf("%q: got %q and %q, want %q and %q", tc.url, server.Origin(), server.BasePath(), tc.origin, tc.basePath)
		}
	}
}

func TestMatchUnderBase(t *testing.T) {
	api := &API{Info: Info{Servers: []Server{{URL: "https://shop.example/v1"}}}}
	for _, path := range []string{"/", "/pets", "/v1/own", "/:any", "/:any/:other"} {
		api.Actions = append(api.Actions, &Action{Route: ParseRoute("GET", path)})
	}
	for path, want := range map[string]string{
		"/pets": "/pets /pets", "/v1/pets": "/pets /pets", "/v1": "/ /", "/v1/own": "/v1/own /v1/own",
		"/v1/x": "/:any /x", "/v1pets": "/:any /v1pets", "/v2/pets": "/:any/:other /v2/pets",
	} {
		action, rest := api.MatchUnderBase("GET", path)
		if got := action.Path + " " + rest; got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}
