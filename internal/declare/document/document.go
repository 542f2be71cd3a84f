package document

import (
	"errors"
	"fmt"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Write returns the document of an API whose shorthand has been expanded.
func Write(api *decl.API) []byte {
	f := &format{version: 1}
	written := f.api(api).write()
	return written.With("stipule", jsontree.Int(f.version)).Indented()
}

// Read returns what a document declares, and adds to mistakes each key that it
// could not use. It fails if data is no document of a version that it knows.
func Read(data []byte, mistakes *decl.Mistakes) (*decl.API, error) {
	root, err := jsontree.Parse(charset.Charset{}.Decode(data))
	if err != nil {
		return nil, fmt.Errorf("the document is not JSON: %w", err)
	}
	if err := checkVersion(root); err != nil {
		return nil, err
	}
	api := &decl.API{}
	new(format).api(api).read(cursor{key: "the document", mistakes: mistakes}, root)
	for _, contract := range api.Contracts {
		contract.Unnamed = contract.Name == ""
	}
	return api, nil
}

func checkVersion(root *jsontree.Value) error {
	version := root.Get("stipule")
	switch {
	case version == nil && (root.Get("openapi") != nil || root.Get("swagger") != nil):
		return errors.New("this is an OpenAPI document, which openapi.Read reads; a contract document is what action.Document writes")
	case version == nil || version.Kind != jsonscan.Number:
		return errors.New(`this is no contract document: it lacks "stipule": 1`)
	}
	for known := 1; known <= Version; known++ {
		if version.Equal(jsontree.Int(known)) {
			return nil
		}
	}
	return fmt.Errorf("the document has format version %s, and this release reads versions up to %d; upgrade Stipule", version.Text, Version)
}
