package endpoint

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"sync/atomic"
	"time"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
)

type exportedFile struct {
	content         []byte
	mediaType, etag string
}

// Export returns the handler of a file that is made when the API is checked.
func (s *Server) Export(at string, export func(*action.API) ([]byte, error)) http.Handler {
	var made atomic.Pointer[exportedFile]
	s.Registry.AddTask(func(*registry.Resolved, *decl.Mistakes) registry.Commit {
		return registry.Commit{Export: func() error {
			content, err := export(s.API)
			if err != nil {
				return fmt.Errorf("export %s: %w", at, err)
			}
			sum := sha256.Sum256(content)
			made.Store(&exportedFile{content, mediaTypeOf(at, content), fmt.Sprintf(`"%x"`, sum[:16])})
			return nil
		}}
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := s.Registry.AwaitExports(r.Context())
		file := made.Load()
		if err != nil || file == nil {
			(*Admission)(nil).Fail(s, r, errors.Join(err, errors.New("the export has not been made"))).Send(w)
			return
		}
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
