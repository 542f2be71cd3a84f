// Package document reads and writes the contract document: a declaration as
// JSON. Each key is listed once, in this file, with how it is read and written.
package document

import (
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Version is the format that Write gives, and the latest that Read knows.
const Version = 1

func apiKeys(api *decl.API) []key {
	return []key{
		{"stipule", count(new(Version))},
		{"info", object(
			key{"title", text(&api.Title)},
			key{"version", text(&api.Version)},
			key{"description", text(&api.Description)},
		)},
		{"servers", list(&api.Servers, func(s *model.Server) value {
			return object(key{"url", text(&s.URL)}, key{"description", text(&s.Description)})
		})},
		{"key_format", text(&api.KeyFormat)},
		{"unknown", text(&api.Unknown)},
		{"limits", limits(&api.Limits)},
		{"security_schemes", named("security scheme", &api.Schemes, func(s *model.Scheme) (*string, value) {
			return &s.Name, object(key{"type", text(&s.Type)}, key{"in", text(&s.In)}, key{"name", text(&s.Key)})
		})},
		{"errors", named("error", &api.Errors, func(e *model.Error) (*string, value) {
			return &e.Code, object(key{"status", count(&e.Status)}, key{"detail", text(&e.Detail)})
		})},
		{"invalid_status", count(&api.InvalidStatus)},
		{"error_body", optional(&api.ErrorBody, func(body *decl.ErrorBody) value {
			return object(key{"media_type", text(&body.MediaType)}, key{"type", typeAt(&body.Type)})
		})},
		{"types", definitions(&api.Types)},
		{"contracts", named("contract", &api.Contracts, func(slot **decl.Contract) (*string, value) {
			contract := allocate(slot)
			return &contract.Name, object(
				key{"types", definitions(&contract.Types)},
				key{"actions", named("action", &contract.Actions, func(slot **decl.Action) (*string, value) {
					action := allocate(slot)
					return &action.Name, object(actionKeys(action)...)
				})},
			)
		})},
	}
}

func actionKeys(action *decl.Action) []key {
	return []key{
		{"method", text(&action.Method)},
		{"path", text(&action.Path)},
		{"summary", text(&action.Summary)},
		{"description", text(&action.Description)},
		{"deprecated", flag(&action.Deprecated)},
		{"tags", list(&action.Tags, text[string])},
		{"security", list(&action.Security, text[string])},
		{"limits", limits(&action.Limits)},
		{"types", definitions(&action.Types)},
		{"input", within("input", optional(&action.Input, block))},
		{"output", within("output", optional(&action.Output, block))},
		{"raises", list(&action.Raises, text[string])},
	}
}

func block(b *decl.Block) value {
	if b.Object == nil {
		b.Object = &decl.Type{Kind: model.Object}
	}
	return object(
		key{"status", count(&b.Status)},
		key{"media_types", list(&b.MediaTypes, text[string])},
		key{"unknown", text(&b.Object.Unknown)},
		key{"types", definitions(&b.Types)},
		key{"shape", shape(&b.Object.Fields)},
	)
}

func limits(l *model.Limits) value {
	return object(
		key{"body", count(&l.Body)},
		key{"multipart", count(&l.Multipart)},
		key{"keys", count(&l.Keys)},
		key{"depth", count(&l.Depth)},
		key{"issues", count(&l.Issues)},
	)
}

func definitions(types *[]*decl.Definition) value {
	return named("type", types, func(slot **decl.Definition) (*string, value) {
		definition := allocate(slot)
		return &definition.Name, typeAt(&definition.Type)
	})
}

func shape(fields *[]decl.Field) value {
	return keptWhenEmpty(fields, named("field", fields, func(field *decl.Field) (*string, value) {
		return &field.Name, typeAt(&field.Type)
	}), jsontree.Object())
}

func typeAt(slot **decl.Type) value {
	return optional(slot, func(t *decl.Type) value { return requiring("type", object(typeKeys(t)...)) })
}

func typeKeys(t *decl.Type) []key {
	return []key{
		{"type", kind(&t.Kind)},
		{"to", text(&t.To)},
		{"tag", optional(&t.Tag, anyText)},
		{"value", anyJSON(&t.Value)},
		{"in", text(&t.In)},
		{"as", text(&t.As)},
		{"optional", flag(&t.Optional)},
		{"nullable", flag(&t.Nullable)},
		{"default", anyJSON(&t.Default)},
		{"default_on_null", flag(&t.DefaultOnNull)},
		{"min", number(&t.Min)},
		{"max", number(&t.Max)},
		{"exclusive_min", number(&t.ExclusiveMin)},
		{"exclusive_max", number(&t.ExclusiveMax)},
		{"multiple_of", number(&t.MultipleOf)},
		{"enum", keptWhenEmpty(&t.Enum, list(&t.Enum, anyJSON), jsontree.Array())},
		{"pattern", text(&t.Pattern)},
		{"unique", flag(&t.Unique)},
		{"format", text(&t.Format)},
		{"enforce_format", flag(&t.EnforceFormat)},
		{"quoted", flag(&t.Quoted)},
		{"comma", flag(&t.Comma)},
		{"description", text(&t.Description)},
		{"example", anyJSON(&t.Example)},
		{"deprecated", flag(&t.Deprecated)},
		{"unknown", text(&t.Unknown)},
		{"shape", shape(&t.Fields)},
		{"of", typeAt(&t.Of)},
		{"discriminator", text(&t.Discriminator)},
		{"variants", list(&t.Variants, typeAt)},
	}
}

// KeyLister returns a function that gives the keys that a type would have in a
// document. It serves one goroutine.
func KeyLister() func(*decl.Type) []string {
	var shallow decl.Type
	keys := typeKeys(&shallow)
	return func(t *decl.Type) (declared []string) {
		shallow = *t
		shallow.Fields, shallow.Variants = t.Fields[:0:0], nil
		if t.Of != nil {
			shallow.Of = &decl.Type{}
		}
		if len(t.Variants) > 0 {
			shallow.Variants = []*decl.Type{{}}
		}
		for _, k := range keys {
			if k.write() != nil {
				declared = append(declared, k.name)
			}
		}
		return declared
	}
}
