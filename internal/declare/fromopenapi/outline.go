package fromopenapi

import (
	"encoding/json"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// An outline copies a part of the document for kin-openapi to load. The copy has
// only keys that matter here and are well-formed, its $refs are replaced by what
// they name, and each object has the number of its source. Of a schema it has
// nothing else. An outline returns nil, with a note, for what it can't use.
type outline func(c *converter, n *node) *jsontree.Value

// sourceKey is the extension under which an object has the number of its source.
const sourceKey = "x-stipule-source"

// sourceOf returns the node from which kin-openapi got an object, or nil.
func (c *converter) sourceOf(extensions map[string]any) *node {
	number, has := extensions[sourceKey].(float64)
	if !has {
		return nil
	}
	return c.sources[int(number)]
}

// schemaOf returns the node of a schema that kin-openapi has loaded, or nil.
func (c *converter) schemaOf(loaded *openapi3.SchemaRef) *node {
	if loaded == nil || loaded.Value == nil {
		return nil
	}
	return c.sourceOf(loaded.Value.Extensions)
}

// load fills one of kin-openapi's types from an outline's copy of a node.
func (c *converter) load(into json.Unmarshaler, copied *jsontree.Value, at *node) bool {
	if copied == nil || c.err != nil {
		return false
	}
	if err := into.UnmarshalJSON(copied.Compact()); err != nil {
		c.note(at, "this cannot be read, and is left out: %s", printable(err.Error()))
		return false
	}
	return true
}

// aText takes any scalar as it is spelled, since YAML makes a number of version: 1.0.
func aText(c *converter, n *node) *jsontree.Value {
	if !kindOf(n).has(numbers|booleans) && !c.expect(n, jsonscan.String) || !c.spendOnText(n.Text) {
		return nil
	}
	return jsontree.String(n.Text)
}

func aFlag(c *converter, n *node) *jsontree.Value {
	if !c.expect(n, jsonscan.Boolean) {
		return nil
	}
	return n
}

func aPlaceholder(c *converter, n *node) *jsontree.Value {
	c.sources = append(c.sources, n)
	return jsontree.Object().Add(sourceKey, jsontree.Int(len(c.sources)-1))
}

func listOf(item outline) outline {
	return func(c *converter, n *node) *jsontree.Value {
		if !c.expect(n, jsonscan.Array) || !c.spend(len(n.Items)) {
			return nil
		}
		list := jsontree.Array()
		for _, declared := range n.Items {
			if copied := item(c, declared); copied != nil {
				list.Items = append(list.Items, copied)
			}
		}
		return list
	}
}

func mapOf(value outline) outline {
	return func(c *converter, n *node) *jsontree.Value {
		if !c.expect(n, jsonscan.Object) || !c.spend(len(n.Members)) {
			return nil
		}
		copied := jsontree.Object()
		for _, member := range n.Members {
			if c.spendOnText(member.Key) {
				copied.Add(member.Key, value(c, member.Value))
			}
		}
		return copied
	}
}

// withoutExtensions is for a map that may have x- keys of any shape.
func withoutExtensions(inner outline) outline {
	return func(c *converter, n *node) *jsontree.Value {
		if !c.expect(n, jsonscan.Object) || !c.spend(len(n.Members)) {
			return nil
		}
		plain := jsontree.Object()
		for _, member := range n.Members {
			if !strings.HasPrefix(member.Key, "x-") {
				plain.Add(member.Key, member.Value)
			}
		}
		return inner(c, plain)
	}
}

type keys map[string]outline

func objectOf(known keys) outline {
	return func(c *converter, n *node) *jsontree.Value {
		n = c.dereference(n)
		if n == nil || !c.expect(n, jsonscan.Object) || !c.spend(costOfType/4+len(n.Members)) {
			return nil
		}
		copied := aPlaceholder(c, n)
		for _, member := range n.Members {
			if inner := known[member.Key]; inner != nil && member.Value.Kind != jsonscan.Null {
				copied.Add(member.Key, inner(c, member.Value))
			}
		}
		return copied
	}
}

// dereference follows the $refs of anything but a schema. It returns nil if they
// lead nowhere.
func (c *converter) dereference(n *node) *node {
	const longestChain = 32
	start := n
	for range longestChain {
		if n == nil || n.Get("$ref") == nil {
			return n
		}
		c.spend(len(n.Members))
		n = c.follow(n.Get("$ref"))
	}
	c.note(start, "the $ref only leads to further $refs; it is left out")
	return nil
}

// The outlines of OpenAPI 3.
var (
	infoOutline     = objectOf(keys{"title": aText, "version": aText, "description": aText})
	serversOutline  = listOf(objectOf(keys{"url": aText, "description": aText, "variables": mapOf(objectOf(keys{"default": aText}))}))
	securityOutline = listOf(mapOf(listOf(aText)))
	contentOutline  = mapOf(orEmpty(objectOf(keys{
		"schema": aPlaceholder, "encoding": mapOf(objectOf(keys{"style": aText, "explode": aFlag})),
	})))
	parameterOutline = objectOf(keys{
		"name": aText, "in": aText, "description": aText, "required": aFlag, "deprecated": aFlag,
		"style": aText, "explode": aFlag, "schema": aPlaceholder, "content": contentOutline,
	})
	operationOutline = objectOf(keys{
		"operationId": aText, "summary": aText, "description": aText, "tags": listOf(aText), "deprecated": aFlag,
		"security":    securityOutline,
		"requestBody": objectOf(keys{"description": aText, "required": aFlag, "content": contentOutline}),
		"responses": withoutExtensions(mapOf(orEmpty(objectOf(keys{
			"description": aText, "headers": mapOf(parameterOutline), "content": contentOutline,
		})))),
	})
	flowOutline   = objectOf(keys{"authorizationUrl": aText, "tokenUrl": aText, "refreshUrl": aText, "scopes": mapOf(aText)})
	schemeOutline = objectOf(keys{
		"type": aText, "description": aText, "name": aText, "in": aText, "scheme": aText, "openIdConnectUrl": aText,
		"flows": objectOf(keys{"implicit": flowOutline, "password": flowOutline, "clientCredentials": flowOutline, "authorizationCode": flowOutline}),
	})
)

// orEmpty keeps a key whose value is unusable, where the key itself says something.
func orEmpty(inner outline) outline {
	return func(c *converter, n *node) *jsontree.Value {
		if n.Kind != jsonscan.Null {
			if copied := inner(c, n); copied != nil {
				return copied
			}
		}
		return aPlaceholder(c, n)
	}
}
