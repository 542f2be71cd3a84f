package resolve

import (
	"cmp"
	"fmt"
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
func placeFields(api *decl.API, scopes []*scope, mistakes *decl.Mistakes) {
	for _, contract := range api.Contracts {
		for _, action := range contract.Actions {
			if action.Input != nil {
				placeInput(api, action.Input, action.Route(), func(field decl.Field, mistake string) {
					where := whereAction(contract, action).Under("input").In("field", field.Name)
					mistakes.Add(where.At(field.Type.Site), "%s", mistake)
				})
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
		s.walk(func(t *decl.Type, where decl.Where) {
			for _, field := range t.Fields {
				if tags := field.Type.Tags; tags != nil && tags.WhyOnlyInput != "" {
					mistakes.Add(where.At(field.Type.Site), "%s", tags.WhyOnlyInput)
				}
			}
			nameByJSONTags(t, api.KeyFormat)
		})
	}
}

// untagged replaces a field's type by a copy without tags, and returns that.
// The original may be shared with other objects.
func untagged(field *decl.Field) *decl.Type {
	field.Type = new(*field.Type)
	field.Type.Tags = nil
	return field.Type
}

func placeInput(api *decl.API, input *decl.Block, route model.Route, report func(decl.Field, string)) {
	dropUnplaced(input.Object, route)
	var tagsInBody []*decl.Tags
	claimed := claimedParams(input.Object)
	for i := range input.Object.Fields {
		field := &input.Object.Fields[i]
		tags, isNamedLikeParam := field.Type.Tags, slices.Contains(route.Params(), field.Name)
		if field.Type.ReplacesReadOnly && isNamedLikeParam {
			field.Type = new(*field.Type)
			field.Type.ReadOnly = true // so the body's key of that name is still dropped
		}
		if tags == nil {
			continue
		}
		place, wire := placeByTags(tags, route)
		if tags.Nested != "" && !tags.HasPlace() && (!tags.HasJSONTag || place != model.Body) {
			report(*field, fmt.Sprintf("only the fields at the top of an input have places, but %s inside this one has a tag for one; embed the struct", tags.Nested))
		}
		if isNamedLikeParam && place != model.Path {
			if !slices.Contains(claimed, field.Name) {
				report(*field, fmt.Sprintf(`the field is named like a parameter of %s, but its tags put it in the %s; add param:%q`, route.Path, place, field.Name))
			}
			field.Name += "_" // Go's field still matches, and the parameter no longer does
		}
		placeAt(field, place, wire, api.KeyFormat)
		if place == model.Body {
			tagsInBody = append(tagsInBody, tags)
		}
	}
	// Bind fills nothing from a form unless a field has a form tag.
	hasFormTag := slices.ContainsFunc(tagsInBody, func(tags *decl.Tags) bool { return tags.Form != "" })
	if len(tagsInBody) > 0 && !hasFormTag && input.MediaTypes == nil && api.MediaTypes == nil {
		input.MediaTypes = []string{model.JSON}
	}
}

// dropUnplaced removes the optional fields that Bind would not fill from a request
// without a body, so that a client can't set them by their names in Go. A struct
// with no tag for any place keeps them, and is read from the query.
func dropUnplaced(input *decl.Type, route model.Route) {
	hasPlace := func(field decl.Field) bool { return field.Type.Tags != nil && field.Type.Tags.HasPlace() }
	if !slices.ContainsFunc(input.Fields, hasPlace) {
		return
	}
	input.Fields = slices.DeleteFunc(input.Fields, func(field decl.Field) bool {
		t := field.Type
		if t.Tags == nil || t.Tags.HasPlace() || t.Tags.Nested != "" || slices.Contains(route.Params(), field.Name) {
			return false
		}
		place, _ := placeByTags(t.Tags, route)
		return place == model.Query && (t.ZeroIfNone || t.Optional) && t.Default == nil
	})
}

// claimedParams returns the names in the fields' param tags.
func claimedParams(input *decl.Type) []string {
	var claimed []string
	for _, field := range input.Fields {
		if field.Type.Tags != nil {
			claimed = append(claimed, field.Type.Tags.Param)
		}
	}
	return claimed
}

// placeAt replaces a field's tags by a place and a wire name.
func placeAt(field *decl.Field, place model.Place, wire, keyFormat string) {
	form := field.Type.Tags.Form
	t := untagged(field)
	t.In = place
	if wire != field.Name || wire != names.Format(field.Name, keyFormat) || place == model.Header {
		t.As = wire
	}
	switch {
	case place != model.Body:
		withoutNull(t)
	case form != wire:
		t.FormAs = form
	}
}

// withoutNull adapts a tagged field to text, in which Bind knows no null. An Opt
// keeps it, since it has a state for it.
func withoutNull(t *decl.Type) {
	if t.ZeroIfNone || t.Default != nil && !t.Optional {
		t.Optional = t.Optional || t.ZeroIfNone
		t.ZeroIfNone, t.Nullable, t.DefaultOnNull = false, false, false
	}
	if t.Kind == model.Array && t.Of.ZeroIfNone {
		t.Of = new(*t.Of)
		t.Of.ZeroIfNone, t.Of.Nullable = false, false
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
			withoutNull(t)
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
