package openapi

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/fromopenapi"
	"github.com/stipule-go/stipule/internal/declare/fromopenapi/source"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// A Note says that something in a document is not enforced, or is flawed, and
// what was done instead.
type Note struct {
	File    string // within the document's folder; "" for the document itself
	Pointer string // a JSON pointer into that file, such as /components/schemas/Pet/not
	Reason  string
}

// String returns the place and the reason on one line.
func (n Note) String() string {
	return source.Place{File: n.File, Pointer: n.Pointer}.String() + ": " + n.Reason
}

// A ReadOption changes how a document is read.
type ReadOption func(*reading)

type reading struct {
	isStrict bool
	parts    []decl.APIPart
}

// Strict refuses a document that has notes, with an error that lists them.
func Strict() ReadOption { return func(r *reading) { r.isStrict = true } }

// With gives the API what OpenAPI has no words for, such as [action.Limit],
// [action.InvalidStatus] and [action.ErrorBody].
func With(options ...action.APIOption) ReadOption {
	return func(r *reading) {
		for _, option := range options {
			r.parts = append(r.parts, option)
		}
	}
}

// Read returns the API that an OpenAPI 3.0, OpenAPI 3.1 or Swagger 2.0 document
// describes, given as JSON or YAML. Each operation is an action whose ID is its
// operationId. What a contract can't enforce is let through, and has a note.
//
// Nothing is ever fetched. A $ref to a URL is an error, and so is one to a file:
// for a document in several files, use [ReadFile] or [ReadFS].
func Read(spec []byte, options ...ReadOption) (*action.API, []Note, error) {
	document, err := source.Parse(spec)
	if err != nil {
		return nil, nil, err
	}
	return convert(document, options)
}

// ReadFile is [Read] for a file, whose $refs may name files in its folder and
// below. One that leads out of the folder, by a symbolic link too, is an error.
func ReadFile(path string, options ...ReadOption) (*action.API, []Note, error) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, nil, err
	}
	folder, err := os.OpenRoot(filepath.Dir(path))
	if err != nil {
		return nil, nil, err
	}
	defer folder.Close()
	return ReadFS(folder.FS(), filepath.Base(path), options...)
}

// ReadFS is [Read] for a file of a file system such as an embed.FS. Its $refs may
// name any file in there.
func ReadFS(folder fs.FS, name string, options ...ReadOption) (*action.API, []Note, error) {
	document, err := source.Open(folder, name)
	if err != nil {
		return nil, nil, err
	}
	return convert(document, options)
}

func convert(document *source.Document, options []ReadOption) (*action.API, []Note, error) {
	var r reading
	for _, option := range options {
		option(&r)
	}
	declared, found, err := fromopenapi.Convert(document, r.parts)
	if err != nil {
		return nil, nil, err
	}
	var notes []Note
	for _, note := range found {
		notes = append(notes, Note{note.Place.File, note.Place.Pointer, note.Reason})
	}
	if r.isStrict && len(notes) > 0 {
		return nil, notes, strictError(notes)
	}
	api := &action.API{}
	decl.Fill(api, declared)
	return api, notes, nil
}

func strictError(notes []Note) error {
	var lines strings.Builder
	for _, note := range notes {
		lines.WriteString("\n  " + note.String())
	}
	return fmt.Errorf("the document has %s, and is read strictly:%s", names.Count(len(notes), "note"), &lines)
}
