package openapi

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
	"github.com/stipule-go/stipule/internal/syntax/pattern"
)

// requestBody returns nil for an operation that has none.
func (w *writer) requestBody(o *catalog.Operation) *jsontree.Value {
	body := o.Part("Body")
	if body == nil {
		return nil
	}
	content := jsontree.Object()
	for _, mediaType := range o.Input.MediaTypes {
		media := w.requestMedia(body, mediaType)
		if mediaType == model.AnyMedia && !slices.Contains(o.Input.MediaTypes, model.Bytes) {
			content.Add(model.Bytes, media) // tools need one type that they can send
		}
		content.Add(mediaType, media)
	}
	for _, mediaType := range o.Input.OtherMediaTypes {
		if content.Get(mediaType) == nil {
			content.Add(mediaType, jsontree.Object().Add("schema", opaqueSchema(mediaType)))
		}
	}
	return jsontree.Object().AddFlag("required", o.Input.BodyRequired()).Add("content", content)
}

func (w *writer) requestMedia(body *catalog.Entry, mediaType string) *jsontree.Value {
	schema := w.bodySchema(body)
	if body.Raw {
		return jsontree.Object().Add("schema", schema)
	}
	if model.IsJSON(mediaType) {
		return jsontree.Object().Add("schema", schema).Add("example", w.examples.of(body.Type))
	}
	form := asForm(body.Type.Base())
	example := w.examples.ofForm(form)
	switch {
	case body.TakesFiles && mediaType == model.Multipart:
		schema = w.withBinaries(form, w.filePart)
		example = withoutFiles(example, form)
	case slices.ContainsFunc(form.FieldsFor(model.Input), catalog.HoldsFiles):
		schema = w.withBinaries(form, w.base64Text)
	case form != body.Type.Base():
		schema = w.schema(form, model.Input)
	}
	return jsontree.Object().Add("schema", schema).AddFilled("encoding", encodingOf(form, mediaType)).Add("example", example)
}

func (w *writer) bodySchema(body *catalog.Entry) *jsontree.Value {
	switch {
	case body.Raw:
		return w.annotate(fileSchema(), body.Type)
	case isComponent(body):
		return reference(body)
	}
	return w.schema(body.Type, body.Direction)
}

func fileSchema() *jsontree.Value {
	return jsontree.Object().AddText("type", "string").AddText("format", "binary")
}

// opaqueSchema is for content that the contract does not describe.
func opaqueSchema(mediaType string) *jsontree.Value {
	if strings.HasPrefix(mediaType, "text/") {
		return jsontree.Object().AddText("type", "string")
	}
	return fileSchema()
}

// asForm returns an object with the keys that it has in a form. That is the
// object itself, unless a field has another key there.
func asForm(object *model.Type) *model.Type {
	if !slices.ContainsFunc(object.Fields, func(f *model.Field) bool { return f.FormKey() != f.Wire }) {
		return object
	}
	form := *object
	form.Fields, form.Default, form.Example = nil, nil, nil
	for _, field := range object.Fields {
		renamed := *field
		renamed.Wire = field.FormKey()
		form.Fields = append(form.Fields, &renamed)
	}
	return &form
}

// withBinaries returns an object's schema with another spelling for each field
// that is a binary, or a list of them.
func (w *writer) withBinaries(object *model.Type, spell func(binary *model.Type) *jsontree.Value) *jsontree.Value {
	schema := w.schema(object, model.Input)
	properties := schema.Get("properties")
	for _, field := range object.FieldsFor(model.Input) {
		base := field.Type.Base()
		switch {
		case !catalog.HoldsFiles(field):
		case base.Kind == model.Array:
			properties = properties.With(field.Wire, w.schema(base, model.Input).With("items", spell(base.Of)))
		default:
			properties = properties.With(field.Wire, spell(field.Type))
		}
	}
	return schema.With("properties", properties)
}

func (w *writer) filePart(binary *model.Type) *jsontree.Value {
	return w.annotate(fileSchema(), binary)
}

// base64Text has a pattern in place of the format, for which Swagger UI would ask
// for a file, though a URL-encoded form can't carry one.
func (w *writer) base64Text(binary *model.Type) *jsontree.Value {
	return w.annotate(w.bare(binary.Base(), model.Input).With("format", nil).AddText("pattern", pattern.Base64), binary)
}

// withoutFiles returns the example of a multipart body, or nil if it has nothing
// but files, which have no example.
func withoutFiles(example *jsontree.Value, object *model.Type) *jsontree.Value {
	if example == nil {
		return nil
	}
	for _, field := range object.Fields {
		if catalog.HoldsFiles(field) {
			example = example.With(field.Wire, nil)
		}
	}
	if len(example.Members) == 0 {
		return nil
	}
	return example
}

// encodingOf says how each field of a form is spelled that is no scalar.
func encodingOf(body *model.Type, mediaType string) *jsontree.Value {
	encoding := jsontree.Object()
	for _, object := range catalog.Objects(body) {
		for _, field := range object.FieldsFor(model.Input) {
			isFile := mediaType == model.Multipart && catalog.HoldsFiles(field)
			if !isFile && encoding.Get(field.Wire) == nil {
				encoding.AddFilled(field.Wire, fieldEncoding(field.Type, mediaType))
			}
		}
	}
	return encoding
}

func fieldEncoding(t *model.Type, mediaType string) *jsontree.Value {
	style := catalog.StyleOf(t)
	base := t.Base()
	switch {
	case style == catalog.JSONText && base.Kind == model.Array && len(catalog.Arrays(base.Of)) == 0:
		// Each item is a value or a part of its own, in JSON.
		return withStyle(jsontree.Object().AddText("contentType", model.JSON), "form", true)
	case style == catalog.JSONText, style == catalog.Brackets && mediaType == model.Multipart && base.Kind != model.Union:
		return jsontree.Object().AddText("contentType", model.JSON)
	}
	return addStyle(jsontree.Object(), t)
}
