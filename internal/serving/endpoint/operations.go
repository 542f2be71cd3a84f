package endpoint

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/request"
)

// An Operation is an action that an API has on a route already, at one of the
// paths at which an app may serve it.
type Operation struct {
	Endpoint *Endpoint
	Route    model.Route // with any prefix and base path
}

// Operations finds the actions of a whole API for the routes and the requests of
// an app that was written without them. It never changes.
type Operations struct {
	byShape  map[string][]Operation // by looseShape
	byMethod map[string][]Operation // the route that a router prefers first
}

// Operations makes an attached endpoint of every action that the API has on a
// route. An app may serve each under a prefix, a server's base path, or both.
func (s *Server) Operations(prefix string) *Operations {
	o := &Operations{byShape: map[string][]Operation{}, byMethod: map[string][]Operation{}}
	resolved, _ := s.Registry.Resolve() // Check reports the mistakes
	site, bases := decl.RouteCaller(), []string{""}
	for _, server := range resolved.Model.Servers {
		bases = append(bases, server.BasePath())
	}
	for _, placed := range s.Registry.Placed() {
		e := s.NewEndpoint(Handler{Attached: true})
		e.Route = model.ParseRoute(placed.Method, placed.Path)
		e.bindOnCheck(placed, site)
		for _, route := range mountings(e.Route, prefix, bases) {
			o.byShape[looseShape(route)] = append(o.byShape[looseShape(route)], Operation{e, route})
			o.byMethod[route.Method] = append(o.byMethod[route.Method], Operation{e, route})
		}
	}
	for _, list := range o.byMethod {
		model.SortByRank(list, func(op Operation) model.Route { return op.Route })
	}
	return o
}

// mountings returns each route under the prefix at which an app may serve a declared one.
func mountings(declared model.Route, prefix string, bases []string) (routes []model.Route) {
	add := func(route model.Route) {
		if !slices.ContainsFunc(routes, func(known model.Route) bool { return known.Path == route.Path }) {
			routes = append(routes, route)
		}
	}
	for _, base := range bases {
		route := declared.Under(base)
		add(route.Under(prefix))
		if strings.HasPrefix(route.Path, prefix+"/") {
			add(route)
		}
	}
	return routes
}

// looseShape is a route's method and path with {} for every segment that has a
// parameter in it. Routers differ in how they spell a part of a segment or the rest.
func looseShape(route model.Route) string {
	const mark = "\x00"
	segments := strings.Split(route.Expand(func(string, bool) string { return mark }), "/")
	for i, segment := range segments {
		if strings.Contains(segment, mark) {
			segments[i] = "{}"
		}
	}
	return route.Method + " " + strings.TrimSuffix(strings.Join(segments, "/"), "/")
}

// like returns the operations that a route of the app may serve. A HEAD serves
// those of a GET.
func (o *Operations) like(route model.Route) (found []Operation) {
	for _, operation := range o.byShape[looseShape(route)] {
		if takesPathsOf(route, operation.Route) || takesPathsOf(operation.Route, route) {
			found = append(found, operation)
		}
	}
	if found == nil && route.Method == "HEAD" {
		route.Method = "GET"
		return o.like(route)
	}
	return found
}

// takesPathsOf reports whether a route matches another's paths, but for a slash at the end.
func takesPathsOf(route, other model.Route) bool {
	sample := strings.TrimSuffix(other.Expand(func(string, bool) string { return "\x00" }), "/")
	_, matchesBare := route.Match(sample)
	_, matchesWithSlash := route.Match(sample + "/")
	return matchesBare || matchesWithSlash
}

// Match returns the operation that a request is for, or nil, and its parameters.
func (o *Operations) Match(method string, address *url.URL) (*Operation, request.Params) {
	found, params := matchTidied(o.byMethod[method], address)
	if found == nil && method == "HEAD" {
		return o.Match("GET", address)
	}
	return found, params
}

// matchTidied tries a path that fits no route again, tidied. Routers and their
// middleware tidy in various ways, and none of those may get a request past the check.
func matchTidied(operations []Operation, address *url.URL) (*Operation, request.Params) {
	sent := address.EscapedPath()
	found, values := matchAmong(operations, sent)
	if found == nil {
		found, values = matchAmong(operations, path.Clean(sent))
	}
	if found == nil {
		found, values = matchAmong(operations, (&url.URL{Path: path.Clean(address.Path)}).EscapedPath())
	}
	return found, request.Params{Values: values, Escaped: true}
}

// matchAmong returns the first operation whose route has a path, or nil.
func matchAmong(operations []Operation, escapedPath string) (_ *Operation, escapedValues []string) {
	for i := range operations {
		if values, matches := operations[i].Route.Match(escapedPath); matches {
			return &operations[i], values
		}
	}
	return nil, nil
}

// Candidates are the operations that one route of an app may serve. The zero
// value has none.
type Candidates struct {
	same   *Operation  // has the route's own shape, so the router finds its parameters
	others []Operation // must be matched against each request
}

// CandidatesFor returns the operations that a route may serve, from several sets.
func CandidatesFor(route model.Route, sets ...*Operations) *Candidates {
	found := &Candidates{}
	for _, set := range sets {
		for _, operation := range set.like(route) {
			if operation.Route.FillsLike(route) {
				found.same = &operation
			} else {
				found.others = append(found.others, operation)
			}
		}
	}
	model.SortByRank(found.others, func(op Operation) model.Route { return op.Route })
	return found
}

// Pick returns the operation for a request that the router has given to the route,
// and its parameters. routed returns those that the router has found.
//
// It returns nil only if there is no candidate. An audit counts the route as
// guarded, so a path that fits none, as /files/a beside /files/{name}.json, is
// held to the first, with its parameters missing.
func (c *Candidates) Pick(address *url.URL, routed func(*model.Route) request.Params) (*Operation, request.Params) {
	if c.others != nil {
		found, params := matchTidied(c.others, address)
		if found != nil {
			return found, params
		}
	}
	switch {
	case c.same != nil:
		return c.same, routed(&c.same.Route)
	case c.others != nil:
		return &c.others[0], request.Params{}
	}
	return nil, request.Params{}
}
