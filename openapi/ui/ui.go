// Package ui serves a docs page for an OpenAPI document, made with Swagger UI.
// The page loads nothing from the network. Its files, about 0.6 MB, are linked
// only into programs that import this package.
package ui

import (
	"compress/gzip"
	_ "embed"
	"html/template"
	"io"
	"net/http"
	"regexp"
	"strings"

	"github.com/swaggest/swgui/v5/static"
)

var (
	//go:embed page.html
	pageSource string
	page       = template.Must(template.New("page").Parse(pageSource))

	//go:embed start.js
	startScript string

	mediaTypes = map[string]string{"swagger-ui.css": "text/css; charset=utf-8", "swagger-ui-bundle.js": scriptType}

	// takesGzip finds gzip in an Accept-Encoding, unless its weight is zero.
	takesGzip = regexp.MustCompile(`(?i)(^|,)\s*gzip\s*($|,|;\s*q=[0.]*[1-9])`)
)

const (
	scriptType = "text/javascript; charset=utf-8"
	// policy keeps descriptions from loading or running anything. Requests may go
	// to any of the API's servers.
	policy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src *"
)

// Handler returns the page for the document at a URL. A relative URL, such as
// "openapi.json", is taken from the page's own folder, so it holds under any
// prefix. The page and its files need just the one route:
//
//	e.GET("/docs", echo.WrapHandler(ui.Handler("openapi.json")))
func Handler(documentURL string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		// A failed write means that the client has gone, and it can't be told.
		switch file := r.URL.Query().Get("file"); file {
		case "":
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			w.Header().Set("Content-Security-Policy", policy)
			_ = page.Execute(w, documentURL)
		case "start.js":
			w.Header().Set("Content-Type", scriptType)
			_, _ = io.WriteString(w, startScript)
		default:
			serveFile(w, r, file)
		}
	})
}

func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	file, err := static.FS.Open(name + ".gz")
	if err != nil || mediaTypes[name] == "" {
		http.NotFound(w, r)
		return
	}
	defer file.Close()
	var content io.Reader = file
	// A compressing middleware has announced itself in Vary by now, and would
	// compress the file a second time.
	if takesGzip.MatchString(r.Header.Get("Accept-Encoding")) && !strings.Contains(strings.Join(w.Header().Values("Vary"), ","), "Accept-Encoding") {
		w.Header().Set("Content-Encoding", "gzip")
	} else if content, err = gzip.NewReader(file); err != nil {
		http.Error(w, "the file can't be read", http.StatusInternalServerError)
		return
	}
	w.Header().Add("Vary", "Accept-Encoding")
	w.Header().Set("Content-Type", mediaTypes[name])
	w.Header().Set("Cache-Control", "max-age=3600")
	_, _ = io.Copy(w, content)
}
