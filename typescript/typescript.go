// Package typescript writes an API's types for front ends: as TypeScript, as
// a typed client, as Zod 4 schemas, and as plain JSON for other tooling. The same
// API always gives the same bytes.
//
// Each function needs no server, and is also a route:
//
//	routes.Export("/types.ts", typescript.Types)
package typescript

import (
	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/export/catalog"
)

// Types returns a TypeScript module with each named type, each part of each
// action, and the error answer.
func Types(api *action.API) ([]byte, error) {
	return export(api, func(c *catalog.Catalog) []byte {
		return []byte(header + "\n" + declarations(c, typeWriter{catalog: c}.declaration))
	})
}

// Client returns a TypeScript module with the types of [Types] and createClient,
// which has a function for each action. It needs nothing but fetch, so it runs in
// browsers and in Node.js 20.
func Client(api *action.API) ([]byte, error) { return export(api, client) }

// Zod returns a module with a Zod 4 schema for everything in [Types], in Zod's
// usual spellings. These differ from the server on undeclared keys, UUID
// versions, offsets, base64 and format hints.
func Zod(api *action.API) ([]byte, error) { return export(api, zodModule(false)) }

// ExactZod is [Zod] in the spellings that give the server's verdict.
func ExactZod(api *action.API) ([]byte, error) { return export(api, zodModule(true)) }

// Transport returns the same types and the routes as plain JSON.
func Transport(api *action.API) ([]byte, error) { return export(api, transport) }

func export(api *action.API, write func(*catalog.Catalog) []byte) ([]byte, error) {
	resolved, err := registry.Model(api)
	if err != nil {
		return nil, err
	}
	return write(catalog.New(resolved)), nil
}
