package diff

import (
	"cmp"
	"slices"

	"github.com/stipule-go/stipule/internal/model"
)

// basePaths are put in front of the routes of each API before those are paired.
// They differ where a part of the path has moved between a server and the routes.
type basePaths struct{ older, newer string }

// servers reports each base path that is no longer served, and returns the base
// paths under which the routes are to be compared. A host is no part of the
// contract, since clients are given theirs.
func (r *report) servers() []basePaths {
	var all []basePaths
	for _, server := range serversOf(r.older) {
		bases := r.follow(server)
		if !slices.Contains(all, bases) {
			all = append(all, bases)
		}
	}
	return all
}

// follow finds the routes of one of the older servers in the newer API.
func (r *report) follow(server model.Server) basePaths {
	before, offered := server.BasePath(), basePathsAt(r.newer, server.Origin())
	if slices.Contains(offered, before) {
		return basePaths{}
	}
	for _, after := range offered {
		moved := basePaths{before, after}
		if r.pairCount(moved) > r.pairCount(basePaths{}) {
			return moved
		}
	}
	r.add(true, "the base path changed from %s to %s", cmp.Or(before, "/"), cmp.Or(offered[0], "/"))
	return basePaths{}
}

// pairCount returns how many routes both APIs have under their base paths.
func (r *report) pairCount(bases basePaths) int {
	count, newer := 0, actionsByShape(r.newer, bases.newer)
	for shape := range actionsByShape(r.older, bases.older) {
		if newer[shape] != nil {
			count++
		}
	}
	return count
}

// basePathsAt returns the base paths that an API has at an origin or, if it
// does not list the origin, anywhere.
func basePathsAt(api *model.API, origin string) []string {
	var there, anywhere []string
	for _, server := range serversOf(api) {
		anywhere = append(anywhere, server.BasePath())
		if server.Origin() == origin {
			there = append(there, server.BasePath())
		}
	}
	if there == nil {
		return anywhere
	}
	return there
}

func serversOf(api *model.API) []model.Server {
	if len(api.Servers) == 0 {
		return []model.Server{{URL: "/"}}
	}
	return api.Servers
}
