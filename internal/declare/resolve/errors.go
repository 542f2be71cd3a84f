package resolve

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/stipule-go/stipule/errors"
	"github.com/stipule-go/stipule/internal/declare/decl"
	"github.com/stipule-go/stipule/internal/model"
)

func (r *resolver) errorBody() {
	custom := r.source.ErrorBody
	if custom == nil {
		r.api.ErrorBody, r.api.ErrorMediaType = problemType(), model.Problem
		return
	}
	where := decl.Where{Site: r.source.Site}.Under("error body")
	r.api.ErrorMediaType, r.api.CustomErrors = cmp.Or(custom.MediaType, model.JSON), true
	if !model.IsJSON(r.api.ErrorMediaType) || !mediaType.MatchString(r.api.ErrorMediaType) {
		r.mistakes.Add(where, "the media type %q is not JSON", custom.MediaType)
	}
	r.api.ErrorBody = r.typ(custom.Type, where)
}

// namedErrors lists what an action may raise: the standard error of each status,
// and the app's own.
func (r *resolver) namedErrors() {
	r.errors = map[string]model.Error{}
	for status := 400; status < 600; status++ {
		if http.StatusText(status) != "" {
			named := errors.ForStatus(status)
			r.errors[named.Code()] = model.ErrorOf(named)
		}
	}
	own := map[string]bool{}
	for _, custom := range r.source.Errors {
		where := whereError(r.source, custom)
		if custom.Code == "" || custom.Status < 400 || custom.Status > 599 {
			r.mistakes.Add(where, "an error needs a code, and a status from 400 to 599")
		}
		known, taken := r.errors[custom.Code]
		switch {
		case taken && known.Status != custom.Status:
			r.mistakes.Add(where, "the code stands for both %d and %d; rename one", known.Status, custom.Status)
		case own[custom.Code] && (known.Fields != nil || custom.Fields != nil):
			r.mistakes.Add(where, "the code is defined twice, with different fields; rename one")
		}
		own[custom.Code] = true
		r.errors[custom.Code] = r.namedError(custom, where)
	}
}

func (r *resolver) namedError(declared *decl.Error, where decl.Where) model.Error {
	e := model.Error{Code: declared.Code, Status: declared.Status, Detail: declared.Detail, GoType: declared.GoType}
	if declared.Fields == nil {
		return e
	}
	r.refuseAnswerParts(declared.Fields, "an error", where)
	e.Fields = r.block(declared.Fields, model.Output, where, func(field *model.Field, source *decl.Type, where decl.Where) {
		field.In = cmp.Or(source.In, model.Body)
		r.oneOf(where, `"in" of an error`, string(field.In), "header", "body")
	})
	e.Fields.MediaTypes = []string{r.api.ErrorMediaType}
	e.Whole = model.PayloadBlock(r.errorBodyWith(e.Fields.FieldsIn(model.Body), where), r.api.ErrorMediaType)
	e.Whole.Object.Fields = append(e.Whole.Object.Fields, e.Fields.FieldsIn(model.Header)...)
	return e
}

// errorBodyWith returns the API's error body with more keys at its top, where
// RFC 9457 has a problem's extension members.
func (r *resolver) errorBodyWith(fields []*model.Field, where decl.Where) *model.Type {
	if len(fields) == 0 {
		return r.api.ErrorBody
	}
	body := *r.api.ErrorBody.Base()
	if body.Kind != model.Object {
		r.mistakes.Add(where, "the API's error body is no object, so an error can have headers but no fields")
		return r.api.ErrorBody
	}
	for _, field := range fields {
		if body.WireField(field.Wire) != nil || body.Field(field.Name) != nil {
			r.mistakes.Add(where, "the error body has a key %q already; rename the field", field.Wire)
		}
	}
	body.Fields = slices.Concat(body.Fields, fields)
	return &body
}
