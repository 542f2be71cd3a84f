package openapi_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/openapi"
)

const notesSpec = `
openapi: 3.0.3
info: {title: Notes, version: "1"}
paths:
  /notes:
    post:
      operationId: addNote
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {text: {type: string, pattern: '^(?!spam)'}}}
      responses: {201: {description: Added}}
`

func ExampleRead() {
	api, notes, err := openapi.Read([]byte(notesSpec))
	fmt.Println(api.Action("addNote") != nil, err)
	fmt.Println(notes[0].Pointer)
	fmt.Println(notes[0].Reason)
	// Output:
	// true <nil>
	// /paths/~1notes/post/requestBody/content/application~1json/schema/properties/text/pattern
	// the pattern is not enforced: it has a lookahead or a lookbehind, which Go's regular expressions lack
}

func TestStrictMakesNotesErrors(t *testing.T) {
	api, notes, err := openapi.Read([]byte(notesSpec), openapi.Strict())
	if api != nil || len(notes) != 1 || err == nil || !strings.Contains(err.Error(), notes[0].String()) {
		t.Errorf("got %v, %v, %v", api, notes, err)
	}
	if _, _, err := openapi.Read([]byte(strings.Replace(notesSpec, "(?!spam)", "a", 1)), openapi.Strict()); err != nil {
		t.Error(err)
	}
}

func TestReadWithOptionsOfTheAPI(t *testing.T) {
	api, _, err := openapi.Read([]byte(notesSpec), openapi.With(action.InvalidStatus(http.StatusUnprocessableEntity)))
	if err != nil {
		t.Fatal(err)
	}
	if document, _ := action.Document(api); !strings.Contains(string(document), `"invalid_status": 422`) {
		t.Errorf("the status is not set:\n%s", document)
	}
	if _, _, err := openapi.Read([]byte(notesSpec), openapi.With(action.InvalidStatus(http.StatusOK))); err == nil {
		t.Error("a mistake in an option is not reported")
	}
}

func referringTo(reference string) string {
	return fmt.Sprintf("openapi: 3.1.0\ncomponents: {schemas: {Note: {$ref: %q}}}", reference)
}

// folderWith returns a folder of files, given as names and contents in turn.
func folderWith(t *testing.T, files ...string) string {
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(folder, file[0])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestReadFileFollowsRefsInItsFolder(t *testing.T) {
	folder := folderWith(t,
		"api.yaml", referringTo("types/text.yaml"),
		"types/text.yaml", "type: object\nproperties: {reply: {$ref: text.yaml}, id: {$ref: '../ids.json#/ID'}}",
		"ids.json", `{"ID": {"type": "integer", "not": {"const": 0}}}`,
	)
	api, notes, err := openapi.ReadFile(filepath.Join(folder, "api.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	if len(notes) != 1 || notes[0].String() != `ids.json#/ID/not: "not" is not enforced` {
		t.Errorf("got the notes %v", notes)
	}
	document, _ := action.Document(api)
	want := `"types":{"Note":{"type":"object","shape":{"reply":{"type":"reference","to":"Note","optional":true},` +
		`"id":{"type":"reference","to":"ID","optional":true}}},"ID":{"type":"integer"}}`
	if got := strings.Join(strings.Fields(string(document)), ""); !strings.Contains(got, want) {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestRefsThatLeaveTheFolderAreRefused(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	outer := folderWith(t, "outside.yaml", "type: string", "api/inside.yaml", "type: string")
	outside, spec := filepath.Join(outer, "outside.yaml"), filepath.Join(outer, "api", "api.yaml")
	references := []string{server.URL + "/a.yaml", strings.TrimPrefix(server.URL, "http:") + "/a.yaml", "../outside.yaml", outside, "file://" + outside}
	if os.Symlink(outside, filepath.Join(outer, "api", "link.yaml")) == nil {
		references = append(references, "link.yaml")
	}
	for _, reference := range references {
		if err := os.WriteFile(spec, []byte(referringTo(reference)), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := openapi.ReadFile(spec)
		if want := fmt.Sprintf("the $ref %q is refused", reference); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
	if requests.Load() > 0 {
		t.Error("a $ref was fetched")
	}
	t.Chdir(filepath.Dir(spec))
	if _, _, err := openapi.Read([]byte(referringTo("inside.yaml"))); err == nil {
		t.Error("a document that is only text has read a file")
	}
}
