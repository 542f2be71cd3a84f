package openapi

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// load returns a document of our own making as kin-openapi reads it.
//
// That library's loader takes JSON through a YAML parser, and each of its types
// reads all the text below it several times. Together they would be most of
// start-up for a large API. So a part is read without the large parts inside it,
// which are read by themselves and then put in their places.
func load(document *jsontree.Value) (*openapi3.T, error) {
	components := document.Get("components")
	outline := document.With("paths", nil).With("components", components.With("schemas", nil))
	loaded := &openapi3.T{}
	if err := loaded.UnmarshalJSON(outline.Compact()); err != nil {
		return nil, err
	}

	l := newLoader()
	loaded.Paths = openapi3.NewPaths()
	for _, path := range document.Get("paths").Members {
		loaded.Paths.Set(path.Key, l.pathItem(path.Value))
		if l.err != nil {
			return nil, fmt.Errorf("the path %s: %w", path.Key, l.err)
		}
	}

	loaded.Components.Schemas = openapi3.Schemas{}
	for _, named := range components.Get("schemas").Members {
		loaded.Components.Schemas[named.Key] = l.schema(named.Value)
		if l.err != nil {
			return nil, fmt.Errorf("the schema %s: %w", named.Key, l.err)
		}
	}
	return loaded, openapi3.NewLoader().ResolveRefsIn(loaded, nil)
}

// A loader reads the parts of one document. Its first error sticks.
type loader struct {
	err error
	// The parts that an API repeats, by their text. Each is read once, and shared.
	parameters map[string]*openapi3.ParameterRef
	responses  map[string]*openapi3.ResponseRef
	schemas    map[string]*openapi3.SchemaRef
}

func newLoader() *loader {
	return &loader{
		parameters: map[string]*openapi3.ParameterRef{},
		responses:  map[string]*openapi3.ResponseRef{},
		schemas:    map[string]*openapi3.SchemaRef{},
	}
}

func (l *loader) read(text []byte, into json.Unmarshaler) {
	if l.err == nil {
		l.err = into.UnmarshalJSON(text)
	}
}

// An unmarshaler is a pointer to one of kin-openapi's types.
type unmarshaler[T any] interface {
	*T
	json.Unmarshaler
}

// shared reads a part, unless one with the same text is known.
func shared[T any, P unmarshaler[T]](l *loader, known map[string]P, value *jsontree.Value) P {
	text := value.Compact()
	found := known[string(text)]
	if found == nil {
		found = new(T)
		l.read(text, found)
		known[string(text)] = found
	}
	return found
}

// pathItem relies on the writer, whose path items have nothing but operations.
func (l *loader) pathItem(value *jsontree.Value) *openapi3.PathItem {
	item := &openapi3.PathItem{}
	for _, method := range value.Members {
		item.SetOperation(strings.ToUpper(method.Key), l.operation(method.Value))
	}
	return item
}

func (l *loader) operation(value *jsontree.Value) *openapi3.Operation {
	operation := &openapi3.Operation{}
	l.read(value.With("parameters", nil).With("requestBody", nil).With("responses", nil).Compact(), operation)
	if parameters := value.Get("parameters"); parameters != nil {
		for _, parameter := range parameters.Items {
			operation.Parameters = append(operation.Parameters, shared(l, l.parameters, parameter))
		}
	}
	if body := value.Get("requestBody"); body != nil {
		operation.RequestBody = &openapi3.RequestBodyRef{Value: l.requestBody(body)}
	}
	if responses := value.Get("responses"); responses != nil {
		operation.Responses = openapi3.NewResponsesWithCapacity(len(responses.Members))
		for _, status := range responses.Members {
			operation.Responses.Set(status.Key, shared(l, l.responses, status.Value))
		}
	}
	return operation
}

func (l *loader) requestBody(value *jsontree.Value) *openapi3.RequestBody {
	body := &openapi3.RequestBody{}
	l.read(value.With("content", nil).Compact(), body)
	body.Content = openapi3.Content{}
	for _, mediaType := range value.Get("content").Members {
		media := &openapi3.MediaType{}
		l.read(mediaType.Value.With("schema", nil).Compact(), media)
		media.Schema = l.schema(mediaType.Value.Get("schema"))
		body.Content[mediaType.Key] = media
	}
	return body
}

func (l *loader) schema(value *jsontree.Value) *openapi3.SchemaRef {
	properties := value.Get("properties")
	if properties == nil || value.Get("$ref") != nil {
		return shared(l, l.schemas, value)
	}
	object := &openapi3.Schema{}
	l.read(value.With("properties", nil).Compact(), object)
	object.Properties = make(openapi3.Schemas, len(properties.Members))
	for _, property := range properties.Members {
		object.Properties[property.Key] = l.schema(property.Value)
	}
	return &openapi3.SchemaRef{Value: object}
}
