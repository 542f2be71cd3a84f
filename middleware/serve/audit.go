package serve

import (
	"net/http"
	"net/url"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/serving/endpoint"
)

// Coverage lists the gaps between an app and its API, each as "METHOD /path".
type Coverage struct {
	Unguarded []string // routes of the app that no contract guards
	Missing   []string // routes of the API that the app does not have
}

// Audit compares the routes of an app with those of its API, so that a mistyped
// path can't leave a route unguarded unnoticed. The error is that of api.Check.
//
// A ServeMux can't list its patterns, so it is only asked for the API's routes.
// Give the app's other patterns as well, or all of them with a nil mux for another router.
func Audit(mux *http.ServeMux, api *action.API, patterns ...string) (Coverage, error) {
	gaps, err := endpoint.Audit(api, func() (routes []endpoint.Served) {
		for _, pattern := range patterns {
			routes = append(routes, endpoint.Served{Route: routeOf(pattern)})
		}
		if resolved, err := registry.Model(api); err == nil && mux != nil {
			routes = append(routes, routesFor(mux, resolved)...)
		}
		return routes
	})
	return Coverage(gaps), err
}

// routesFor returns the routes with which a ServeMux would serve the actions of an API.
func routesFor(mux *http.ServeMux, api *model.API) (routes []endpoint.Served) {
	for _, server := range append([]model.Server{{}}, api.Servers...) {
		for _, act := range api.Actions {
			path := server.BasePath() + act.Expand(func(name string, _ bool) string { return "{" + name + "}" })
			_, pattern := mux.Handler(&http.Request{Method: act.Method, URL: &url.URL{Path: path}})
			if route := routeOf(pattern); pattern != "" && pattern != "/" {
				route.Method = act.Method
				routes = append(routes, endpoint.Served{Route: route})
			}
		}
	}
	return routes
}
