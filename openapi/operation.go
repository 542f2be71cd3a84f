package openapi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func (w *writer) operation(o *catalog.Operation, pathNames []string) *jsontree.Value {
	operation := jsontree.Object().
		AddText("operationId", o.OperationID).
		AddText("summary", cmp.Or(o.Summary, o.ID())).
		AddText("description", o.Description).
		AddFilled("tags", jsontree.Strings(tagsOf(o.Action)...)).
		AddFlag("deprecated", o.Deprecated)
	return w.addSecurity(operation, o.Action).
		AddFilled("parameters", w.parameters(o.Action, pathNames)).
		Add("requestBody", w.requestBody(o)).
		Add("responses", w.responses(o))
}

// describedElsewhere lists the headers that OpenAPI ignores as parameters. The
// media types stand for the first two, and a security scheme for the last.
var describedElsewhere = []string{"accept", "content-type", "authorization"}

func (w *writer) parameters(action *model.Action, pathNames []string) *jsontree.Value {
	parameters, pathFields := jsontree.Array(), action.PathFields()
	for i, name := range pathNames {
		field := &model.Field{Name: name, In: model.Path, Type: &model.Type{Kind: model.String}}
		if i < len(pathFields) {
			field = pathFields[i]
		}
		parameters.Items = append(parameters.Items, w.parameter(field, name))
	}
	for _, field := range slices.Concat(action.Input.FieldsIn(model.Query), requestHeaders(action), action.Input.FieldsIn(model.Cookie)) {
		parameters.Items = append(parameters.Items, w.parameter(field, field.Wire))
	}
	return parameters
}

func requestHeaders(action *model.Action) []*model.Field {
	headers := slices.DeleteFunc(action.Input.FieldsIn(model.Header), func(field *model.Field) bool {
		return slices.Contains(describedElsewhere, strings.ToLower(field.Wire))
	})
	if !action.ServesFile() {
		return headers
	}
	return withHeaders(headers,
		textHeader("Range", "The bytes to send, such as bytes=0-1023."),
		textHeader("If-None-Match", "The ETag of a copy that the client has."),
		textHeader("If-Modified-Since", "The Last-Modified of a copy that the client has."),
		textHeader("If-Match", "The ETag that the file must have."),
	)
}

func textHeader(name, description string) *model.Field {
	text := &model.Type{Kind: model.String, Doc: model.Doc{Description: description}}
	return &model.Field{Name: name, Wire: name, In: model.Header, Optional: true, Type: text}
}

// withHeaders adds to a list the headers that it does not have yet.
func withHeaders(headers []*model.Field, more ...*model.Field) []*model.Field {
	for _, header := range more {
		if headerNamed(headers, header.Wire) == nil {
			headers = append(headers, header)
		}
	}
	return headers
}

func headerNamed(headers []*model.Field, name string) *model.Field {
	if i := slices.IndexFunc(headers, func(header *model.Field) bool { return strings.EqualFold(header.Wire, name) }); i >= 0 {
		return headers[i]
	}
	return nil
}

func (w *writer) parameter(field *model.Field, name string) *jsontree.Value {
	parameter := jsontree.Object().Add("name", jsontree.String(name)).AddText("in", string(field.In))
	describe(parameter, field, field.Required(model.Input) || field.In == model.Path)
	value := jsontree.Object().Add("schema", w.schema(field.Type, model.Input)).Add("example", w.examples.ofParameter(field))
	switch {
	case field.In == model.Query && catalog.StyleOf(field.Type) == catalog.JSONText:
		return parameter.Add("content", jsontree.Object().Add(model.JSON, value))
	case field.In == model.Query:
		addStyle(parameter, field.Type)
	case field.In == model.Cookie && !field.Type.IsScalar():
		withStyle(parameter, "form", false) // of two cookies with one name, only the first counts
	}
	parameter.Members = append(parameter.Members, value.Members...)
	return parameter
}

// describe adds what a parameter and a header of an answer both have.
func describe(into *jsontree.Value, field *model.Field, required bool) *jsontree.Value {
	return into.AddText("description", field.Type.Description).AddFlag("required", required).AddFlag("deprecated", field.Type.Deprecated)
}

var styleOfSeparator = map[string]string{"": "form", "|": "pipeDelimited", " ": "spaceDelimited"}

// addStyle adds how a value is spelled in a query or form, if OpenAPI has a style for that.
func addStyle(into *jsontree.Value, t *model.Type) *jsontree.Value {
	switch catalog.StyleOf(t) {
	case catalog.Repeated:
		return withStyle(into, "form", true)
	case catalog.Separated:
		return withStyle(into, styleOfSeparator[catalog.Arrays(t)[0].Separator], false)
	case catalog.Brackets:
		return withStyle(into, "deepObject", true)
	default:
		return into
	}
}

func withStyle(into *jsontree.Value, style string, explode bool) *jsontree.Value {
	return into.AddText("style", style).Add("explode", jsontree.Bool(explode))
}
