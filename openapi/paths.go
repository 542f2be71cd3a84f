package openapi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A pathItem gathers the routes that OpenAPI takes for one path. They may name
// their parameters differently, and all go by the names of the first.
type pathItem struct {
	template   string
	params     []string
	operations *jsontree.Value
}

var (
	braceEscaper = strings.NewReplacer("{", "%7B", "}", "%7D")
	// markRemover drops what has a meaning of its own in a path template.
	markRemover = strings.NewReplacer("*", "", "{", "", "}", "")
)

func newPathItem(route model.Route) *pathItem {
	item := &pathItem{operations: jsontree.Object()}
	isTaken := func(name string) bool { return slices.Contains(item.params, name) }
	for _, segment := range route.Segments {
		if segment.Kind == model.Fixed {
			item.template += braceEscaper.Replace(segment.Text)
			continue
		}
		name := names.Unused(cmp.Or(markRemover.Replace(segment.Text), "wildcard"), "", isTaken)
		item.params = append(item.params, name)
		item.template += "{" + name + "}"
	}
	return item
}

// shapeOf returns what OpenAPI tells paths apart by.
func shapeOf(route model.Route) string {
	return route.Expand(func(string, bool) string { return "\x00" })
}

func (w *writer) paths() *jsontree.Value {
	paths, items := jsontree.Object(), map[string]*pathItem{}
	routes := distinctRoutes(w.catalog.Operations)
	for i, operation := range w.catalog.Operations {
		item := items[shapeOf(routes[i])]
		if item == nil {
			item = newPathItem(routes[i])
			items[shapeOf(routes[i])] = item
			paths.Add(item.template, item.operations)
		}
		item.operations.Add(strings.ToLower(operation.Method), w.operation(operation, item.params))
	}
	return paths
}

// distinctRoutes returns the route of each operation. OpenAPI has no parameter for
// the rest of a path, so /files/* looks like /files/:id to it. Where an API has
// both, the former gets the paths with one more segment, which only it serves.
func distinctRoutes(operations []*catalog.Operation) []model.Route {
	routes, taken := make([]model.Route, len(operations)), map[string]bool{}
	keyOf := func(route model.Route) string { return route.Method + shapeOf(route) }
	for i, operation := range operations {
		routes[i] = operation.Route
		if !takesRest(routes[i]) {
			taken[keyOf(routes[i])] = true
		}
	}
	for i := range routes {
		if !takesRest(routes[i]) {
			continue
		}
		for taken[keyOf(routes[i])] {
			more := []model.Segment{{Kind: model.Fixed, Text: "/"}, {Kind: model.Rest, Text: "*"}}
			routes[i].Segments = slices.Concat(routes[i].Segments, more)
		}
		taken[keyOf(routes[i])] = true
	}
	return routes
}

func takesRest(route model.Route) bool {
	return route.Segments[len(route.Segments)-1].Kind == model.Rest
}
