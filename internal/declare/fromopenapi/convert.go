// Package fromopenapi turns an OpenAPI document into a declaration.
//
// kin-openapi loads the operations, and converts those of Swagger 2.0. It gets
// them one at a time and without their flaws (outline.go), since it would give
// up a whole document for one. Schemas are read from the document's own tree,
// which has the order of their properties and the digits of their numbers.
//
// A schema becomes a type in three steps. Its keywords are inspected once
// (schema.go). All the schemas that apply to one value, through $ref and allOf,
// are gathered in a conjunction (conjunction.go). That becomes a type, or a
// reference to one (types.go). What no type can say is let through, with a note.
package fromopenapi

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/getkin/kin-openapi/openapi2"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/declare/fromopenapi/source"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// A node is a value of the document. Its address says where it stands.
type node = jsontree.Value

// A Note says what is not enforced, or is flawed, at a place in the document.
type Note struct {
	Place  source.Place
	Reason string
}

// A dialect is a family of versions that agree on what a keyword means.
type dialect uint8

const (
	swagger2 dialect = iota
	openAPI30
	openAPI31
)

// A converter builds the declaration of one document.
type converter struct {
	document *source.Document
	dialect  dialect
	swagger  openapi2.T // the settings at the root of a Swagger 2.0 document
	api      *decl.API

	// err is the first reason to refuse the document. Once it is set, every step
	// returns at once, with a result that nobody will use.
	err     error
	spent   int
	remarks []remark
	noted   map[remark]bool

	sources     []*node // by the number that an outline has for each
	schemas     map[*node]*schema
	conjoined   map[*schema]*conjunction // each schema on its own
	definitions definitions
	patterns    map[string]respelled
	schemeNames map[string]string // in the API, by the name in the document

	// What the passes over the finished types need to know.
	origins map[*decl.Type]*node
	loose   map[*decl.Type]bool // takes more than its schema does
	samples map[*jsontree.Value]sample
}

// A remark is a note whose place has yet to be found.
type remark struct {
	at     *node
	reason string
}

// Convert returns the API of a document, with the parts given to it too.
func Convert(document *source.Document, parts []decl.APIPart) (*registry.Registry, []Note, error) {
	version, err := dialectOf(document.Root)
	if err != nil {
		return nil, nil, err
	}
	c := &converter{
		document: document, dialect: version, noted: map[remark]bool{},
		api:     &decl.API{Unknown: decl.Ignore, OnlyDeclaredErrors: true, MediaTypes: []string{model.JSON}},
		schemas: map[*node]*schema{}, conjoined: map[*schema]*conjunction{}, definitions: newDefinitions(),
		patterns: map[string]respelled{}, schemeNames: map[string]string{},
		origins: map[*decl.Type]*node{}, loose: map[*decl.Type]bool{}, samples: map[*jsontree.Value]sample{},
	}
	for _, step := range []func(){c.declare, c.settleTypes} {
		step()
		if c.err != nil {
			return nil, nil, c.err
		}
	}
	for _, part := range parts {
		c.api.Apply(part)
	}
	resolved, err := c.resolve()
	if err := cmp.Or(err, c.err); err != nil {
		return nil, nil, err
	}
	return resolved, c.notes(), nil
}

func (c *converter) declare() {
	c.info()
	c.securitySchemes()
	operations := c.operations()
	for _, o := range operations {
		c.markFiles(o)
	}
	c.components()
	c.actions(operations)
	c.api.Types = c.definitions.all
	for _, repeated := range c.document.Repeated {
		c.note(repeated, "the key stands more than once; the last counts")
	}
}

// ErrContractDocument refuses Stipule's own kind of document.
var ErrContractDocument = errors.New("this is a contract document, which action.ReadDocument reads")

func dialectOf(root *node) (dialect, error) {
	if root.Get("stipule") != nil {
		return 0, ErrContractDocument
	}
	if root.Get("openapi") == nil && root.Get("swagger") == nil {
		return 0, errors.New(`this is no OpenAPI document: it has neither "openapi" nor "swagger" at its top`)
	}
	version := cmp.Or(root.Get("openapi"), root.Get("swagger")).Text
	is := func(release string) bool { return version == release || strings.HasPrefix(version, release+".") }
	switch {
	case is("2"):
		return swagger2, nil
	case is("3.0") || version == "3":
		return openAPI30, nil
	case is("3.1"):
		return openAPI31, nil
	}
	return 0, fmt.Errorf("the document has version %q; Swagger 2.0, OpenAPI 3.0 and OpenAPI 3.1 can be read", clipped(version))
}

func (c *converter) refuse(err error) {
	if c.err == nil {
		c.err = err
	}
}

// follow returns what the value of a "$ref" names, or nil.
func (c *converter) follow(ref *node) *node {
	if !c.expect(ref, jsonscan.String) || !c.spendOnText(ref.Text) {
		return nil
	}
	target, err := c.document.Follow(ref.Text, ref)
	switch {
	case errors.Is(err, source.ErrDangling):
		c.note(ref, "the $ref %q leads nowhere, so what it stands for is not checked", clipped(ref.Text))
	case err != nil:
		place := c.document.Places([]*node{ref})[ref]
		c.refuse(fmt.Errorf("%s: %w", place, err))
	}
	return target
}

// note records something about a place, once.
func (c *converter) note(at *node, format string, args ...any) {
	r := remark{at, fmt.Sprintf(format, args...)}
	if !c.noted[r] && c.spend(costOfType/2) {
		c.noted[r] = true
		c.remarks = append(c.remarks, r)
	}
}

// expect reports whether a value is of a kind, and notes it if not.
func (c *converter) expect(v *node, kind jsonscan.Kind) bool {
	if v.Kind != kind {
		c.note(v, "this must be a JSON %s, not %s; it is ignored", kind, v.Kind)
	}
	return v.Kind == kind
}

// clipped shortens the document's own text for a message.
func clipped(text string) string {
	const longest = 200
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

// printable is clipped for a message that may have the document's text unquoted.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, clipped(text))
}

// notes returns the remarks with their places, in the order of the document.
func (c *converter) notes() []Note {
	var nodes []*node
	for _, r := range c.remarks {
		nodes = append(nodes, r.at)
	}
	places := c.document.Places(nodes)
	var notes []Note
	for _, r := range c.remarks {
		notes = append(notes, Note{places[r.at], r.reason})
	}
	slices.SortStableFunc(notes, func(a, b Note) int { return a.Place.Order - b.Place.Order })
	return notes
}
