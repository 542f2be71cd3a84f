package openapi

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsonscan"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func (w *writer) operation(o *catalog.Operation, pathNames []string) *jsontree.Value {
	parameters := jsontree.Array()
	for i, field := range o.PathFields() {
		parameters.Items = append(parameters.Items, w.parameter(field, pathNames[i]))
	}
	for _, place := range []model.Place{model.Query, model.Header, model.Cookie} {
		for _, field := range o.Input.FieldsIn(place) {
			parameters.Items = append(parameters.Items, w.parameter(field, field.Wire))
		}
	}
	security := jsontree.Array()
	for _, scheme := range o.Schemes() {
		security.Items = append(security.Items, jsontree.Object().Add(scheme.Name, jsontree.Array()))
	}
	operation := jsontree.Object().
		AddText("operationId", strings.ToLower(o.Name[:1])+o.Name[1:]).
		AddText("summary", cmp.Or(o.Summary, o.ID())).
		AddText("description", o.Description).
		Add("tags", jsontree.Strings(tagsOf(o.Action)...)).
		AddFlag("deprecated", o.Deprecated).
		AddFilled("security", security).
		AddFilled("parameters", parameters)
	if body := o.Part("Body"); body != nil {
		operation.Add("requestBody", jsontree.Object().AddFlag("required", o.Input.BodyRequired()).Add("content", w.content(o.Input, body)))
	}
	return operation.Add("responses", w.responses(o))
}

func (w *writer) parameter(field *model.Field, name string) *jsontree.Value {
	parameter := jsontree.Object().Add("name", jsontree.String(name)).AddText("in", string(field.In))
	return w.describeText(parameter, field, model.Input)
}

// describeText completes a parameter or a header of an answer.
func (w *writer) describeText(into *jsontree.Value, field *model.Field, direction model.Direction) *jsontree.Value {
	into.AddText("description", field.Type.Description).
		AddFlag("required", field.Required(direction) || field.In == model.Path).
		AddFlag("deprecated", field.Type.Deprecated)
	schema := w.schema(field.Type, direction)
	if field.In != model.Query {
		return into.Add("schema", schema)
	}
	style, explode := styleOf(field.Type)
	if style == asJSONText {
		return into.Add("content", jsontree.Object().Add(model.JSON, jsontree.Object().Add("schema", schema)))
	}
	return addStyle(into, style, explode).Add("schema", schema)
}

// asJSONText is the style of what OpenAPI has no style for, such as an array of
// objects. The server reads it as JSON, and in brackets too.
const asJSONText = "json"

// styleOf returns how a value is spelled in a query or form, or "" for a scalar.
func styleOf(t *model.Type) (style string, explode bool) {
	switch base := t.Base(); {
	case !t.Any(func(b *model.Type) bool { return b.JSONKind() != jsonscan.Object }):
		return "deepObject", true
	case base.Kind == model.Array && !base.Of.IsScalar() && !base.Of.IsFreeText():
		return asJSONText, false
	case base.Kind == model.Array:
		return "form", !base.Comma
	}
	return "", false
}

func addStyle(into *jsontree.Value, style string, explode bool) *jsontree.Value {
	if style == "" {
		return into
	}
	return into.AddText("style", style).Add("explode", jsontree.Bool(explode))
}

func (w *writer) content(block *model.Block, body *catalog.Entry) *jsontree.Value {
	content := jsontree.Object()
	for _, mediaType := range block.MediaTypes {
		media := jsontree.Object()
		switch {
		case body.Raw:
			media.Add("schema", w.annotate(fileSchema(), body.Type))
		case mediaType == model.Multipart && slices.ContainsFunc(body.Type.Base().Fields, holdsFiles):
			media.Add("schema", w.multipartSchema(body.Type.Base()))
		case isComponent(body):
			media.Add("schema", reference(body))
		default:
			media.Add("schema", w.schema(body.Type, body.Direction))
		}
		if !body.Raw && !model.IsJSON(mediaType) {
			media.AddFilled("encoding", encodingOf(body.Type.Base(), mediaType))
		}
		if mediaType == model.AnyMedia && body.Direction == model.Input {
			content.Add(model.Bytes, media) // tools need one type that they can send
		}
		content.Add(mediaType, media)
	}
	return content
}

func fileSchema() *jsontree.Value {
	return jsontree.Object().AddText("type", "string").AddText("format", "binary")
}

func holdsFiles(field *model.Field) bool {
	base := field.Type.Base()
	return base.Kind == model.Binary || base.Kind == model.Array && base.Of.Base().Kind == model.Binary
}

// multipartSchema is an object's schema with files in place of base64.
func (w *writer) multipartSchema(object *model.Type) *jsontree.Value {
	schema := w.schema(object, model.Input)
	for i, field := range object.Fields {
		if !holdsFiles(field) {
			continue
		}
		file := fileSchema()
		if field.Type.Base().Kind == model.Array {
			file = w.schema(field.Type.Base(), model.Input).With("items", file)
		} else {
			w.annotate(file, field.Type)
		}
		schema.Get("properties").Members[i].Value = file
	}
	return schema
}

func encodingOf(object *model.Type, mediaType string) *jsontree.Value {
	encoding := jsontree.Object()
	for _, field := range object.Fields {
		style, explode := styleOf(field.Type)
		if style == asJSONText || style == "deepObject" && mediaType == model.Multipart {
			encoding.Add(field.Wire, jsontree.Object().AddText("contentType", model.JSON))
		} else if mediaType == model.Form {
			encoding.AddFilled(field.Wire, addStyle(jsontree.Object(), style, explode))
		}
	}
	return encoding
}

func (w *writer) responses(o *catalog.Operation) *jsontree.Value {
	headers := jsontree.Object()
	for _, field := range o.Success().FieldsIn(model.Header) {
		headers.Add(field.Wire, w.describeText(jsontree.Object(), field, model.Output))
	}
	success := jsontree.Object().AddText("description", cmp.Or(http.StatusText(o.Success().Status), "Success")).AddFilled("headers", headers)
	if body := o.Part("Output"); body != nil {
		success.Add("content", w.content(o.Success().Block, body))
	}
	responses := jsontree.Object().Add(strconv.Itoa(o.Success().Status), success)
	errorContent := jsontree.Object().Add(w.api.ErrorMediaType, jsontree.Object().Add("schema", reference(w.catalog.Error)))
	for _, status := range w.api.ErrorStatuses(o.Action) {
		var reasons []string
		if status == w.api.InvalidStatus {
			reasons = append(reasons, "The request breaks its contract")
		}
		for _, failure := range o.Failures() {
			if failure.Status == status {
				reasons = append(reasons, strings.TrimSpace(failure.Detail+" ("+failure.Code+")"))
			}
		}
		responses.Add(strconv.Itoa(status), jsontree.Object().AddText("description", strings.Join(reasons, "; ")).Add("content", errorContent))
	}
	return responses
}
