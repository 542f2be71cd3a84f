package serve

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// takeUnrouted has the mux give this API every request that it has no pattern for.
func (m *Mux) takeUnrouted() {
	defer func() { _ = recover() }() // it has a pattern for everything already
	m.mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		allowed := slices.DeleteFunc(endpoint.Methods(), func(method string) bool {
			_, pattern := m.mux.Handler(&http.Request{Method: method, Host: r.Host, URL: r.URL})
			return pattern == "/"
		})
		if len(allowed) == 0 {
			m.Error(w, r, errors.NotFound)
			return
		}
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		m.Error(w, r, errors.ForStatus(http.StatusMethodNotAllowed))
	})
}
