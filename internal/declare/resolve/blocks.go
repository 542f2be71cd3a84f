package resolve

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/names"
)

const token = "[!#$%&'*+.^_`|~0-9A-Za-z-]+"

var (
	headerName = regexp.MustCompile(`^` + token + `$`)
	mediaType  = regexp.MustCompile(`^` + token + `/` + token + `$`)
)

func (r *resolver) input(declared *decl.Block, route model.Route, where decl.Where) *model.Block {
	declared = cmp.Or(declared, &decl.Block{Object: &decl.Type{}})
	if declared.Status != 0 {
		r.mistakes.Add(where, "an input has no status; move it to the output")
	}
	params, usual := route.Params(), model.Query
	if route.Method == http.MethodPost || route.Method == http.MethodPut || route.Method == http.MethodPatch {
		usual = model.Body
	}
	block := r.block(declared, where, func(field *model.Field, source *decl.Type, where decl.Where) {
		field.In = cmp.Or(source.In, usual)
		r.oneOf(where, `"in"`, string(field.In), "path", "query", "header", "cookie", "body", "payload")
		param := source.As
		if !slices.Contains(params, param) {
			param = field.Name
		}
		switch inRoute := slices.Contains(params, param); {
		case inRoute && source.In != "" && source.In != model.Path:
			r.mistakes.Add(where, `the field is named like a parameter of %s, so it can't be in the %s; rename it, and keep its wire name with "as"`, route.Path, source.In)
		case inRoute:
			field.In, field.Wire, field.Optional = model.Path, param, field.Optional && strings.HasSuffix(route.Path, "*"+strings.TrimPrefix(param, "*"))
		case field.In == model.Path:
			r.mistakes.Add(where, "the route %s has no parameter %q%s", route.Path, param, cmp.Or(names.Suggest(param, params), "; add it to the path"))
		}
	})
	r.onceBuilt = append(r.onceBuilt, func() {
		usual := []string{model.JSON}
		if block.Body != nil && block.Body.Any(func(t *model.Type) bool {
			return t.Kind == model.Object || t.Kind == model.Record || t.Kind == model.Unknown
		}) {
			usual = append(usual, model.Form, model.Multipart)
		}
		r.mediaTypes(block, usual, where)
	})
	return block
}

func (r *resolver) output(declared *decl.Block, where decl.Where) *model.Block {
	declared = cmp.Or(declared, &decl.Block{Object: &decl.Type{}})
	block := r.block(declared, where, func(field *model.Field, source *decl.Type, where decl.Where) {
		field.In = cmp.Or(source.In, model.Body)
		r.oneOf(where, `"in" of an output`, string(field.In), "header", "body", "payload")
	})
	block.Status = declared.Status
	allowsBody := !slices.Contains([]int{http.StatusNoContent, http.StatusResetContent, http.StatusNotModified}, block.Status)
	switch {
	case block.Status != 0 && (block.Status < 200 || block.Status > 399):
		r.mistakes.Add(where, "the status is %d; it must be from 200 to 399, and errors go in raises", block.Status)
	case block.Body != nil && !allowsBody:
		r.mistakes.Add(where, "an answer with status %d has no body; remove the body fields or change the status", block.Status)
	case declared.Object.Fields != nil && len(declared.Object.Fields) == 0 && allowsBody:
		block.Body = &model.Type{Kind: model.Object, IgnoreUnknown: block.Object.IgnoreUnknown}
	}
	if block.Body == nil {
		block.Status = cmp.Or(block.Status, http.StatusNoContent)
	}
	block.Status = cmp.Or(block.Status, http.StatusOK)
	r.onceBuilt = append(r.onceBuilt, func() { r.mediaTypes(block, []string{model.JSON}, where) })
	return block
}

// block resolves the fields of an input or output; place decides where each stands.
func (r *resolver) block(declared *decl.Block, where decl.Where, place func(*model.Field, *decl.Type, decl.Where)) *model.Block {
	object := &model.Type{Kind: model.Object, IgnoreUnknown: r.ignoresUnknown(declared.Object, where), Checks: declared.Object.Checks}
	for _, source := range declared.Object.Fields {
		field := r.field(source, where, "as", "in")
		where := where.In("field", field.Name).At(source.Type.Site)
		switch place(field, source.Type, where); field.In {
		case model.Header:
			field.Wire = cmp.Or(source.Type.As, strings.ReplaceAll(field.Name, "_", "-"))
		case model.Cookie:
			field.Wire = cmp.Or(source.Type.As, field.Name)
		}
		r.onceBuilt = append(r.onceBuilt, func() { r.checkPlace(field, where) })
		object.Fields = append(object.Fields, field)
	}
	r.checkWireNames(object.Fields, where)

	block := &model.Block{Object: object, MediaTypes: declared.MediaTypes}
	keys, payloads := block.FieldsIn(model.Body), block.FieldsIn(model.Payload)
	if len(payloads) > 0 {
		block.Payload, block.Body = payloads[0], payloads[0].Type
		if others := slices.Concat(payloads[1:], keys); len(others) > 0 {
			r.mistakes.Add(where, "the payload field %q is the whole body, so %q can't be in the body too; move or remove one", payloads[0].Name, others[0].Name)
		}
	} else if len(keys) > 0 {
		block.Body = &model.Type{Kind: model.Object, Fields: keys, IgnoreUnknown: object.IgnoreUnknown}
	}
	return block
}

func (r *resolver) checkPlace(field *model.Field, where decl.Where) {
	if field.In != model.Path && field.In != model.Header && field.In != model.Cookie {
		return
	}
	if field.In != model.Path && !headerName.MatchString(field.Wire) {
		r.mistakes.Add(where, `%q is no valid %s name; set one with "as"`, field.Wire, field.In)
	}
	hasKeys := func(t *model.Type) bool { return t.Kind == model.Object || t.Kind == model.Record }
	if field.Type.Any(func(t *model.Type) bool {
		return hasKeys(t) || t.Kind == model.Array && t.Of.Any(func(item *model.Type) bool { return hasKeys(item) || item.Kind == model.Array })
	}) {
		r.mistakes.Add(where, "a %s can't hold an object or a nested array; move the field to the query or the body", field.In)
	}
}

// mediaTypes settles which media types a body has: those declared, which must
// be among the usual ones unless it is raw, or else all the usual ones.
func (r *resolver) mediaTypes(block *model.Block, usual []string, where decl.Where) {
	declared := block.MediaTypes
	switch block.MediaTypes = nil; {
	case block.Body == nil && len(declared) > 0:
		r.mistakes.Add(where, "there are media types but no body; remove them, or declare a body")
		return
	case block.Body == nil:
		return
	case block.IsRaw():
		usual = []string{model.AnyMedia}
	}
	for _, name := range declared {
		name = strings.ToLower(name)
		if !mediaType.MatchString(name) {
			r.mistakes.Add(where, "%q is no media type; write type/subtype, without parameters", name)
		} else if !block.IsRaw() && !model.IsJSON(name) {
			r.oneOf(where, "the media type of this body", name, usual...)
		}
		if !slices.Contains(block.MediaTypes, name) {
			block.MediaTypes = append(block.MediaTypes, name)
		}
	}
	if block.MediaTypes == nil {
		block.MediaTypes = usual
	}
}
