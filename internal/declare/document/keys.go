// Package document reads and writes the contract document: a declaration as
// JSON. Each key is listed once, in this file, with how it is read and written.
package document

import (
	"regexp"
	"slices"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// Version is the latest format. A document is written in the oldest format that
// can hold it, so that earlier releases can read as much as possible.
const Version = 2

// A format describes the keys of a document, and notes while one is written
// which version it needs.
type format struct{ version int }

// since2 marks a key that format 1 lacks.
func (f *format) since2(inner value) value {
	return f.since2If(func() bool { return true }, inner)
}

// since2If marks a key that format 1 has, but not with the values for which isNew holds.
func (f *format) since2If(isNew func() bool, inner value) value {
	return value{read: inner.read, write: func() *jsontree.Value {
		written := inner.write()
		if written != nil && isNew() {
			f.version = 2
		}
		return written
	}}
}

func (f *format) api(api *decl.API) value {
	return object(
		key{"stipule", count(new(Version))},
		key{"info", object(
			key{"title", text(&api.Title)},
			key{"version", text(&api.Version)},
			key{"description", text(&api.Description)},
		)},
		key{"servers", list(&api.Servers, func(s *model.Server) value {
			return object(key{"url", text(&s.URL)}, key{"description", text(&s.Description)})
		})},
		key{"key_format", text(&api.KeyFormat)},
		key{"unknown", text(&api.Unknown)},
		key{"unknown_query", f.since2(text(&api.UnknownQuery))},
		key{"media_types", f.since2(list(&api.MediaTypes, text[string]))},
		key{"time_precision", f.since2(text(&api.TimePrecision))},
		key{"limits", limits(&api.Limits)},
		key{"security_schemes", named("security scheme", &api.Schemes, f.scheme)},
		key{"errors", named("error", &api.Errors, f.error)},
		key{"invalid_status", count(&api.InvalidStatus)},
		key{"error_body", optional(&api.ErrorBody, func(body *decl.ErrorBody) value {
			return object(key{"media_type", text(&body.MediaType)}, key{"type", f.typeAt(&body.Type)})
		})},
		key{"only_declared_errors", f.since2(flag(&api.OnlyDeclaredErrors))},
		key{"types", f.definitions(&api.Types)},
		key{"contracts", named("contract", &api.Contracts, f.contract)},
	)
}

func (f *format) scheme(s *model.Scheme) (*string, value) {
	isNew := func() bool { return s.Type == model.OAuth2 || s.Type == model.OpenIDConnect }
	return &s.Name, object(
		key{"type", f.since2If(isNew, text(&s.Type))},
		key{"in", text(&s.In)},
		key{"name", text(&s.Key)},
		key{"description", f.since2(text(&s.Description))},
		key{"url", text(&s.URL)},
		key{"flows", named("flow", &s.Flows, flow)},
	)
}

func flow(flow *model.Flow) (*string, value) {
	return &flow.Grant, object(
		key{"authorization_url", text(&flow.AuthorizationURL)},
		key{"token_url", text(&flow.TokenURL)},
		key{"refresh_url", text(&flow.RefreshURL)},
		key{"scopes", named("scope", &flow.Scopes, func(scope *model.Scope) (*string, value) {
			return &scope.Name, anyText(&scope.Description)
		})},
	)
}

func (f *format) error(slot **decl.Error) (*string, value) {
	e := allocate(slot)
	return &e.Code, object(
		key{"status", count(&e.Status)},
		key{"detail", text(&e.Detail)},
		key{"fields", f.since2(optional(&e.Fields, f.block))},
	)
}

func (f *format) contract(slot **decl.Contract) (*string, value) {
	contract := allocate(slot)
	isUnnamed := func() bool { return contract.Name == "" }
	return &contract.Name, object(
		key{"types", f.definitions(&contract.Types)},
		key{"actions", f.since2If(isUnnamed, named("action", &contract.Actions, f.action))},
	)
}

// newEscape finds a backslash before anything but a colon.
var newEscape = regexp.MustCompile(`\\[^:]`)

func (f *format) action(slot **decl.Action) (*string, value) {
	action := allocate(slot)
	return &action.Name, object(
		key{"method", text(&action.Method)},
		key{"path", f.since2If(func() bool { return newEscape.MatchString(action.Path) }, text(&action.Path))},
		key{"operation_id", f.since2(text(&action.OperationID))},
		key{"summary", text(&action.Summary)},
		key{"description", text(&action.Description)},
		key{"deprecated", flag(&action.Deprecated)},
		key{"tags", list(&action.Tags, text[string])},
		key{"security", list(&action.Security, f.requirement)},
		key{"limits", limits(&action.Limits)},
		key{"types", f.definitions(&action.Types)},
		key{"input", within("input", optional(&action.Input, f.block))},
		key{"output", within("output", optional(&action.Output, f.block))},
		key{"answers", f.since2(named("answer", &action.Answers, func(slot **decl.Block) (*string, value) {
			answer := allocate(slot)
			return &answer.Name, f.block(answer)
		}))},
		key{"raises", list(&action.Raises, text[string])},
	)
}

// requirement is a scheme's name, or else an object of schemes with their scopes.
func (f *format) requirement(r *decl.Requirement) value {
	needs := named("security scheme", (*[]decl.Need)(r), func(need *decl.Need) (*string, value) {
		return &need.Scheme, orEmpty(list(&need.Scopes, text[string]), jsontree.Array())
	})
	whole := f.since2(orEmpty(needs, jsontree.Object()))
	return value{
		read: func(at cursor, v *jsontree.Value) {
			if v.Kind == jsonscan.Object {
				whole.read(at, v)
				return
			}
			*r = make(decl.Requirement, 1)
			text(&(*r)[0].Scheme).read(at, v)
		},
		write: func() *jsontree.Value {
			if len(*r) == 1 && len((*r)[0].Scopes) == 0 {
				return jsontree.String((*r)[0].Scheme)
			}
			return whole.write()
		},
	}
}

func (f *format) block(b *decl.Block) value {
	if b.Object == nil {
		b.Object = decl.NewBlock().Object
	}
	return object(
		key{"status", count(&b.Status)},
		key{"status_range", f.since2(text(&b.Range))},
		key{"description", f.since2(text(&b.Description))},
		key{"media_types", list(&b.MediaTypes, text[string])},
		key{"other_media_types", f.since2(list(&b.OtherMediaTypes, text[string]))},
		key{"stream", f.since2(text(&b.Stream))},
		key{"file", f.since2(flag(&b.IsFile))},
		key{"unknown", text(&b.Object.Unknown)},
		key{"unknown_query", f.since2(text(&b.UnknownQuery))},
		key{"types", f.definitions(&b.Types)},
		key{"shape", f.shape(&b.Object.Fields)},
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

func (f *format) definitions(types *[]*decl.Definition) value {
	return named("type", types, func(slot **decl.Definition) (*string, value) {
		definition := allocate(slot)
		return &definition.Name, f.typeAt(&definition.Type)
	})
}

func (f *format) shape(fields *[]decl.Field) value {
	return keptWhenEmpty(fields, named("field", fields, func(field *decl.Field) (*string, value) {
		return &field.Name, f.typeAt(&field.Type)
	}), jsontree.Object())
}

func (f *format) typeAt(slot **decl.Type) value {
	return optional(slot, func(t *decl.Type) value { return requiring("type", object(f.typeKeys(t)...)) })
}

func (f *format) typeKeys(t *decl.Type) []key {
	is := func(kinds ...model.Kind) func() bool {
		return func() bool { return slices.Contains(kinds, t.Kind) }
	}
	hasKeys := is(model.Object, model.Record)
	return []key{
		{"type", f.since2If(is(model.HTTPDate), kind(&t.Kind))},
		{"to", text(&t.To)},
		{"tag", optional(&t.Tag, anyText)},
		{"value", anyJSON(&t.Value)},
		{"in", text(&t.In)},
		{"as", text(&t.As)},
		{"form_as", f.since2(text(&t.FormAs))},
		{"export_as", f.since2(text(&t.ExportAs))},
		{"optional", flag(&t.Optional)},
		{"nullable", flag(&t.Nullable)},
		{"read_only", f.since2(flag(&t.ReadOnly))},
		{"write_only", f.since2(flag(&t.WriteOnly))},
		{"default", anyJSON(&t.Default)},
		{"default_on_null", flag(&t.DefaultOnNull)},
		{"zero_if_none", f.since2(flag(&t.ZeroIfNone))},
		{"min", f.since2If(hasKeys, number(&t.Min))},
		{"max", f.since2If(hasKeys, number(&t.Max))},
		{"exclusive_min", number(&t.ExclusiveMin)},
		{"exclusive_max", number(&t.ExclusiveMax)},
		{"multiple_of", number(&t.MultipleOf)},
		{"enum", keptWhenEmpty(&t.Enum, list(&t.Enum, anyJSON), jsontree.Array())},
		{"pattern", text(&t.Pattern)},
		{"key_pattern", f.since2(text(&t.KeyPattern))},
		{"unique", flag(&t.Unique)},
		{"format", text(&t.Format)},
		{"enforce_format", flag(&t.EnforceFormat)},
		{"quoted", f.since2If(is(model.Number, model.Boolean), flag(&t.Quoted))},
		{"quotes_optional", f.since2(flag(&t.QuotesOptional))},
		{"comma", flag(&t.Comma)},
		{"separator", f.since2(text(&t.Separator))},
		{"description", text(&t.Description)},
		{"example", anyJSON(&t.Example)},
		{"deprecated", flag(&t.Deprecated)},
		{"unknown", text(&t.Unknown)},
		{"shape", f.shape(&t.Fields)},
		{"of", f.since2If(is(model.Object), f.typeAt(&t.Of))},
		{"discriminator", text(&t.Discriminator)},
		{"exclusive", f.since2(flag(&t.Exclusive))},
		{"variants", list(&t.Variants, f.typeAt)},
	}
}

// KeyLister returns a function that gives the keys that a type would have in a
// document. It serves one goroutine.
func KeyLister() func(*decl.Type) []string {
	var shallow decl.Type
	keys := new(format).typeKeys(&shallow)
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
