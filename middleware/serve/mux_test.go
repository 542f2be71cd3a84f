package serve

import (
	"os/exec"
	"strings"
	"testing"
)

func TestRouteOf(t *testing.T) {
	for pattern, want := range map[string]string{
		"GET /":                         "GET /",
		"GET /{$}":                      "GET /",
		"PUT \t example.com/a/{id}/{$}": "PUT /a/:id/",
		"GET /a/{rest...}":              "GET /a/*rest",
		"GET /a%20b/c:d/*":              `GET /a b/c\:d/\*`,
		"GET /{year:[0-9]{4}}/{n:a|b}":  "GET /:year/:n",
	} {
		if got := routeOf(pattern).String(); got != want {
			t.Errorf("%q: got %s, want %s", pattern, got, want)
		}
	}
}

func TestANetHTTPAppLinksNoEcho(t *testing.T) {
	linked, err := exec.Command("go", "list", "-deps", ".", "../../openapi", "../../contracttest").Output()
	if err != nil || !strings.Contains(string(linked), "net/http") || strings.Contains(string(linked), "labstack") {
		t.Errorf("%v\n%s", err, linked)
	}
}
