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

var headerName = regexp.MustCompile(`^` + token + `$`)

// IsHeaderName reports whether a header or a cookie can have a name.
func IsHeaderName(name string) bool { return headerName.MatchString(name) }

// usualPlace returns where an input's fields are unless they say otherwise.
func usualPlace(method string) model.Place {
	if method == http.MethodPost || method == http.MethodPut || method == http.MethodPatch {
		return model.Body
	}
	return model.Query
}

func (r *resolver) input(declared *decl.Block, route model.Route, where decl.Where) *model.Block {
	declared = cmp.Or(declared, decl.NewBlock())
	r.refuseAnswerParts(declared, "an input", where)
	block := r.block(declared, model.Input, where, func(field *model.Field, source *decl.Type, where decl.Where) {
		field.In = cmp.Or(source.In, usualPlace(route.Method))
		r.oneOf(where, `"in"`, string(field.In), "path", "query", "header", "cookie", "body", "payload")
		r.placeInPath(field, source, route, declared.Object, where)
	})
	r.keepReadOnly(block, declared, route, where)
	r.oneOf(where, `"unknown_query"`, declared.UnknownQuery, decl.Ignore, decl.Reject)
	block.IgnoreUnknownQuery = cmp.Or(declared.UnknownQuery, declared.Object.Unknown, r.source.UnknownQuery, r.source.Unknown) == decl.Ignore
	r.onceBuilt = append(r.onceBuilt, func() { r.inputMediaTypes(block, where) })
	return block
}

// placeInPath moves a field that is meant for one of the route's parameters there.
func (r *resolver) placeInPath(field *model.Field, source *decl.Type, route model.Route, input *decl.Type, where decl.Where) {
	params := route.Params()
	isElsewhere := source.In != "" && source.In != model.Path
	param := field.Name
	if !isElsewhere && slices.Contains(params, source.As) {
		param = source.As
	}
	// A required query key that is spelled almost like a parameter for which there
	// is no field can only be meant for that parameter.
	if source.In == "" && field.In == model.Query && field.Required(model.Input) && !slices.Contains(params, param) {
		for _, free := range freeParams(params, input) {
			name, suffix, hasSuffix := strings.Cut(free, ".")
			switch {
			case names.Fold(free) == names.Fold(field.Name):
				param = free
			case hasSuffix && name == field.Name:
				r.mistakes.Add(where, `the parameter of %s is called %q, and its value includes the ".%s"; name the field so, or drop the suffix from the route`, route.Path, free, suffix)
			}
		}
	}
	inRoute := slices.Contains(params, param)
	switch {
	case inRoute && isElsewhere:
		r.mistakes.Add(where, `the field is named like a parameter of %s, so it can't be in the %s; rename it, and keep its wire name with "as"`, route.Path, source.In)
	case inRoute:
		mayBeEmpty := slices.Contains(route.Segments, model.Segment{Kind: model.Rest, Text: param})
		field.In, field.Wire, field.ReadOnly = model.Path, param, false
		field.Optional = field.Optional && mayBeEmpty
	case field.In == model.Path:
		param = cmp.Or(source.As, param)
		r.mistakes.Add(where, "the route %s has no parameter %q%s", route.Path, param, cmp.Or(names.Suggest(param, params), "; add it to the path"))
	}
}

// freeParams returns the parameters that no field of an input is named for.
func freeParams(params []string, input *decl.Type) []string {
	return slices.DeleteFunc(slices.Clone(params), func(param string) bool {
		return slices.ContainsFunc(input.Fields, func(f decl.Field) bool { return f.Name == param || f.Type.As == param })
	})
}

// keepReadOnly adds an input's read-only fields to its body, so that a client may
// send back what it was given. That includes one that now stands for a parameter
// of the path.
func (r *resolver) keepReadOnly(block *model.Block, declared *decl.Block, route model.Route, where decl.Where) {
	if block.Payload != nil || usualPlace(route.Method) != model.Body {
		return
	}
	for _, source := range declared.Object.Fields {
		if !source.Type.ReadOnly {
			continue
		}
		field := r.field(source, where, append([]string{"in"}, keysOfField...)...)
		field.In = model.Body
		if block.Body == nil {
			block.Body = &model.Type{Kind: model.Object, IgnoreUnknown: block.Object.IgnoreUnknown}
		}
		if block.Body.WireField(field.Wire) == nil {
			block.Body.Fields = append(block.Body.Fields, field)
		}
	}
}

// refuseAnswerParts reports the parts that only an answer takes.
func (r *resolver) refuseAnswerParts(declared *decl.Block, what string, where decl.Where) {
	if declared.Status != 0 || declared.Range != "" {
		r.mistakes.Add(where, "%s has no status; move it to the output", what)
	}
	if declared.Stream != "" || declared.IsFile || declared.Encoders != nil || declared.Description != "" {
		r.mistakes.Add(where, "%s is no stream or file, and has no encoder or description; move that to the output", what)
	}
}

// A placer decides in which place a field of a block stands.
type placer func(field *model.Field, source *decl.Type, where decl.Where)

// block resolves the fields of a message that travel in its direction.
func (r *resolver) block(declared *decl.Block, direction model.Direction, where decl.Where, place placer) *model.Block {
	object := &model.Type{Kind: model.Object, IgnoreUnknown: r.ignoresUnknown(declared.Object, where), Checks: declared.Object.Checks}
	if declared.Object.Of != nil {
		r.mistakes.Add(where, "an object with a type for its other keys can't be extended here; make it a field with .In(contract.Payload)")
	}
	if declared.Object.Min != nil || declared.Object.Max != nil {
		r.mistakes.Add(where, "an object with bounds on its keys can't be extended here; make it a field with .In(contract.Payload)")
	}
	for _, source := range declared.Object.Fields {
		field := r.field(source, where, append([]string{"in"}, keysOfField...)...)
		where := where.In("field", field.Name).At(source.Type.Site)
		place(field, source.Type, where)
		switch field.In {
		case model.Header:
			field.Wire = cmp.Or(source.Type.As, strings.ReplaceAll(field.Name, "_", "-"))
		case model.Cookie:
			field.Wire = cmp.Or(source.Type.As, field.Name)
		}
		if field.Travels(direction) {
			r.onceBuilt = append(r.onceBuilt, func() { r.checkPlace(field, where) })
			object.Fields = append(object.Fields, field)
		}
	}
	r.checkWireNames(object.Fields, where)

	block := &model.Block{Object: object, MediaTypes: declared.MediaTypes}
	block.OtherMediaTypes = r.mediaTypeNames(declared.OtherMediaTypes, where)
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
