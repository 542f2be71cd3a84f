package fromopenapi

import (
	"strings"
	"testing"
)

// A declarationCase has members of a YAML flow mapping, and what is to be declared
// at a path of the contract document.
type declarationCase struct {
	name, given, path, want string
	notes                   []string
}

// runDeclarations puts each case where a document has a %s.
func runDeclarations(t *testing.T, document, prefix string, cases []declarationCase) {
	for _, tc := range cases {
		t.Run(tc.name, func(t *testing.T) {
			o := convert(t, strings.Replace(document, "%s", tc.given, 1))
			o.wantDeclared(t, prefix+tc.path, tc.want)
			o.wantNotes(t, tc.notes...)
		})
	}
}

const (
	operationOf3 = `{openapi: 3.0.3, paths: {'/a/{id}': {post: {operationId: op, %s}}}, components: {
		schemas: {List: {type: array, items: {type: integer}}, Note: {type: object, properties: {text: {type: string}}}},
		parameters: {Page: {name: page, in: query, schema: {type: integer}}}}}`
	inOperation = "contracts..actions.op."
)

func TestParameters(t *testing.T) {
	const list, integers = `schema: {$ref: '#/components/schemas/List'}`, `type: array, of: {type: integer}, optional: true, in: query`
	runDeclarations(t, operationOf3, inOperation+"input.shape", []declarationCase{
		{name: "by $ref", given: `parameters: [{$ref: '#/components/parameters/Page'}]`, want: `{page: {type: integer, in: query, optional: true}}`},
		{
			name: "one name in three places", given: `parameters: [{name: id, in: query}, {name: id, in: path}, {name: ID, in: cookie, required: true}]`,
			want: `{id_query: {type: string, in: query, as: id, optional: true}, id: {type: string, in: path}, ID_cookie: {type: string, in: cookie, as: ID}}`,
		},
		{name: "an underscore in a header", given: `parameters: [{name: a_b, in: header, required: true}]`, want: `{a_b: {type: string, in: header, as: a_b}}`},
		{name: "repeated", given: `parameters: [{name: a, in: query, ` + list + `}]`, want: `{a: {type: reference, to: List, in: query, optional: true}}`},
		{name: "commas", given: `parameters: [{name: a, in: query, explode: false, ` + list + `}]`, want: `{a: {comma: true, ` + integers + `}}`},
		{name: "pipes", given: `parameters: [{name: a, in: query, style: pipeDelimited, ` + list + `}]`, want: `{a: {comma: true, separator: '|', ` + integers + `}}`},
		{name: "spaces", given: `parameters: [{name: a, in: query, style: spaceDelimited, ` + list + `}]`, want: `{a: {comma: true, separator: ' ', ` + integers + `}}`},
		{name: "deep object", given: `parameters: [{name: a, in: query, style: deepObject, schema: {$ref: '#/components/schemas/Note'}}]`, want: `{a: {type: reference, to: Note, in: query, optional: true}}`},
		{name: "exploded object", given: `parameters: [{name: a, in: query, schema: {$ref: '#/components/schemas/Note'}}]`, want: `{text: {type: string, in: query, optional: true}}`},
		{name: "JSON", given: `parameters: [{name: a, in: query, content: {application/json: {schema: {$ref: '#/components/schemas/Note'}}}}]`, want: `{a: {type: reference, to: Note, in: query, optional: true}}`},
		{name: "no type", given: `parameters: [{name: a, in: query, required: true, schema: {minimum: 1, default: 2}}]`, want: `{a: {type: number, in: query, min: 1}}`},
		{name: "matrix", given: `parameters: [{name: id, in: path, style: matrix, schema: {type: integer}}]`, want: `{id: {type: integer, in: path}}`},
		{name: "an exploded label", given: `parameters: [{name: id, in: path, style: label, explode: true, ` + list + `}]`, want: `{id: {type: string, in: path}}`, notes: []string{"/parameters/0 exploded"}},
		{name: "a label in a query", given: `parameters: [{name: a, in: query, style: label}]`, want: `{a: {type: string, in: query, optional: true}}`, notes: []string{"/parameters/0 only in a path"}},
		{name: "an object in a header", given: `parameters: [{name: a, in: header, schema: {type: object}}]`, want: `{a: {type: string, in: header, optional: true}}`, notes: []string{"/parameters/0 not read"}},
		{
			name: "unusable", want: "null", given: `parameters: [{name: b, in: path}, {in: query}, {name: a b, in: header}, {name: accept, in: header}, 7, {$ref: '#/gone'}]`,
			notes: []string{"/0 no parameter", "/1 needs a name", "/2 no valid header", "/3 ignores", "/4 must be a JSON object", "/5/$ref nowhere"},
		},
		{name: "a flag as text", given: `parameters: [{name: a, in: query, required: "yes"}]`, want: `{a: {type: string, in: query, optional: true}}`, notes: []string{"/0/required boolean"}},
	})
}

func TestStylesPutTheirPrefixesInTheRoute(t *testing.T) {
	runDeclarations(t, operationOf3, inOperation+"path", []declarationCase{
		{name: "simple", given: `parameters: [{name: id, in: path}]`, want: `'/a/:id'`},
		{name: "label", given: `parameters: [{name: id, in: path, style: label}]`, want: `'/a/.:id'`},
		{name: "matrix", given: `parameters: [{name: id, in: path, style: matrix}]`, want: `'/a/;id=:id'`},
		{name: "another place", given: `parameters: [{name: id, in: query, style: form}]`, want: `'/a/:id'`},
	})
}

func TestBodies(t *testing.T) {
	const note, body = `{schema: {$ref: '#/components/schemas/Note'}}`, `shape: {body: {type: reference, to: Note, in: payload, optional: true}}`
	runDeclarations(t, operationOf3, inOperation+"input", []declarationCase{
		{name: "JSON", given: `requestBody: {content: {'Application/JSON; charset=utf-8': ` + note + `}}`, want: `{` + body + `}`},
		{name: "any media type", given: `requestBody: {content: {'*/*': ` + note + `}}`, want: `{` + body + `}`},
		{
			name: "several", given: `requestBody: {content: {application/xml: ` + note + `, application/x-www-form-urlencoded: ` + note + `, application/json: ` + note + `}}`,
			want:  `{media_types: [application/json, application/x-www-form-urlencoded], other_media_types: [application/xml], ` + body + `}`,
			notes: []string{"/content/application~1xml not checked"},
		},
		{
			name: "another schema", given: `requestBody: {content: {multipart/form-data: {schema: {type: object, required: [a]}}, application/json: ` + note + `}}`,
			want: `{other_media_types: [multipart/form-data], ` + body + `}`, notes: []string{"/multipart~1form-data not checked"},
		},
		{
			name: "bytes", given: `requestBody: {required: true, content: {image/*: {}, text/plain: {schema: {type: string}}}}`,
			want: `{media_types: [image/*, text/plain], shape: {body: {type: binary, in: payload}}}`,
		},
		{
			name: "files", given: `requestBody: {content: {multipart/form-data: {schema: {properties: {f: {type: array, items: {type: string, format: binary}}}}}}}`,
			path: ".shape.body.shape", want: `{f: {type: array, of: {type: binary}, optional: true}}`,
		},
		{
			name: "a part without a type", given: `requestBody: {content: {multipart/form-data: {schema: {properties: {f: {}}}}}}`,
			path: ".shape.body.shape", want: `{f: {type: union, variants: [{type: unknown}, {type: binary}], optional: true}}`,
		},
		{
			name: "encoding", path: ".shape.body.shape", want: `{a: {type: array, of: {type: integer}, comma: true, optional: true}}`,
			given: `requestBody: {content: {application/x-www-form-urlencoded: {encoding: {a: {explode: false}}, schema: {properties: {a: {$ref: '#/components/schemas/List'}}}}}}`,
		},
	})
}

func TestAnswers(t *testing.T) {
	runDeclarations(t, operationOf3, inOperation, []declarationCase{
		{
			name: "one", path: "output", given: `responses: {201: {description: Made, headers: {Location: {required: true}, Content-Type: {}}}, x-a: 1}`,
			want: `{status: 201, description: Made, shape: {Location: {type: string, in: header}}}`,
		},
		{
			name: "several", path: "answers", given: `responses: {default: {}, 4xx: {}, 404: {}, 299: {}}`,
			want: `{status_299: {status: 299}, not_found: {status: 404}, client_error: {status_range: 4XX}, default: {status_range: default}}`,
		},
		{name: "only the default", path: "answers", given: `responses: {default: {}}`, want: `{default: {status: 200, status_range: default}}`},
		{name: "none", path: "answers", given: `responses: {101: {}}`, want: `{success: {status_range: 2XX}}`, notes: []string{"/responses/101 no status"}},
		{name: "a body that cannot be", path: "output", given: `responses: {204: {content: {application/json: {}}}}`, want: `{status: 204}`, notes: []string{"/204 no body"}},
	})
}

func TestRoutes(t *testing.T) {
	o := convert(t, `
openapi: 3.1.0
paths:
  /a#again: {get: {}}
  /a: {get: {operationId: same}, put: {operationId: same}, post: 7}
  /a/{id}.json:cancel: {parameters: [{name: id, in: path, schema: {type: integer}}], get: {parameters: [{name: id, in: path}]}}
  /b/{x}{y}: {get: {}}
  /c?v=2: {$ref: '#/x-item'}
x-item: {delete: {}}
webhooks: {done: {}}`)
	var routes []string
	for _, action := range o.Model.Actions {
		routes = append(routes, action.ID()+" "+action.Route.String())
	}
	want := `same GET /a, putA PUT /a, getAByIdJsonCancel GET /a/:id\.json\:cancel, deleteC DELETE /c`
	if got := strings.Join(routes, ", "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	o.wantDeclared(t, "contracts..actions.getAByIdJsonCancel.input.shape.id.type", "string")
	o.wantNotes(t, "/~1a#again/get fragment", "/~1a#again/get same route", "/put/operationId this ID", "/~1a/post JSON object",
		"{y}/get left out", "/x-item/delete query", "/webhooks left out")
}

func TestSecurity(t *testing.T) {
	const document = `{openapi: 3.1.0, security: [{token: []}], paths: {/a: {get: {operationId: op, %s}}}, components: {securitySchemes: {
		token: {type: http, scheme: Bearer}, key: {type: apiKey, in: cookie, name: k},
		oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {read: Reads}}}}}}}`
	runDeclarations(t, document, inOperation+"security", []declarationCase{
		{name: "the root's", want: `[token]`},
		{name: "none", given: `security: []`, want: `null`},
		{name: "together, or none", given: `security: [{oauth: [read], key: []}, {}]`, want: `[{key: [], oauth: [read]}, {}]`},
		{name: "an unknown scheme admits nobody", given: `security: [{gone: []}, {key: []}]`, want: `[key]`, notes: []string{"/get/security gone"}},
	})
	runDeclarations(t, `{openapi: 3.1.0, components: {securitySchemes: {%s}}}`, "security_schemes", []declarationCase{
		{name: "a name with a space", given: `a b: {type: http, scheme: basic}`, want: `{a_b: {type: basic}}`, notes: []string{"b a_b"}},
		{name: "digest", given: `a: {type: http, scheme: digest}`, want: `{a: {type: api_key, in: header, name: Authorization}}`, notes: []string{"/a digest"}},
		{name: "no URL", given: `a: {type: oauth2, flows: {password: {}}}`, want: `{a: {type: bearer}}`, notes: []string{"/a lacks a URL", "/a bearer"}},
		{name: "a certificate", given: `a: {type: mutualTLS}`, want: `null`, notes: []string{"/a left out"}},
	})
}

func TestServers(t *testing.T) {
	o := convert(t, `{openapi: 3.0.0, info: {title: T, version: 1.10}, servers: [{url: 'https://{zone}.example/v{n}', variables: {zone: {default: eu}, n: {default: 2}}}]}`)
	o.wantDeclared(t, "servers", `[{url: 'https://eu.example/v2'}]`)
	o.wantDeclared(t, "info", `{title: T, version: "1.10"}`)
}

func TestSwagger(t *testing.T) {
	const document = `{swagger: "2.0", basePath: /v1, produces: [text/csv], paths: {'/a/{id}': {post: {operationId: op, %s}}},
		securityDefinitions: {o: {type: oauth2, flow: application, tokenUrl: /t}},
		definitions: {Note: {type: object, properties: {text: {type: string, x-nullable: true}}}}}`
	runDeclarations(t, document, "", []declarationCase{
		{name: "base path", path: "servers", want: `[{url: /v1}]`},
		{name: "scheme", path: "security_schemes.o", want: `{type: oauth2, flows: {client_credentials: {token_url: /t}}}`},
		{name: "x-nullable", path: "types.Note.shape.text", want: `{type: string, optional: true, nullable: true}`},
	})
	runDeclarations(t, document, inOperation, []declarationCase{
		{
			name: "commas unless it says multi", path: "input.shape",
			given: `parameters: [{name: a, in: query, type: array, items: {type: integer, maximum: 3}}, {name: b, in: query, required: true, type: array, items: {type: string}, collectionFormat: multi}]`,
			want:  `{a: {type: array, of: {type: integer, max: 3}, comma: true, in: query, optional: true}, b: {type: array, of: {type: string}, in: query}}`,
		},
		{
			name: "body", path: "input", given: `parameters: [{name: n, in: body, required: true, schema: {$ref: '#/definitions/Note'}}]`,
			want: `{shape: {body: {type: reference, to: Note, in: payload}}}`,
		},
		{
			name: "form", path: "input",
			given: `consumes: [application/json, multipart/form-data], parameters: [{name: f, in: formData, type: file, required: true}, {name: n, in: formData, type: integer, default: x}]`,
			want:  `{media_types: [multipart/form-data], shape: {body: {type: object, in: payload, shape: {f: {type: binary}, n: {type: integer, optional: true}}}}}`,
			notes: []string{"/post/parameters/1/default does not fit"},
		},
		{
			name: "two bodies", path: "input.shape", given: `parameters: [{name: a, in: body, schema: {}}, {name: b, in: body, schema: {}}, {name: id, in: path, type: integer}]`,
			want: `{id: {type: integer, in: path}}`, notes: []string{"/post not checked"},
		},
		{
			name: "the root's media types", path: "output", given: `responses: {200: {schema: {type: file}, headers: {X-Rows: {type: integer}}}}`,
			want: `{status: 200, media_types: [text/csv], shape: {X-Rows: {type: integer, in: header, optional: true}, body: {type: binary, in: payload}}}`,
		},
	})
}

func TestWhatAPathCannotServeIsNoted(t *testing.T) {
	for paths, want := range map[string][]string{
		"x-own: {get: {}}":                        nil,
		"/a: {x-own: {responses: {}}}":            nil,
		"/a: {copy: {responses: {}}}":             {"/copy is not served"},
		"a: {get: {}}":                            {" must start with a slash"},
		"/a: {get: {callbacks: {}}}":              nil,
		"/a: {get: {callbacks: {done: {}}}}":      {"/callbacks requests that the API sends"},
		"/a: {get: {servers: [{url: /v1}]}}":      nil,
		"/a: {servers: [{url: /other}], get: {}}": {"/servers "},
	} {
		t.Run(paths, func(t *testing.T) {
			convert(t, "openapi: 3.1.0\nservers: [{url: /v1}]\npaths: {"+paths+"}").wantNotes(t, want...)
		})
	}
}
