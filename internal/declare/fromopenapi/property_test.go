package fromopenapi

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/declare/fromopenapi/source"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A dice makes up schemas and values from few enough parts that they often meet.
type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// schema may refer to the schemas from S<first> to S2.
func (d dice) schema(depth, first int) string {
	if first <= 2 && d.IntN(4) == 0 {
		return fmt.Sprintf(`{"$ref":"#/components/schemas/S%d"}`, first+d.IntN(3-first))
	}
	members := map[string]string{}
	for range d.IntN(4) {
		member := d.keyword(depth, first)
		key, _, _ := strings.Cut(member, ":")
		members[key] = member
	}
	if len(members) == 0 {
		return `{"maxLength":9}` // kin-openapi skips a oneOf of empty schemas
	}
	var listed []string
	for _, key := range sortedKeys(members) {
		listed = append(listed, members[key])
	}
	return "{" + strings.Join(listed, ",") + "}"
}

func (d dice) keyword(depth, first int) string {
	if depth == 0 || d.IntN(2) == 0 {
		return d.pick(`"type":"object"`, `"type":"object"`, `"type":"string"`, `"type":"integer"`, `"type":"number"`, `"type":"array"`,
			`"enum":[1,"a",true]`, `"enum":["a","bb"]`, `"minimum":1`, `"maximum":1.5`, `"multipleOf":2`, `"minLength":2`, `"pattern":"a"`,
			`"required":["a"]`, `"required":["b"]`, `"additionalProperties":false`, `"minItems":1`, `"maxProperties":1`, `"not":{"type":"string"}`)
	}
	one, other := d.schema(depth-1, first), d.schema(depth-1, first)
	return d.pick(`"allOf":[`+one+`,`+other+`]`, `"anyOf":[`+one+`,`+other+`]`, `"oneOf":[`+one+`,`+other+`]`, `"items":`+one,
		`"properties":{"a":`+one+`}`, `"properties":{"a":`+one+`,"b":`+other+`}`, `"additionalProperties":`+one)
}

// value is never null, on which validators differ.
func (d dice) value(depth int) string {
	if depth == 0 || d.IntN(2) == 0 {
		return d.pick(`0`, `1`, `2`, `1.5`, `"a"`, `"bb"`, `true`, `[]`, `{}`)
	}
	one, other := d.value(depth-1), d.value(depth-1)
	return d.pick(`[`+one+`]`, `{"a":`+one+`}`, `{"b":`+one+`}`, `{"c":`+one+`}`, `{"a":`+one+`,"b":`+other+`}`)
}

// document has recursion only if its schemas may refer backwards.
func (d dice) document(isRecursive bool) string {
	var schemas []string
	for i := range 3 {
		first := i + 1
		if isRecursive {
			first = 0
		}
		schemas = append(schemas, fmt.Sprintf(`"S%d":%s`, i, d.schema(3, first)))
	}
	return `{"openapi":"3.0.3","paths":{"/a":{"post":{"requestBody":{"content":{"application/json":{"schema":{"$ref":"#/components/schemas/S0"}}}}}}},` +
		`"components":{"schemas":{` + strings.Join(schemas, ",") + `}}}`
}

// What a schema allows is always accepted. Without notes, nothing else is.
func TestVerdictsAgreeWithKin(t *testing.T) {
	for seed := range uint64(500) {
		d := dice{rand.New(rand.NewPCG(seed, 0))}
		document := d.document(false)
		o := convert(t, document)
		loaded, err := openapi3.NewLoader().LoadFromData([]byte(document))
		if err != nil {
			t.Fatal(err)
		}
		for range 30 {
			body := d.value(2)
			var value any
			if err := json.Unmarshal([]byte(body), &value); err != nil {
				t.Fatal(err)
			}
			isValid := loaded.Components.Schemas["S0"].Value.VisitJSON(value) == nil
			if got := o.accepts(body); got != isValid && (isValid || len(o.notes) == 0) {
				t.Fatalf("seed %d: accepts(%s) = %v, with the notes %v\n%s", seed, body, got, o.notes, document)
			}
		}
	}
}

func TestAnyRecursionConverts(t *testing.T) {
	for seed := range uint64(500) {
		document := dice{rand.New(rand.NewPCG(seed, 1))}.document(true)
		if _, err := tryConvert(document); err != nil && !errors.Is(err, errMultiplies) {
			t.Fatalf("seed %d: %v\n%s", seed, err, document)
		}
	}
}

// valuesIn returns v and all that is inside it.
func valuesIn(v *node) []*node {
	all := []*node{v}
	for _, item := range v.Items {
		all = append(all, valuesIn(item)...)
	}
	for _, member := range v.Members {
		all = append(all, valuesIn(member.Value)...)
	}
	return all
}

// Any value may be of any kind, or stand where another belongs.
func TestFlawsAnywhereBecomeNotes(t *testing.T) {
	junk := strings.Fields(`null true false 0 -1 1.5 1e999 "" "a" "array" "header" "body" "formData" [] [null] [[]] {} {"a":null}
		{"$ref":"#"} {"$ref":"#/gone"} {"$ref":"urn:a"} {"$ref":1}`)
	for _, name := range []string{"testdata/library.yaml", "testdata/library-swagger.yaml"} {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		convert(t, string(text)).wantNotes(t)
		parsed, _ := source.Parse(text)
		for seed := range uint64(400) {
			d := dice{rand.New(rand.NewPCG(seed, 2))}
			root, _ := jsontree.Parse(parsed.Root.Compact())
			values := valuesIn(root)[2:] // after the version
			for range 1 + d.IntN(6) {
				other, _ := jsontree.Parse([]byte(d.pick(d.pick(junk...), values[d.IntN(len(values))].String())))
				*values[d.IntN(len(values))] = *other
			}
			if _, err := tryConvert(root.String()); err != nil && !strings.Contains(err.Error(), "is refused") {
				t.Fatalf("%s, seed %d: %v\n%s", name, seed, err, root)
			}
		}
	}
}

// FuzzConvert holds that whatever is wrong inside a document becomes a note or a
// refusal, and never a mistake in the declaration.
func FuzzConvert(f *testing.F) {
	f.Add(dice{rand.New(rand.NewPCG(7, 7))}.document(true))
	f.Add(strings.Replace(operationOf3, "%s", `parameters: [{name: id, in: path, schema: {type: integer, default: 1}}], responses: {200: {content: {a/b: {}}}}`, 1))
	f.Add(`{swagger: "2.0", paths: {/a: {put: {parameters: [{name: f, in: formData, type: array, items: {enum: [a]}}], responses: {200: {schema: {}}}}}}}`)
	f.Fuzz(func(t *testing.T, document string) {
		if _, err := tryConvert(document); err != nil && strings.Contains(err.Error(), "in the API's definition") {
			t.Fatal(err)
		}
	})
}
