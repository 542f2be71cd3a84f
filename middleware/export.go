package middleware

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

// An Exporter makes a file from an API, as openapi.JSON, typescript.Zod and
// action.Document do.
type Exporter func(*action.API) ([]byte, error)

// Export serves a file at a path, with an ETag. The file is made when the API
// is checked, so one that can't be made is an error at start-up.
func (r *Routes) Export(path string, export Exporter, middleware ...echo.MiddlewareFunc) *echo.Route {
	added := r.router.Add(http.MethodGet, path, echo.WrapHandler(r.server.export(path, export)), middleware...)
	coverage(r.server.registry).Store(model.ParseRoute(added.Method, added.Path).String(), true)
	return added
}

// Export is [Routes.Export] for a ServeMux.
func (m *Mux) Export(path string, export Exporter) {
	m.register("GET "+path, m.server.export(path, export), decl.Caller(0))
}

type exportedFile struct {
	content         []byte
	mediaType, etag string
}

func (s *server) export(at string, export Exporter) http.Handler {
	var made atomic.Pointer[exportedFile]
	s.registry.AddTask(func(*registry.Resolved, *decl.Mistakes) registry.Commit {
		return registry.Commit{Export: func() error {
			content, err := export(s.api)
			if err != nil {
				return fmt.Errorf("export %s: %w", at, err)
			}
			sum := sha256.Sum256(content)
			made.Store(&exportedFile{content, mediaTypeOf(at, content), fmt.Sprintf(`"%x"`, sum[:16])})
			return nil
		}}
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := s.registry.Check(); err != nil {
			s.failure(r, s.problemOf(r, err)).send(w)
			return
		}
		file := made.Load()
		w.Header().Set("Content-Type", file.mediaType)
		w.Header().Set("ETag", file.etag)
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(file.content))
	})
}

func mediaTypeOf(at string, content []byte) string {
	switch extension := path.Ext(at); {
	case bytes.HasPrefix(content, []byte("{")):
		return model.JSON
	case extension == ".yaml" || extension == ".yml":
		return "application/yaml"
	}
	return "text/plain; charset=utf-8"
}
