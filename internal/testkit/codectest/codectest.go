// Package codectest holds the codec to single cases, without a server.
//
// Issues are compared as text: "code /pointer" for each, with commas between.
package codectest

import (
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/stipule-go/stipule/action"
	"github.com/stipule-go/stipule/contract"
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/codec"
	"github.com/stipule-go/stipule/internal/declare/registry"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/charset"
	"github.com/stipule-go/stipule/internal/syntax/form"
)

// Action resolves one action, on POST /things/:id.
func Action(t testing.TB, option action.Option, options ...action.APIOption) *model.Action {
	t.Helper()
	api := action.NewAPI("Test", "1", options...)
	api.Route(http.MethodPost, "/things/:id", action.Define("test", option))
	resolved, err := registry.Model(api)
	if err != nil {
		t.Fatal(err)
	}
	return resolved.Actions[0]
}

// Type resolves one type.
func Type(t testing.TB, typ contract.Type, options ...action.APIOption) *model.Type {
	t.Helper()
	return Action(t, action.Input(contract.Field("held", typ)), options...).Input.Object.Fields[0].Type
}

// Declared resolves a type as a contract document spells it, for the rules that
// have no builder.
func Declared(t testing.TB, typ string) *model.Type {
	t.Helper()
	api, err := action.ReadDocument([]byte(`{"stipule": 2, "types": {"held": ` + typ + `}}`))
	if err != nil {
		t.Fatal(err)
	}
	resolved, _ := registry.Model(api)
	return resolved.Types[0].Type
}

// Summary returns issues in the form in which tests spell them.
func Summary(issues []errors.Issue) string {
	var all []string
	for _, issue := range issues {
		all = append(all, strings.TrimSpace(issue.Code+" "+issue.Pointer))
	}
	return strings.Join(all, ", ")
}

// JSON returns a message that has nothing but a JSON body.
func JSON(body string) *codec.Message { return &codec.Message{Body: codec.Part{JSON: []byte(body)}} }

// Form parses a query or a URL-encoded form.
func Form(t testing.TB, encoded string) *form.Node {
	t.Helper()
	var tree form.Tree
	b := form.Builder{Tree: &tree, Root: tree.Root(), Limits: new(model.DefaultLimits())}
	if issue := b.Parse([]byte(encoded), charset.Charset{}); issue != nil {
		t.Fatal(issue)
	}
	return b.Root
}

// Read reads a message into a T. The issues must be the same when it is only checked.
func Read[T any](t testing.TB, block *model.Block, m *codec.Message) (T, []errors.Issue) {
	t.Helper()
	reader, mismatches := codec.NewReader(block, reflect.TypeFor[T](), model.Input)
	if mismatches != nil {
		t.Fatal(mismatches)
	}
	var value T
	issues, _ := reader.Read(m, new(model.DefaultLimits()), &value)
	checked, _ := reader.Read(m, new(model.DefaultLimits()), nil)
	if !reflect.DeepEqual(issues, checked) {
		t.Errorf("reading finds %v, but checking finds %v", issues, checked)
	}
	return value, issues
}

// Write writes a value as an answer.
func Write[T any](t testing.TB, block *model.Block, value T) *codec.Answer {
	t.Helper()
	writer, mismatches := codec.NewWriter(block, reflect.TypeFor[T]())
	if mismatches != nil {
		t.Fatal(mismatches)
	}
	answer := writer.Write(&value)
	t.Cleanup(answer.Release)
	return answer
}

// A Pair is a type of a contract in the Go type T. Its methods return the pair,
// so that cases can be chained.
type Pair[T any] struct {
	t   testing.TB
	typ *model.Type
}

// Of pairs a builder's type with T.
func Of[T any](t testing.TB, typ contract.Type, options ...action.APIOption) Pair[T] {
	t.Helper()
	return Pair[T]{t, Type(t, typ, options...)}
}

// OfDeclared pairs T with a type as a contract document spells it.
func OfDeclared[T any](t testing.TB, typ string) Pair[T] {
	t.Helper()
	return Pair[T]{t, Declared(t, typ)}
}

// A holder has the one field of a pair's block.
type holder[T any] struct{ V T }

// block returns a block whose one field, v, has the pair's type.
func (p Pair[T]) block(place model.Place) *model.Block {
	field := &model.Field{Name: "v", Wire: "v", Type: p.typ, In: place}
	block := &model.Block{Object: &model.Type{Kind: model.Object, Fields: []*model.Field{field}}}
	if place == model.Payload {
		block.Body, block.Payload, block.MediaTypes = p.typ, field, []string{model.JSON}
	}
	return block
}

// Read reads JSON as a whole body.
func (p Pair[T]) Read(sent string) (T, []errors.Issue) {
	p.t.Helper()
	held, issues := Read[holder[T]](p.t, p.block(model.Payload), JSON(sent))
	return held.V, issues
}

// ReadNode reads the key v of a query or form.
func (p Pair[T]) ReadNode(root *form.Node) (T, []errors.Issue) {
	p.t.Helper()
	held, issues := Read[holder[T]](p.t, p.block(model.Query), &codec.Message{Query: codec.Part{Text: root}})
	return held.V, issues
}

// Reads wants JSON to give a value.
func (p Pair[T]) Reads(sent string, want T) Pair[T] {
	p.t.Helper()
	got, issues := p.Read(sent)
	return p.wantValue(sent, got, want, issues)
}

// ReadsText wants a query whose key is v to give a value.
func (p Pair[T]) ReadsText(query string, want T) Pair[T] {
	p.t.Helper()
	got, issues := p.ReadNode(Form(p.t, query))
	return p.wantValue(query, got, want, issues)
}

func (p Pair[T]) wantValue(sent string, got, want T, issues []errors.Issue) Pair[T] {
	p.t.Helper()
	if issues != nil || !reflect.DeepEqual(got, want) {
		p.t.Errorf("%s gives %#v and %v, want %#v", sent, got, issues, want)
	}
	return p
}

// Refuses wants JSON to have issues.
func (p Pair[T]) Refuses(sent, want string) Pair[T] {
	p.t.Helper()
	_, issues := p.Read(sent)
	return p.wantIssues(sent, issues, want)
}

// RefusesText wants a query whose key is v to have issues.
func (p Pair[T]) RefusesText(query, want string) Pair[T] {
	p.t.Helper()
	_, issues := p.ReadNode(Form(p.t, query))
	return p.wantIssues(query, issues, want)
}

func (p Pair[T]) wantIssues(subject string, issues []errors.Issue, want string) Pair[T] {
	p.t.Helper()
	if got := Summary(issues); got != want {
		p.t.Errorf("%s has the issues %q, want %q", subject, got, want)
	}
	return p
}

// Write writes a value that stands alone.
func (p Pair[T]) Write(value T) *codec.Answer {
	p.t.Helper()
	writer, mismatches := codec.NewItemWriter(p.typ, reflect.TypeFor[T]())
	if mismatches != nil {
		p.t.Fatal(mismatches)
	}
	answer := writer.Write(&value)
	p.t.Cleanup(answer.Release)
	return answer
}

// Writes wants a value to be written as JSON, without issues.
func (p Pair[T]) Writes(value T, want string) Pair[T] {
	p.t.Helper()
	return p.WritesBroken(value, want, "")
}

// WritesBroken wants a value to be written as JSON, although it has issues.
func (p Pair[T]) WritesBroken(value T, want, issues string) Pair[T] {
	p.t.Helper()
	answer := p.Write(value)
	if string(answer.Body) != want || answer.Err != nil {
		p.t.Errorf("%#v is written as %s with the error %v, want %s", value, answer.Body, answer.Err, want)
	}
	return p.wantIssues(want, answer.Issues, issues)
}

// Carries wants JSON to give a value, and that to be written as the same JSON.
func (p Pair[T]) Carries(text string, value T) Pair[T] {
	p.t.Helper()
	return p.Reads(text, value).Writes(value, text)
}

// Rejects wants the same issues from reading JSON and from writing a value that
// has that JSON.
func (p Pair[T]) Rejects(text string, value T, issues string) Pair[T] {
	p.t.Helper()
	return p.Refuses(text, issues).WritesBroken(value, text, issues)
}
