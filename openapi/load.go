package openapi

import (
	"fmt"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// load returns a document of our own making as kin-openapi reads it.
//
// That library's loader takes JSON through a YAML parser, and each of its types
// reads all the text below it several times. Together they would be most of
// start-up for a large API, so each path and each schema is read by itself.
func load(document *jsontree.Value) (*openapi3.T, error) {
	components := document.Get("components")
	outline := document.With("paths", nil).With("components", components.With("schemas", nil))
	loaded := &openapi3.T{}
	if err := loaded.UnmarshalJSON(outline.Compact()); err != nil {
		return nil, err
	}

	loaded.Paths = openapi3.NewPaths()
	for _, path := range document.Get("paths").Members {
		item := &openapi3.PathItem{}
		if err := item.UnmarshalJSON(path.Value.Compact()); err != nil {
			return nil, fmt.Errorf("the path %s: %w", path.Key, err)
		}
		loaded.Paths.Set(path.Key, item)
	}

	loaded.Components.Schemas = openapi3.Schemas{}
	for _, named := range components.Get("schemas").Members {
		schema := &openapi3.SchemaRef{}
		if err := schema.UnmarshalJSON(named.Value.Compact()); err != nil {
			return nil, fmt.Errorf("the schema %s: %w", named.Key, err)
		}
		loaded.Components.Schemas[named.Key] = schema
	}
	return loaded, openapi3.NewLoader().ResolveRefsIn(loaded, nil)
}
