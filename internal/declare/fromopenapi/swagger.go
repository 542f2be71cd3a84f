package fromopenapi

import (
	"cmp"
	"slices"

	"github.com/getkin/kin-openapi/openapi2"
	"github.com/getkin/kin-openapi/openapi2conv"
	"github.com/getkin/kin-openapi/openapi3"

	"github.com/stipule-go/stipule/internal/model"
	"github.com/stipule-go/stipule/internal/syntax/jsontree"
)

// The outlines of Swagger 2.0.
var (
	swaggerParameterOutline = objectOf(keys{
		"name": aText, "in": aText, "description": aText, "required": aFlag, "collectionFormat": aText, "schema": aPlaceholder,
	})
	swaggerOperationOutline = objectOf(keys{
		"operationId": aText, "summary": aText, "description": aText, "tags": listOf(aText), "deprecated": aFlag,
		"security": securityOutline, "consumes": listOf(aText), "produces": listOf(aText),
		"responses": withoutExtensions(mapOf(orEmpty(objectOf(keys{
			"description": aText, "headers": mapOf(objectOf(keys{"description": aText})), "schema": aPlaceholder,
		})))),
	})
	swaggerRootOutline = objectOf(keys{
		"host": aText, "basePath": aText, "schemes": listOf(aText), "consumes": listOf(aText), "produces": listOf(aText),
	})
	swaggerSchemeOutline = objectOf(keys{
		"type": aText, "description": aText, "name": aText, "in": aText,
		"flow": aText, "authorizationUrl": aText, "tokenUrl": aText, "scopes": mapOf(aText),
	})
)

// swaggerServers loads the root's settings, and returns its address as servers.
func (c *converter) swaggerServers() openapi3.Servers {
	root := c.document.Root
	if !c.load(&c.swagger, swaggerRootOutline(c, root), root) {
		return nil
	}
	converted, err := openapi2conv.ToV3(&c.swagger)
	if err != nil {
		c.note(root.Get("host"), "the server is left out: %s", printable(err.Error()))
		return nil
	}
	return converted.Servers
}

func (c *converter) swaggerScheme(n *node) *openapi3.SecurityScheme {
	var loaded openapi2.SecurityScheme
	if !c.load(&loaded, swaggerSchemeOutline(c, n), n) {
		return nil
	}
	converted, err := openapi2conv.ToV3SecurityScheme(&loaded)
	if err != nil {
		return &openapi3.SecurityScheme{Type: loaded.Type} // OAuth2 without a usable flow
	}
	return converted.Value
}

func (c *converter) swaggerOperation(n *node, parameters *jsontree.Value) *openapi3.Operation {
	var loaded openapi2.Operation
	if !c.load(&loaded, withParameters(swaggerOperationOutline(c, n), parameters), n) {
		return nil
	}
	c.applySwaggerDefaults(&loaded)
	converted, err := openapi2conv.ToV3Operation(&openapi3.Components{}, nil, &loaded, nil)
	if err != nil {
		c.note(n, "the body is not checked: %s", printable(err.Error()))
		loaded.Parameters = slices.DeleteFunc(loaded.Parameters, func(p *openapi2.Parameter) bool { return p.In == "body" || isFormField(p) })
		converted, _ = openapi2conv.ToV3Operation(&openapi3.Components{}, nil, &loaded, nil)
	}
	if converted != nil && slices.ContainsFunc(loaded.Parameters, isFormField) {
		c.describeForm(converted.RequestBody.Value, loaded.Parameters)
	}
	return converted
}

func isFormField(p *openapi2.Parameter) bool { return p.In == "formData" }

// applySwaggerDefaults spells out what the converter would not take over: the
// root's media types, and that an array's items are separated by commas.
func (c *converter) applySwaggerDefaults(o *openapi2.Operation) {
	if len(o.Consumes) == 0 {
		o.Consumes = c.swagger.Consumes
	}
	if len(o.Produces) == 0 {
		o.Produces = c.swagger.Produces
	}
	c.spend(costOfType * (len(o.Consumes) + len(o.Produces)*o.Responses.Len()) / 4)
	if c.err != nil {
		o.Consumes, o.Produces = nil, nil
	}
	if slices.ContainsFunc(o.Parameters, isFormField) {
		o.Consumes = slices.DeleteFunc(slices.Clone(o.Consumes), func(name string) bool { return !isForm(bareMediaType(name)) })
		if len(o.Consumes) == 0 {
			o.Consumes = []string{model.Form, model.Multipart}
		}
	}
	for _, p := range o.Parameters {
		declared := c.sourceOf(p.Extensions)
		if textOf(declared.Get("type")) != "array" {
			continue
		}
		p.Type, p.CollectionFormat = &openapi3.Types{"array"}, cmp.Or(p.CollectionFormat, "csv")
		if p.CollectionFormat != "csv" && (swaggerStyles[p.CollectionFormat] == "" || p.In == "header" || p.In == "path") {
			c.note(declared.Get("collectionFormat"), "items are not split in this format here")
		}
	}
}

var swaggerStyles = map[string]string{
	"csv": openapi3.SerializationForm, "multi": openapi3.SerializationForm,
	"ssv": openapi3.SerializationSpaceDelimited, "pipes": openapi3.SerializationPipeDelimited,
}

// describeForm gives a body that was made of formData parameters a schema whose
// properties are those parameters, as they stand in the document.
func (c *converter) describeForm(body *openapi3.RequestBody, parameters openapi2.Parameters) {
	properties, required := jsontree.Object(), jsontree.Array()
	encoding := map[string]*openapi3.Encoding{}
	for _, p := range parameters {
		if !isFormField(p) {
			continue
		}
		properties.Add(p.Name, swaggerSchemaOf(c.sourceOf(p.Extensions)))
		if p.Required {
			body.Required = true
			required.Items = append(required.Items, jsontree.String(p.Name))
		}
		if style := swaggerStyles[p.CollectionFormat]; style != "" {
			encoding[p.Name] = &openapi3.Encoding{Style: style, Explode: new(p.CollectionFormat == "multi")}
		}
	}
	c.sources = append(c.sources, jsontree.Object().AddText("type", "object").Add("properties", properties).Add("required", required))
	schema := &openapi3.Schema{Extensions: map[string]any{sourceKey: float64(len(c.sources) - 1)}}
	for _, media := range body.Content {
		media.Schema, media.Encoding = schema.NewRef(), encoding
	}
}

// swaggerSchemaOf returns the schema of a parameter or a header, which has its
// keywords in itself. Some generators write a "schema" there all the same.
func swaggerSchemaOf(parameter *node) *node {
	return cmp.Or(parameter.Get("schema"), parameter)
}
