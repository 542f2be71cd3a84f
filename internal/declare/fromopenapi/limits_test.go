package fromopenapi

import (
	"fmt"
	"strings"
	"testing"
)

// chain returns schemas Body and S1 to S<count>, each of which may use the next as NEXT.
func chain(count int, schema string) string {
	var schemas strings.Builder
	schemas.WriteString("Body: {$ref: '#S1'}")
	for i := 1; i < count; i++ {
		fmt.Fprintf(&schemas, ", S%d: %s", i, strings.ReplaceAll(schema, "NEXT", fmt.Sprintf("{$ref: '#S%d'}", i+1)))
	}
	fmt.Fprintf(&schemas, ", S%d: {type: object, required: [last]}", count)
	return schemas.String()
}

func TestRefusals(t *testing.T) {
	for _, tc := range []struct{ name, document, want string }{
		{"another document", `{"name": "a package"}`, `neither "openapi" nor "swagger"`},
		{"a contract document", `{"stipule": 1}`, "contract document"},
		{"a later version", `openapi: 3.10.0`, `version "3.10.0"`},
		{"a URL", withBody("3.1.0", `Body: {items: {$ref: 'urn:a'}}`), `#/components/schemas/Body/items/$ref: the $ref "urn:a" is refused`},
		{"choices that multiply", withBody("3.1.0", chain(40, `{allOf: [NEXT], oneOf: [{required: [a]}, {required: [b]}]}`)), "multiply"},
		{"unions that multiply", withBody("3.1.0", chain(60, `{anyOf: [NEXT, NEXT]}`)), "multiply"},
		{"defaults that multiply", withBody("3.1.0", chain(60, `{type: object, default: {}, properties: {a: NEXT, b: NEXT}}`)), "multiply"},
		{"a long chain of allOfs", withBody("3.1.0", chain(3000, `{allOf: [NEXT], required: [a]}`)), "multiply"},
		{"a long chain of fields", withBody("3.1.0", chain(maxNesting+1, `{type: object, properties: {a: NEXT}}`)), "too deep"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			if _, err := tryConvert(tc.document); err == nil || !strings.Contains(err.Error(), tc.want) {
				t.Errorf("got %.300v, want an error with %q", err, tc.want)
			}
		})
	}
}

// Each schema has 2^n paths to the last, and is gathered or built only once.
func TestSharedSchemasDoNotMultiply(t *testing.T) {
	for schema, body := range map[string]string{
		`{allOf: [NEXT, NEXT]}`:                          `{}`,
		`{type: object, properties: {a: NEXT, b: NEXT}}`: `{"a":{"b":1}}`,
	} {
		if convert(t, withBody("3.1.0", chain(60, schema))).accepts(body) {
			t.Errorf("a chain of %s accepts %s", schema, body)
		}
	}
}
