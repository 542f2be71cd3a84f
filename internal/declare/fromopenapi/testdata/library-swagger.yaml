swagger: "2.0"
info: {title: Library, version: "1"}
host: library.example
basePath: /v1
schemes: [https]
consumes: [application/json]
produces: [application/json]
security: [{staff: [write]}]
securityDefinitions:
  card: {type: apiKey, in: header, name: X-Card}
  staff: {type: oauth2, flow: accessCode, authorizationUrl: /ask, tokenUrl: /token, scopes: {write: Writes}}
parameters:
  ISBN: {name: isbn, in: path, required: true, type: string}
responses:
  Failure: {description: Failed, schema: {type: string}}
paths:
  /books/{isbn}:
    parameters: [{$ref: "#/parameters/ISBN"}]
    put:
      security: [{card: []}]
      parameters:
        - {name: book, in: body, required: true, schema: {$ref: "#/definitions/Book"}}
        - {name: years, in: query, type: array, collectionFormat: pipes, items: {type: integer}}
      responses:
        200: {description: Stored, headers: {X-Copies: {type: integer}}, schema: {$ref: "#/definitions/Book"}}
        default: {$ref: "#/responses/Failure"}
    post:
      consumes: [multipart/form-data]
      produces: [image/png]
      parameters:
        - {name: cover, in: formData, type: file, required: true}
        - {name: tags, in: formData, type: array, items: {type: string}}
      responses: {201: {description: The cover, schema: {type: file}}}
definitions:
  Book:
    type: object
    required: [title]
    properties: {title: {type: string}, year: {type: integer, x-nullable: true}, sequel: {$ref: "#/definitions/Book"}}
