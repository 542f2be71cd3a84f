openapi: 3.1.0
info: {title: Library, version: "1", description: Lends books}
servers: [{url: "/{version}", variables: {version: {default: v1}}}]
security: [{card: []}]
paths:
  /books/{isbn}:
    parameters: [{name: isbn, in: path, required: true, schema: {type: string, pattern: '^\d{13}$'}}]
    get:
      operationId: showBook
      tags: [books]
      parameters:
        - {$ref: "#/components/parameters/Fields"}
        - {name: shelf, in: query, style: deepObject, schema: {$ref: "#/components/schemas/Shelf"}}
        - {name: place, in: query, schema: {$ref: "#/components/schemas/Shelf"}}
        - {name: X-Branch, in: header, example: 2, schema: {type: integer, default: 1}}
      responses:
        200:
          headers: {ETag: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Item"}, example: {kind: book, title: A}}}
        4XX: {$ref: "#/components/responses/Failure"}
    put:
      security: [{staff: [write]}, {}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            encoding: {tags: {explode: false}}
            schema:
              type: object
              properties: {cover: {type: string, format: binary}, tags: {$ref: "#/components/schemas/Names"}}
      responses: {204: {description: Stored}, default: {$ref: "#/components/responses/Failure"}}
components:
  parameters:
    Fields: {name: fields, in: query, explode: false, schema: {$ref: "#/components/schemas/Names"}}
  responses:
    Failure: {description: Failed, content: {application/problem+json: {schema: {type: object, additionalProperties: {type: string}}}}}
  securitySchemes:
    card: {type: apiKey, in: header, name: X-Card}
    staff: {type: oauth2, flows: {authorizationCode: {authorizationUrl: /ask, tokenUrl: /token, scopes: {write: Writes}}}}
  schemas:
    Names: {type: array, uniqueItems: true, minItems: 1, items: {type: string, enum: [title, year]}}
    Shelf: {type: object, properties: {row: {type: integer, minimum: 1, maximum: 9, multipleOf: 1}, side: {enum: [left, right], default: left}}}
    Item:
      discriminator: {propertyName: kind, mapping: {book: "#/components/schemas/Book"}}
      oneOf: [{$ref: "#/components/schemas/Book"}, {$ref: "#/components/schemas/Box"}]
    Book:
      type: object
      required: [kind, title]
      properties:
        kind: {type: string}
        title: {type: string, minLength: 1, maxLength: 80}
        added: {type: [string, "null"], format: date, readOnly: true}
        price: {type: number, exclusiveMinimum: 0, examples: [9.90]}
    Box:
      allOf:
        - {$ref: "#/components/schemas/Shelf"}
        - properties: {kind: {const: box}, items: {type: array, items: {$ref: "#/components/schemas/Item"}, default: []}}
