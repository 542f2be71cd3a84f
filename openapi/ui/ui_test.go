package ui_test

import (
	"compress/gzip"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	echomiddleware "github.com/labstack/echo/v4/middleware"

	"github.com/stipule-go/stipule/openapi/ui"
)

var docs = ui.Handler("openapi.json")

func get(handler http.Handler, target, acceptEncoding string) *httptest.ResponseRecorder {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, target, nil)
	r.Header.Set("Accept-Encoding", acceptEncoding)
	handler.ServeHTTP(w, r)
	return w
}

func TestFiles(t *testing.T) {
	tests := []struct {
		query           string
		status          int
		mediaType, text string
	}{
		{"", http.StatusOK, "text/html", `data-document="openapi.json"`},
		{"?file=start.js", http.StatusOK, "text/javascript", "validatorUrl: null"},
		{"?file=swagger-ui-bundle.js", http.StatusOK, "text/javascript", "SwaggerUIBundle"},
		{"?file=swagger-ui.css", http.StatusOK, "text/css", ".swagger-ui"},
		{"?file=swagger-ui-standalone-preset.js", http.StatusNotFound, "text/plain", "not found"},
		{"?file=../ui.go", http.StatusNotFound, "text/plain", "not found"},
	}
	for _, test := range tests {
		w := get(docs, "/docs"+test.query, "")
		if w.Code != test.status || !strings.HasPrefix(w.Header().Get("Content-Type"), test.mediaType) ||
			w.Header().Get("X-Content-Type-Options") != "nosniff" || !strings.Contains(w.Body.String(), test.text) {
			t.Errorf("%q: got %d %v %.80q", test.query, w.Code, w.Header(), w.Body)
		}
	}
}

func TestPageRunsOnlyItsOwnScripts(t *testing.T) {
	if policy := get(docs, "/docs", "").Header().Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'; script-src 'self';") {
		t.Errorf("got the policy %q", policy)
	}
}

func TestPageFindsItsFilesUnderAPrefix(t *testing.T) {
	const path = "/api/v1/docs"
	e := echo.New()
	e.Group("/api/v1").GET("/docs", echo.WrapHandler(docs))
	links := regexp.MustCompile(`(?:script src|stylesheet" href)="(.*?)"`).FindAllStringSubmatch(get(e, path, "").Body.String(), -1)
	if len(links) != 3 {
		t.Fatalf("got the links %q", links)
	}
	for _, link := range links {
		target, err := httptest.NewRequest(http.MethodGet, path, nil).URL.Parse(link[1])
		if err != nil || target.Host != "" || get(e, target.String(), "").Code != http.StatusOK {
			t.Errorf("%s is not served: %v", link[1], err)
		}
	}
}

func TestDocumentURLStaysText(t *testing.T) {
	const url = `openapi.json?a=1&b="><script>alert('x')</script>`
	page := get(ui.Handler(url), "/docs", "").Body.String()
	attribute := regexp.MustCompile(`data-document="([^"<>]*)"></div>`).FindStringSubmatch(page)
	if attribute == nil || html.UnescapeString(attribute[1]) != url {
		t.Errorf("got %s", page)
	}
}

func TestGzip(t *testing.T) {
	const target = "/docs?file=swagger-ui.css"
	compressing := echo.New()
	compressing.GET("/docs", echo.WrapHandler(docs), echomiddleware.Gzip())
	tests := []struct {
		name, accept string
		handler      http.Handler
		compressed   bool
	}{
		{"a browser", "gzip, deflate, br", docs, true},
		{"a weight", "br, GZIP;q=0.5", docs, true},
		{"refused", "gzip;q=0, br", docs, false},
		{"refused with decimals", "gzip; q=0.000", docs, false},
		{"another encoding", "br", docs, false},
		{"behind a compressing middleware", "gzip", compressing, true},
	}
	plain := get(docs, target, "").Body.String()
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			w := get(test.handler, target, test.accept)
			if (w.Header().Get("Content-Encoding") == "gzip") != test.compressed || w.Header().Get("Vary") != "Accept-Encoding" {
				t.Fatalf("got %v", w.Header())
			}
			var body io.Reader = w.Body
			if test.compressed {
				var err error
				if body, err = gzip.NewReader(body); err != nil {
					t.Fatal(err)
				}
			}
			if text, err := io.ReadAll(body); err != nil || string(text) != plain {
				t.Errorf("got %.40q, %v", text, err)
			}
		})
	}
}
