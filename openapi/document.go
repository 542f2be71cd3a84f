package openapi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A writer builds one document.
type writer struct {
	api     *model.API
	catalog *catalog.Catalog
	version string
}

func newWriter(api *model.API, version string) *writer {
	return &writer{api, catalog.New(api), version}
}

func (w *writer) is30() bool { return w.version == version30 }

func (w *writer) document() (*jsontree.Value, error) {
	paths, err := w.paths()
	if err != nil {
		return nil, err
	}
	servers := jsontree.Array()
	for _, server := range w.api.Servers {
		servers.Items = append(servers.Items, jsontree.Object().AddText("url", server.URL).AddText("description", server.Description))
	}
	if len(servers.Items) == 0 {
		servers.Items = append(servers.Items, jsontree.Object().AddText("url", "/"))
	}
	return jsontree.Object().
		AddText("openapi", w.version).
		Add("info", jsontree.Object().AddText("title", w.api.Title).AddText("version", w.api.Version).AddText("description", w.api.Description)).
		Add("servers", servers).
		Add("security", jsontree.Array()). // an operation that names no scheme is open
		AddFilled("tags", w.tags()).
		Add("paths", paths).
		Add("components", jsontree.Object().Add("schemas", w.schemas()).AddFilled("securitySchemes", w.schemes())), nil
}

func tagsOf(action *model.Action) []string {
	if len(action.Tags) == 0 {
		return []string{action.Contract}
	}
	return action.Tags
}

func (w *writer) tags() *jsontree.Value {
	tags, seen := jsontree.Array(), map[string]bool{}
	for _, action := range w.api.Actions {
		for _, tag := range tagsOf(action) {
			if !seen[tag] {
				seen[tag], tags.Items = true, append(tags.Items, jsontree.Object().AddText("name", tag))
			}
		}
	}
	return tags
}

// A pathItem gathers the routes that OpenAPI takes for one path. They may name
// their parameters differently, and all go by the names of the first.
type pathItem struct {
	params     []string
	operations *jsontree.Value
}

func (w *writer) paths() (*jsontree.Value, error) {
	paths, items := jsontree.Object(), map[string]*pathItem{}
	for _, operation := range w.catalog.Operations {
		shape := operation.Expand(func(string, bool) string { return "{}" })
		item := items[shape]
		if item == nil {
			item = &pathItem{operations: jsontree.Object()}
			template := operation.Expand(func(name string, _ bool) string {
				if name == "*" {
					name = names.Unused("wildcard", "", func(n string) bool { return slices.Contains(item.params, n) })
				}
				item.params = append(item.params, name)
				return "{" + name + "}"
			})
			items[shape] = item
			paths.Add(template, item.operations)
		}
		method := strings.ToLower(operation.Method)
		if item.operations.Get(method) != nil {
			return nil, fmt.Errorf("OpenAPI can't tell the route %s from another with a parameter in place of its *; change one", operation.Route)
		}
		item.operations.Add(method, w.operation(operation, item.params))
	}
	return paths, nil
}

func (w *writer) schemas() *jsontree.Value {
	entries := slices.Clone(w.catalog.Entries)
	for _, operation := range w.catalog.Operations {
		for _, role := range []string{"Body", "Output"} {
			if entry := operation.Part(role); entry != nil && isComponent(entry) {
				entries = append(entries, entry)
			}
		}
	}
	slices.SortFunc(entries, func(a, b *catalog.Entry) int { return cmp.Compare(a.Name, b.Name) })
	schemas := jsontree.Object()
	for _, entry := range entries {
		schemas.Add(entry.Name, w.schema(entry.Type, entry.Direction))
	}
	return schemas
}

// isComponent reports whether a body gets a name: bytes and a mere reference don't.
func isComponent(body *catalog.Entry) bool { return !body.Raw && body.Type.Kind != model.Reference }

func (w *writer) schemes() *jsontree.Value {
	schemes := jsontree.Object()
	for _, scheme := range w.api.Schemes {
		if scheme.Type == "api_key" {
			schemes.Add(scheme.Name, jsontree.Object().AddText("type", "apiKey").AddText("in", string(scheme.In)).AddText("name", scheme.Key))
		} else {
			schemes.Add(scheme.Name, jsontree.Object().AddText("type", "http").AddText("scheme", scheme.Type))
		}
	}
	return schemes
}
