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
