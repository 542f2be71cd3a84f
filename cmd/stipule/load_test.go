package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const specWithANote = `
openapi: 3.1.0
paths:
  /notes:
    get:
      operationId: listNotes
      parameters: [{name: page, in: query, schema: {type: integer, not: {const: 0}}}]
`

func TestCommandsTakeOpenAPI(t *testing.T) {
	for _, tc := range []struct {
		args         string
		status       int
		out, message string
	}{
		{"export document -", 0, `"listNotes"`, "-: 1 note on what is flawed or not enforced; --notes lists them"},
		{"export typescript --notes -", 0, "ListNotes", `#/paths/~1notes/get/parameters/0/schema/not: "not" is not enforced`},
		{"export zod --strict -", 2, "", "is read strictly"},
		{"mock --strict -", 2, "", "is read strictly"},
		{"export go --package notes -", 0, "package notes", ""},
		{"export go --router chi -", 2, "", "use echo"},
		{"export go --yaml -", 2, "", "--yaml is for OpenAPI"},
		{"export zod --package notes -", 2, "", "are for go"},
	} {
		t.Run(tc.args, func(t *testing.T) {
			stipule(t, specWithANote, strings.Fields(tc.args)...).want(t, tc.status, tc.out, tc.message)
		})
	}
	stricter := strings.Replace(specWithANote, "in: query", "in: query, required: true", 1)
	stipule(t, specWithANote, "diff", "-", fileWith(t, specWithANote)).want(t, 0, "", "0 changes")
	stipule(t, specWithANote, "diff", "-", fileWith(t, stricter)).want(t, 1, "page", "1 of which would break")
}

func TestOnlyAFileRefersToFiles(t *testing.T) {
	const spec = "swagger: '2.0'\ndefinitions: {Day: {$ref: day.yaml}}"
	file := fileWith(t, spec)
	if err := os.WriteFile(filepath.Join(filepath.Dir(file), "day.yaml"), []byte("{type: string, format: date}"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Dir(file))
	stipule(t, "", "export", "document", file).want(t, 0, `"type": "date"`, "")
	stipule(t, spec, "export", "document", "-").want(t, 2, "", `the $ref "day.yaml" is refused`)
}

func TestAContractDocumentMayMentionOpenAPI(t *testing.T) {
	stipule(t, `{"stipule": 1, "types": {"openapi": {"type": "string"}}}`, "export", "document", "-").want(t, 0, `"openapi"`, "")
}
