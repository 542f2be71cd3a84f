# Names that collide in Go, text that could leave a comment or a string, and types
# that need care in a struct.
openapi: 3.1.0
info: {title: "Awkward */\n+build never", version: "1"}
security: [{oauth: [read]}, {oauth: [write]}, {oauth: [], key: []}, {}]
paths:
  /nodes/{id}:
    put:
      operationId: putNode
      deprecated: true
      parameters:
        - {name: id, in: path, schema: {type: string, format: uuid}}
        - {name: id, in: query, explode: false, schema: {type: array, items: {type: integer}}}
        - {name: body, in: header, schema: {type: string, default: "`\"\\"}}
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Node"}}}}
      responses:
        200: {content: {application/json: {schema: {$ref: "#/components/schemas/Node"}}}}
        404: {description: "None\r\nhere"}
  /nodes:
    post:
      operationId: put_node
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {type: object, required: [photo], properties: {photo: {type: string, format: binary}, Body: {type: string}}}
      responses:
        201: {headers: {Location: {required: true}}, content: {application/json: {schema: {$ref: "#/components/schemas/Handler"}}}}
        default: {content: {application/json: {}}}
    get:
      operationId: download
      responses: {200: {content: {image/png: {}}}}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key, description: Ask for one}
    oauth: {type: oauth2, flows: {password: {tokenUrl: /token, scopes: {read: Reads, write: ""}}}}
  schemas:
    Node:
      type: object
      description: "Two lines\nwith a ` in them"
      required: [id]
      additionalProperties: {type: boolean}
      properties:
        id: {type: string, format: uuid, readOnly: true}
        parent: {anyOf: [{$ref: "#/components/schemas/Node"}, {type: "null"}]}
        note: {type: [string, "null"]}
        weight: {type: number, minimum: 0.10, maximum: 1.0e+30, example: 1.50}
        depth: {type: integer, default: 4294967296}
        huge: {type: integer, maximum: 18446744073709551615}
        tag_ids: {type: array, items: {type: integer}}
        state: {enum: [in-use, in_use, "", "+"]}
        level: {enum: [-1, 1]}
        mixed: {enum: [a, 1.5, 2.5, true]}
        labels: {type: object, maxProperties: 3, propertyNames: {pattern: '^\w+$'}, example: {b: 1, a: "<"}}
        untyped: {properties: {a: {type: string}}}
    Handler:
      discriminator: {propertyName: type, mapping: {a.b: node, A_B: node, type: Keys}}
      oneOf: [{$ref: "#/components/schemas/node"}, {$ref: "#/components/schemas/Keys"}]
    node:
      type: object
      properties: {type: {type: string}, user_id: {type: string}, userId: {type: string}, "-": {type: string}, 2fa: {type: boolean}, 名前: {type: string}}
    Keys:
      type: object
      properties: {"a,b": {type: string}, 'a"b': {type: string}}
    Tree: {type: array, items: {$ref: "#/components/schemas/Tree"}}
    func: {$ref: "#/components/schemas/Tree"}
