package probe

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/model"
)

// routesToTry is how many routes are looked for under each base path.
const routesToTry = 5

// FindBasePath adds to Base the base path of one of the API's servers, if more
// routes are found under it than without it. An app may serve its routes either way.
func (p *Prober) FindBasePath(ctx context.Context) {
	for _, server := range p.API.Servers {
		basePath := escapePath(server.BasePath(), model.Fixed)
		if basePath != "" && p.countRoutes(ctx, basePath) > p.countRoutes(ctx, "") {
			p.Base += basePath
			return
		}
	}
}

// countRoutes returns to how many routes' paths a GET gets anything but a 404.
func (p *Prober) countRoutes(ctx context.Context, basePath string) int {
	// A path without parameters says more, since no id in it can be unknown.
	actions := slices.SortedStableFunc(slices.Values(p.API.Actions), func(a, b *model.Action) int { return len(a.Params()) - len(b.Params()) })
	count := 0
	for _, action := range actions[:min(len(actions), routesToTry)] {
		path := escapePath(action.Expand(func(string, bool) string { return "1" }), model.Fixed)
		status := p.statusOf(ctx, basePath+path)
		if status != 0 && status != http.StatusNotFound {
			count++
		}
	}
	return count
}

// statusOf returns the status of a GET with the user's headers, or 0 if there is no answer.
func (p *Prober) statusOf(ctx context.Context, target string) int {
	ctx, cancel := context.WithTimeout(ctx, p.Patience)
	defer cancel()
	r, err := (&Request{Method: http.MethodGet, Target: target, Header: p.Header}).HTTP(ctx, p.Base)
	if err != nil {
		return 0
	}
	response, err := p.Transport.RoundTrip(r)
	if err != nil {
		return 0
	}
	response.Body.Close()
	return response.StatusCode
}

// UnusedBasePath returns the base path of the API's first server if Base has none
// of the servers', and else "".
func (p *Prober) UnusedBasePath() string {
	isUsed := func(server model.Server) bool {
		return strings.HasSuffix(p.Base, escapePath(server.BasePath(), model.Fixed))
	}
	if len(p.API.Servers) == 0 || slices.ContainsFunc(p.API.Servers, isUsed) {
		return ""
	}
	return p.API.Servers[0].BasePath()
}
