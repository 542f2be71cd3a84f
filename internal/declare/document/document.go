package document

import (
	"errors"
	"fmt"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/scalar"
)

// Write returns the document of an API whose shorthand has been expanded.
func Write(api *decl.API) []byte { return object(apiKeys(api)...).write().Indented() }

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
	object(apiKeys(api)...).read(cursor{key: "the document", mistakes: mistakes}, root)
	return api, nil
}

func checkVersion(root *jsontree.Value) error {
	version := root.Get("stipule")
	switch {
	case version == nil && root.Get("openapi") != nil:
		return errors.New("this is an OpenAPI document; a contract document is what action.Document writes")
	case version == nil || version.Kind != jsonscan.Number:
		return fmt.Errorf(`this is no contract document: it lacks "stipule": %d`, Version)
	}
	if n, err := scalar.ParseNumber([]byte(version.Text)); err != nil || n.Compare(scalar.FromInt(Version)) != 0 {
		return fmt.Errorf("the document has format version %s, and this release reads version %d; upgrade Stipule", version.Text, Version)
	}
	return nil
}
