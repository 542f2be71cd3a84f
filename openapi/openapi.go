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
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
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

// An encoding returns a document's text, and the document as kin-openapi reads it.
type encoding func(*jsontree.Value) ([]byte, *openapi3.T, error)

func asJSON(document *jsontree.Value) ([]byte, *openapi3.T, error) {
	loaded, err := load(document)
	return document.Indented(), loaded, err
}

func asYAML(document *jsontree.Value) ([]byte, *openapi3.T, error) {
	text, err := yamlText(document)
	if err != nil {
		return nil, nil, err
	}
	loaded, err := openapi3.NewLoader().LoadFromData(text)
	return text, loaded, err
}

func export(api *action.API, version string, encode encoding) ([]byte, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	text, loaded, err := encode(newWriter(resolved, version).document())
	if err == nil {
		// Defaults and examples have met the server's own rules. kin-openapi would
		// judge them again in floats, and take format hints for rules.
		err = loaded.Validate(context.Background(), openapi3.DisableExamplesValidation(), openapi3.DisableSchemaDefaultsValidation())
	}
	if err != nil {
		return nil, fmt.Errorf("the OpenAPI %s document is invalid: %w", version, err)
	}
	return text, nil
}
