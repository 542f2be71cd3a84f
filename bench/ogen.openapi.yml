# All that ogen serves: the orders, and the routes of the output and union benchmarks.
openapi: 3.0.3
info: {title: Benchmarks, version: "1"}
paths:
  /orders:
    $ref: "testdata/orders.openapi.json#/paths/~1orders"
  /latest:
    get:
      operationId: latestOrder
      responses:
        "200":
          description: The order
          content:
            application/json:
              schema: {$ref: "testdata/orders.openapi.json#/components/schemas/Order"}
  /payments:
    post:
      operationId: createPayments
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Batch"}
      responses:
        "204": {description: Accepted}
components:
  schemas:
    Batch:
      type: object
      additionalProperties: false
      required: [payments]
      properties:
        payments: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Payment"}}
    Payment:
      oneOf:
        - $ref: "#/components/schemas/Card"
        - $ref: "#/components/schemas/Invoice"
      discriminator:
        propertyName: method
        mapping:
          card: "#/components/schemas/Card"
          invoice: "#/components/schemas/Invoice"
    Card:
      type: object
      additionalProperties: false
      required: [method, holder, last4, amount]
      properties:
        method: {type: string}
        holder: {type: string, minLength: 1, maxLength: 100}
        last4: {type: string, minLength: 4, maxLength: 4}
        amount: {type: number, minimum: 0.01}
    Invoice:
      type: object
      additionalProperties: false
      required: [method, company, days, amount]
      properties:
        method: {type: string}
        company: {type: string, minLength: 1, maxLength: 100}
        days: {type: integer, minimum: 1, maximum: 90}
        amount: {type: number, minimum: 0.01}
