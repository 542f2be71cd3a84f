package resolve

import (
	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// problemType describes errors.Problem, for the exports and for contract tests.
func problemType() *model.Type {
	of := func(kind model.Kind) *model.Type { return &model.Type{Kind: kind} }
	enum := func(values ...string) *model.Type {
		return &model.Type{Kind: model.String, Rules: model.Rules{Enum: jsontree.Strings(values...).Items}}
	}
	field := func(name string, t *model.Type) *model.Field { return &model.Field{Name: name, Wire: name, Type: t} }
	optional := func(name string, t *model.Type) *model.Field {
		return &model.Field{Name: name, Wire: name, Type: t, Optional: true}
	}
	named := func(name, description string, fields ...*model.Field) *model.Type {
		object := &model.Type{Kind: model.Object, Fields: fields, Doc: model.Doc{Description: description}}
		return &model.Type{Kind: model.Reference, Target: &model.Named{Name: name, Type: object}}
	}
	step := &model.Type{Kind: model.Union, Variants: []*model.Variant{{Type: of(model.String)}, {Type: of(model.Integer)}}}
	issue := named("problem_issue", "One thing that is wrong with a request.",
		field("code", of(model.String)),
		field("detail", of(model.String)),
		optional("in", enum("path", "query", "header", "cookie", "body")),
		field("path", &model.Type{Kind: model.Array, Of: step}),
		field("pointer", of(model.String)),
		field("meta", &model.Type{Kind: model.Record, Of: of(model.Unknown)}),
	)
	return named("problem", "The error answer (RFC 9457).",
		field("title", of(model.String)),
		field("status", of(model.Integer)),
		field("layer", enum(errors.LayerContract, errors.LayerDomain, errors.LayerHTTP)),
		field("issues", &model.Type{Kind: model.Array, Of: issue}),
		optional("truncated", of(model.Boolean)),
	)
}
