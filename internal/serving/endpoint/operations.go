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

// Like returns the operations that a route of the app may serve. A HEAD serves
// those of a GET.
func (o *Operations) Like(route model.Route) []Operation {
	found := o.byShape[looseShape(route)]
	if found == nil && route.Method == "HEAD" {
		route.Method = "GET"
		return o.Like(route)
	}
	return found
}

// Match returns the operation that a request is for, and its parameters. Routers
// and their middleware tidy a path in various ways, and none of those may get a
// request past the check. So a path that fits no route is also tried tidied.
func (o *Operations) Match(method string, address *url.URL) (*Operation, request.Params) {
	sent := address.EscapedPath()
	found, values := MatchAmong(o.byMethod[method], sent)
	if found == nil {
		found, values = MatchAmong(o.byMethod[method], path.Clean(sent))
	}
	if found == nil {
		found, values = MatchAmong(o.byMethod[method], (&url.URL{Path: path.Clean(address.Path)}).EscapedPath())
	}
	if found == nil && method == "HEAD" {
		return o.Match("GET", address)
	}
	return found, request.Params{Values: values, Escaped: true}
}

// MatchAmong returns the first operation whose route has a path, or nil.
func MatchAmong(operations []Operation, escapedPath string) (_ *Operation, escapedValues []string) {
	for i := range operations {
		if values, matches := operations[i].Route.Match(escapedPath); matches {
			return &operations[i], values
		}
	}
	return nil, nil
}
