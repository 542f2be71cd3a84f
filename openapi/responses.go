package openapi

import (
	"slices"
	"strings"

	"github.com/stipule-go/stipule/internal/export/catalog"
	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

func (w *writer) responses(o *catalog.Operation) *jsontree.Value {
	responses := jsontree.Object()
	for _, response := range o.Responses {
		responses.Add(response.Key, jsontree.Object().
			AddText("description", strings.Join(response.Reasons, "; ")).
			AddFilled("headers", w.responseHeaders(response)).
			AddFilled("content", w.responseContent(response)))
	}
	return responses
}

// responseHeaders lists the headers of every outcome. One is required if each
// outcome always has it.
func (w *writer) responseHeaders(response *catalog.Response) *jsontree.Value {
	var fields []*model.Field
	for _, outcome := range response.Outcomes {
		fields = withHeaders(fields, headersOf(outcome, response.Key)...)
	}
	headers := jsontree.Object()
	for _, field := range fields {
		if strings.EqualFold(field.Wire, "Content-Type") {
			continue // OpenAPI ignores it, since the content has the media types
		}
		mayLack := slices.ContainsFunc(response.Outcomes, func(outcome catalog.Outcome) bool {
			own := headerNamed(headersOf(outcome, response.Key), field.Wire)
			return own == nil || !own.Required(model.Output)
		})
		headers.Add(field.Wire, describe(jsontree.Object(), field, !mayLack).Add("schema", w.schema(field.Type, model.Output)))
	}
	return headers
}

func headersOf(outcome catalog.Outcome, status string) []*model.Field {
	var headers []*model.Field
	if outcome.Headers != nil {
		headers = slices.Clone(outcome.Headers.Type.Fields)
	}
	if outcome.Answer == nil || !outcome.Answer.IsFile {
		return headers
	}
	if status == "206" {
		headers = withHeaders(headers, textHeader("Content-Range", ""))
	}
	return withHeaders(headers, textHeader("ETag", ""), textHeader("Last-Modified", ""))
}

// responseContent gives each media type the schemas of all outcomes that have it.
// That of a stream is the schema of each item.
func (w *writer) responseContent(response *catalog.Response) *jsontree.Value {
	schemas := jsontree.Object() // an array for each media type
	add := func(mediaType string, schema *jsontree.Value) {
		if schemas.Get(mediaType) == nil {
			schemas.Add(mediaType, jsontree.Array())
		}
		if list := schemas.Get(mediaType); !slices.ContainsFunc(list.Items, schema.Equal) {
			list.Items = append(list.Items, schema)
		}
	}
	for _, outcome := range response.Outcomes {
		for _, mediaType := range outcome.MediaTypes {
			add(mediaType, w.responseSchema(outcome.Body))
		}
		for _, mediaType := range outcome.OtherMediaTypes {
			add(mediaType, opaqueSchema(mediaType))
		}
	}
	content := jsontree.Object()
	for _, member := range schemas.Members {
		schema := member.Value.Items[0]
		if len(member.Value.Items) > 1 {
			schema = jsontree.Object().Add("anyOf", member.Value)
		}
		content.Add(member.Key, jsontree.Object().Add("schema", schema))
	}
	return content
}

func (w *writer) responseSchema(body *catalog.Entry) *jsontree.Value {
	if body == w.catalog.Error {
		return reference(body)
	}
	return w.bodySchema(body)
}
