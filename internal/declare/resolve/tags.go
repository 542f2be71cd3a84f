package resolve

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

// placeFields settles the shorthand whose meaning depends on where a field is
// used. A struct's tags become a place and a wire name: at the top of a block
// they choose as echo's Bind does, and anywhere else only the json tag counts.
func placeFields(api *decl.API, scopes []*scope) {
	for _, contract := range api.Contracts {
		for _, action := range contract.Actions {
			if action.Input != nil {
				placeInput(api, action.Input, action.Route())
			}
			for _, answer := range action.AllAnswers() {
				placeHeaders(answer)
			}
		}
	}
	for _, e := range api.Errors {
		if e.Fields != nil {
			placeHeaders(e.Fields)
		}
	}
	for _, s := range scopes {
		s.walk(func(t *decl.Type, _ decl.Where) { nameByJSONTags(t, api.KeyFormat) })
	}
}

// untagged replaces a field's type by a copy without tags, and returns that.
// The original may be shared with other objects.
func untagged(field *decl.Field) *decl.Type {
	field.Type = new(*field.Type)
	field.Type.Tags = nil
	return field.Type
}

func placeInput(api *decl.API, input *decl.Block, route model.Route) {
	var tagsInBody []*decl.Tags
	for i := range input.Object.Fields {
		field := &input.Object.Fields[i]
		tags := field.Type.Tags
		if field.Type.ReplacesReadOnly && slices.Contains(route.Params(), field.Name) {
			field.Type = new(*field.Type)
			field.Type.ReadOnly = true // so the body's key of that name is still dropped
		}
		if tags == nil {
			continue
		}
		t := untagged(field)
		place, wire := placeByTags(tags, route)
		t.In = place
		if wire != field.Name || wire != names.Format(field.Name, api.KeyFormat) || place == model.Header {
			t.As = wire
		}
		if place == model.Body {
			tagsInBody = append(tagsInBody, tags)
			if tags.Form != wire {
				t.FormAs = tags.Form
			}
		}
	}
	// Bind fills nothing from a form unless a field has a form tag.
	hasFormTag := slices.ContainsFunc(tagsInBody, func(tags *decl.Tags) bool { return tags.Form != "" })
	if len(tagsInBody) > 0 && !hasFormTag && input.MediaTypes == nil && api.MediaTypes == nil {
		input.MediaTypes = []string{model.JSON}
	}
}

// placeByTags returns where a request for a route has a field, and under what name.
func placeByTags(tags *decl.Tags, route model.Route) (model.Place, string) {
	hasBody, params := usualPlace(route.Method) == model.Body, route.Params()
	isForBody := tags.HasJSONTag || tags.Form != ""
	switch {
	case slices.Contains(params, tags.Param):
		return model.Path, tags.Param
	case tags.Header != "":
		return model.Header, tags.Header
	case tags.Query != "" && (!hasBody || !isForBody):
		return model.Query, tags.Query
	case tags.Param != "" && !isForBody:
		return model.Path, tags.Param // the route lacks it, which is reported later
	case !hasBody && tags.Form != "":
		return model.Query, tags.Form
	case !hasBody && (route.Method != http.MethodDelete || !tags.HasJSONTag):
		return model.Query, tags.JSON
	case !tags.HasJSONTag && strings.EqualFold(tags.Form, tags.JSON):
		return model.Body, tags.Form
	}
	return model.Body, cmp.Or(tags.JSON, tags.Form)
}

func placeHeaders(answer *decl.Block) {
	for i := range answer.Object.Fields {
		field := &answer.Object.Fields[i]
		if tags := field.Type.Tags; tags != nil && tags.Header != "" {
			t := untagged(field)
			t.In, t.As = model.Header, tags.Header
			t.Optional = t.Optional || t.ZeroIfNone
		}
	}
}

func nameByJSONTags(object *decl.Type, keyFormat string) {
	isHidden := func(field decl.Field) bool { return field.Type.Tags != nil && field.Type.Tags.JSON == "" }
	object.Fields = slices.DeleteFunc(object.Fields, isHidden)
	for i := range object.Fields {
		field := &object.Fields[i]
		if tags := field.Type.Tags; tags != nil {
			t := untagged(field)
			if tags.JSON != names.Format(field.Name, keyFormat) {
				t.As = tags.JSON
			}
		}
	}
}
