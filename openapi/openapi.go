// Package openapi describes an API in OpenAPI 3.1 or 3.0.3. Each document is
// loaded and validated by kin-openapi before it is returned, and the same API
// always gives the same bytes.
//
// Each function needs no server, and is also a route:
//
//	routes.Export("/openapi.json", openapi.JSON)
package openapi

import (
	"context"
	"fmt"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/jsontree"
	"github.com/stipule-go/stipule/internal/registry"
)

// JSON returns the OpenAPI 3.1 document.
func JSON(api *action.API) ([]byte, error) { return export(api, version31, asJSON) }

// YAML returns the OpenAPI 3.1 document as YAML.
func YAML(api *action.API) ([]byte, error) { return export(api, version31, asYAML) }

// JSON30 returns the OpenAPI 3.0.3 document, for tools that can't read 3.1.
func JSON30(api *action.API) ([]byte, error) { return export(api, version30, asJSON) }

// YAML30 returns the OpenAPI 3.0.3 document as YAML.
func YAML30(api *action.API) ([]byte, error) { return export(api, version30, asYAML) }

const version31, version30 = "3.1.0", "3.0.3"

func asJSON(document *jsontree.Value) ([]byte, error) { return document.Indented(), nil }

func export(api *action.API, version string, encode func(*jsontree.Value) ([]byte, error)) ([]byte, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	document, err := newWriter(resolved, version).document()
	if err != nil {
		return nil, err
	}
	text, err := encode(document)
	if err == nil {
		err = validate(text)
	}
	if err != nil {
		return nil, fmt.Errorf("the OpenAPI %s document is invalid: %w", version, err)
	}
	return text, nil
}

func validate(text []byte) error {
	loaded, err := load(text)
	if err != nil {
		return err
	}
	// Defaults and examples have met the server's own rules. kin-openapi would
	// judge them again in floats, and take format hints for rules.
	return loaded.Validate(context.Background(), openapi3.DisableExamplesValidation(), openapi3.DisableSchemaDefaultsValidation())
}

// load reads JSON as JSON. The loader would put it through its YAML parser, which
// takes five times as long.
func load(text []byte) (*openapi3.T, error) {
	loader, loaded := openapi3.NewLoader(), &openapi3.T{}
	if text[0] != '{' {
		return loader.LoadFromData(text)
	}
	if err := loaded.UnmarshalJSON(text); err != nil {
		return nil, err
	}
	return loaded, loader.ResolveRefsIn(loaded, nil)
}
