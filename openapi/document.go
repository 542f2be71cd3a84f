package openapi

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A writer builds one document.
type writer struct {
	api      *model.API
	catalog  *catalog.Catalog
	version  string
	examples *exampler
}

func newWriter(api *model.API, version string) *writer {
	return &writer{api, catalog.New(api), version, newExampler(api)}
}

func (w *writer) is30() bool { return w.version == version30 }

func (w *writer) document() *jsontree.Value {
	info := jsontree.Object().AddText("title", w.api.Title).AddText("version", w.api.Version).AddText("description", w.api.Description)
	return jsontree.Object().
		AddText("openapi", w.version).
		Add("info", info).
		Add("servers", w.servers()).
		Add("security", jsontree.Array()). // an operation that names no scheme is open
		AddFilled("tags", w.tags()).
		Add("paths", w.paths()).
		Add("components", jsontree.Object().Add("schemas", w.schemas()).AddFilled("securitySchemes", w.schemes()))
}

func (w *writer) servers() *jsontree.Value {
	if len(w.api.Servers) == 0 {
		return jsontree.Array(serverObject(model.Server{URL: "/"}))
	}
	servers := jsontree.Array()
	for _, server := range w.api.Servers {
		servers.Items = append(servers.Items, serverObject(server))
	}
	return servers
}

var variableOrBrace = regexp.MustCompile(`\{[^{}]+\}|[{}]`)

// serverObject declares each {variable} of a URL, with its own name as the
// default. A brace that is no part of one is escaped.
func serverObject(server model.Server) *jsontree.Value {
	variables := jsontree.Object()
	url := variableOrBrace.ReplaceAllStringFunc(server.URL, func(match string) string {
		name := strings.Trim(match, "{}")
		if name == "" {
			return braceEscaper.Replace(match)
		}
		if variables.Get(name) == nil {
			variables.Add(name, jsontree.Object().AddText("default", name))
		}
		return match
	})
	return jsontree.Object().AddText("url", url).AddText("description", server.Description).AddFilled("variables", variables)
}

func tagsOf(action *model.Action) []string {
	if len(action.Tags) == 0 && action.Contract != "" {
		return []string{action.Contract}
	}
	return action.Tags
}

func (w *writer) tags() *jsontree.Value {
	tags, seen := jsontree.Array(), map[string]bool{}
	for _, action := range w.api.Actions {
		for _, tag := range tagsOf(action) {
			if !seen[tag] {
				seen[tag] = true
				tags.Items = append(tags.Items, jsontree.Object().AddText("name", tag))
			}
		}
	}
	return tags
}

func (w *writer) schemas() *jsontree.Value {
	var parts []catalog.Part
	for _, operation := range w.catalog.Operations {
		parts = append(parts, operation.Parts...)
	}
	for _, raised := range w.catalog.Errors {
		parts = append(parts, raised.Parts...)
	}
	entries := slices.Clone(w.catalog.Entries)
	for _, part := range parts {
		if slices.Contains([]string{"Body", "Output", "Item"}, part.Role) && isComponent(part.Entry) {
			entries = append(entries, part.Entry)
		}
	}
	slices.SortFunc(entries, func(a, b *catalog.Entry) int { return cmp.Compare(a.Component, b.Component) })
	schemas := jsontree.Object()
	for _, entry := range entries {
		schemas.Add(entry.Component, w.schema(entry.Type, entry.Direction))
	}
	return schemas
}

// isComponent reports whether a body gets a name: bytes and a mere reference don't.
func isComponent(body *catalog.Entry) bool { return !body.Raw && body.Type.Kind != model.Reference }
