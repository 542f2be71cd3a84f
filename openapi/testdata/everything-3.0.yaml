openapi: "3.0.3"
info:
  title: 'Everything: "all" of it'
  version: "1.0"
  description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
servers:
  - url: "https://api.example.com/v1"
    description: Production
security: []
tags:
  - name: first
  - name: "*/ second"
  - name: shapes
  - name: files
paths:
  /scalars:
    post:
      operationId: kindsCreate
      summary: "Every scalar\nand rule"
      description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
      tags:
        - first
        - "*/ second"
      security:
        - token: []
        - key: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/KindsCreateBody"
            example:
              plainText: "*/ text"
              slug: text
              hinted: "name@example.com"
              enforced: "https://example.com/"
              address: "2001:db8::1"
              whole: 5
              small: 1
              bigId: "1"
              ratio: 0.01
              price: 19.50
              exactPrice: "0.01"
              active: true
              bornOn: "2024-05-17"
              seenAt: "2024-05-17T09:30:00Z"
              opensAt: "09:30:00"
              ownerId: "00000000-0000-4000-8000-000000000001"
              avatar: "ZXhhbXBsZQ=="
              version: 2
              marker: it's
              extra: text
              status: draft
              mood: calm
              labels:
                - text
              scores:
                key: 1
              nothing: {}
              lines:
                - line1: text
              "_destroy": true
              'it''s a "key" */': text
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                plainText:
                  type: string
                  description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
                  minLength: 1
                  maxLength: 20
                  example: "*/ text"
                slug:
                  type: string
                  pattern: '^[a-z]+(/[a-z]+)*\.?$'
                hinted:
                  type: string
                  format: email
                enforced:
                  type: string
                  format: uri
                  pattern: "^https"
                  allOf:
                    - pattern: '^[A-Za-z][A-Za-z0-9+.-]*://(([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2})+|\[[0-9A-Fa-f:.]+\](:\d+)?)([/?]([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?(#([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?$'
                address:
                  type: string
                  format: ipv6
                  pattern: '^(([0-9A-Fa-f]{1,4}:){6}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,6}[0-9A-Fa-f]{1,4})?::|(([0-9A-Fa-f]{1,4}:){0,5}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}|(([0-9A-Fa-f]{1,4}:){0,4}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,3}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}:([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,2}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){2}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,1}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){3}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|([0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){4}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|::([0-9A-Fa-f]{1,4}:){5}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}))$'
                whole:
                  type: integer
                  minimum: 0
                  maximum: 100
                  multipleOf: 5
                small:
                  type: integer
                  format: int32
                  minimum: -2147483648
                  maximum: 2147483647
                bigId:
                  type: string
                  pattern: "^(0|-?[1-9][0-9]*)$"
                ratio:
                  type: number
                  format: double
                  minimum: -1
                  maximum: 1
                  exclusiveMaximum: true
                price:
                  type: number
                  minimum: 0.25
                  multipleOf: 0.25
                  default: 19.50
                exactPrice:
                  type: string
                  pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
                active:
                  type: boolean
                  nullable: true
                  default: true
                bornOn:
                  type: string
                  format: date
                  nullable: true
                seenAt:
                  type: string
                  format: date-time
                opensAt:
                  type: string
                  pattern: '^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?$'
                ownerId:
                  type: string
                  format: uuid
                avatar:
                  type: string
                  minLength: 4
                  maxLength: 12
                  pattern: "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$"
                version:
                  type: integer
                  enum:
                    - 2
                marker:
                  type: string
                  enum:
                    - it's
                    - null
                  nullable: true
                extra: {}
                status:
                  allOf:
                    - $ref: "#/components/schemas/Status"
                  default: draft
                mood:
                  type: string
                  enum:
                    - calm
                    - wild
                    - null
                  nullable: true
                labels:
                  type: array
                  items:
                    type: string
                    nullable: true
                  minItems: 1
                  maxItems: 3
                  uniqueItems: true
                scores:
                  type: object
                  additionalProperties:
                    type: integer
                nothing:
                  type: object
                  properties: {}
                  additionalProperties: false
                lines:
                  type: array
                  items:
                    type: object
                    properties:
                      line1:
                        type: string
                    required:
                      - line1
                "_destroy":
                  type: boolean
                'it''s a "key" */':
                  type: string
              required:
                - plainText
                - whole
                - extra
              additionalProperties: false
            encoding:
              labels:
                style: form
                explode: true
              scores:
                style: deepObject
                explode: true
              nothing:
                style: deepObject
                explode: true
              lines:
                contentType: application/json
                style: form
                explode: true
            example:
              plainText: "*/ text"
              slug: text
              hinted: "name@example.com"
              enforced: "https://example.com/"
              address: "2001:db8::1"
              whole: 5
              small: 1
              bigId: "1"
              ratio: 0.01
              price: 19.50
              exactPrice: "0.01"
              active: true
              bornOn: "2024-05-17"
              seenAt: "2024-05-17T09:30:00Z"
              opensAt: "09:30:00"
              ownerId: "00000000-0000-4000-8000-000000000001"
              avatar: "ZXhhbXBsZQ=="
              version: 2
              marker: it's
              extra: text
              status: draft
              mood: calm
              labels:
                - text
              scores:
                key: 1
              nothing: {}
              lines:
                - line1: text
              "_destroy": true
              'it''s a "key" */': text
          multipart/form-data:
            schema:
              type: object
              properties:
                plainText:
                  type: string
                  description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
                  minLength: 1
                  maxLength: 20
                  example: "*/ text"
                slug:
                  type: string
                  pattern: '^[a-z]+(/[a-z]+)*\.?$'
                hinted:
                  type: string
                  format: email
                enforced:
                  type: string
                  format: uri
                  pattern: "^https"
                  allOf:
                    - pattern: '^[A-Za-z][A-Za-z0-9+.-]*://(([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2})+|\[[0-9A-Fa-f:.]+\](:\d+)?)([/?]([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?(#([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?$'
                address:
                  type: string
                  format: ipv6
                  pattern: '^(([0-9A-Fa-f]{1,4}:){6}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,6}[0-9A-Fa-f]{1,4})?::|(([0-9A-Fa-f]{1,4}:){0,5}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}|(([0-9A-Fa-f]{1,4}:){0,4}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,3}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}:([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,2}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){2}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,1}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){3}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|([0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){4}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|::([0-9A-Fa-f]{1,4}:){5}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}))$'
                whole:
                  type: integer
                  minimum: 0
                  maximum: 100
                  multipleOf: 5
                small:
                  type: integer
                  format: int32
                  minimum: -2147483648
                  maximum: 2147483647
                bigId:
                  type: string
                  pattern: "^(0|-?[1-9][0-9]*)$"
                ratio:
                  type: number
                  format: double
                  minimum: -1
                  maximum: 1
                  exclusiveMaximum: true
                price:
                  type: number
                  minimum: 0.25
                  multipleOf: 0.25
                  default: 19.50
                exactPrice:
                  type: string
                  pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
                active:
                  type: boolean
                  nullable: true
                  default: true
                bornOn:
                  type: string
                  format: date
                  nullable: true
                seenAt:
                  type: string
                  format: date-time
                opensAt:
                  type: string
                  pattern: '^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?$'
                ownerId:
                  type: string
                  format: uuid
                avatar:
                  type: string
                  format: binary
                version:
                  type: integer
                  enum:
                    - 2
                marker:
                  type: string
                  enum:
                    - it's
                    - null
                  nullable: true
                extra: {}
                status:
                  allOf:
                    - $ref: "#/components/schemas/Status"
                  default: draft
                mood:
                  type: string
                  enum:
                    - calm
                    - wild
                    - null
                  nullable: true
                labels:
                  type: array
                  items:
                    type: string
                    nullable: true
                  minItems: 1
                  maxItems: 3
                  uniqueItems: true
                scores:
                  type: object
                  additionalProperties:
                    type: integer
                nothing:
                  type: object
                  properties: {}
                  additionalProperties: false
                lines:
                  type: array
                  items:
                    type: object
                    properties:
                      line1:
                        type: string
                    required:
                      - line1
                "_destroy":
                  type: boolean
                'it''s a "key" */':
                  type: string
              required:
                - plainText
                - whole
                - extra
              additionalProperties: false
            encoding:
              labels:
                style: form
                explode: true
              scores:
                contentType: application/json
              nothing:
                contentType: application/json
              lines:
                contentType: application/json
                style: form
                explode: true
            example:
              plainText: "*/ text"
              slug: text
              hinted: "name@example.com"
              enforced: "https://example.com/"
              address: "2001:db8::1"
              whole: 5
              small: 1
              bigId: "1"
              ratio: 0.01
              price: 19.50
              exactPrice: "0.01"
              active: true
              bornOn: "2024-05-17"
              seenAt: "2024-05-17T09:30:00Z"
              opensAt: "09:30:00"
              ownerId: "00000000-0000-4000-8000-000000000001"
              version: 2
              marker: it's
              extra: text
              status: draft
              mood: calm
              labels:
                - text
              scores:
                key: 1
              nothing: {}
              lines:
                - line1: text
              "_destroy": true
              'it''s a "key" */': text
      responses:
        "201":
          description: Created
          headers:
            location:
              required: true
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/KindsCreateOutput"
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Unauthorized (unauthorized)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "409":
          description: "Conflict (conflict); None left (out_of_stock)"
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: Payload Too Large (payload_too_large)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: Unsupported Media Type (unsupported_media_type)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: Unprocessable Entity (unprocessable_entity)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /shapes/{shape_id}:
    put:
      operationId: shapesReplace
      summary: shapes.replace
      tags:
        - shapes
      parameters:
        - name: shape_id
          in: path
          required: true
          schema:
            type: string
            format: uuid
          example: "00000000-0000-4000-8000-000000000001"
        - name: dryRun
          in: query
          schema:
            type: boolean
            default: false
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ShapesReplaceBody"
            example:
              ownStatus: 1
              tree:
                label: leaf
                children:
                  - {}
                parent: {}
              payment:
                payKind: card
                last4: "6404"
              expression:
                op: value
                value: 1
              anything: text
              size: 0.01
              borrowed:
                plainText: "*/ text"
                whole: 5
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/ShapesReplaceBody"
            encoding:
              tree:
                contentType: application/json
              payment:
                contentType: application/json
              expression:
                contentType: application/json
              anything:
                style: deepObject
                explode: true
              record:
                style: deepObject
                explode: true
              borrowed:
                style: deepObject
                explode: true
            example:
              ownStatus: 1
              tree:
                label: leaf
                children:
                  - {}
                parent: {}
              payment:
                payKind: card
                last4: "6404"
              expression:
                op: value
                value: 1
              anything: text
              size: 0.01
              borrowed:
                plainText: "*/ text"
                whole: 5
          multipart/form-data:
            schema:
              $ref: "#/components/schemas/ShapesReplaceBody"
            encoding:
              tree:
                contentType: application/json
              payment:
                contentType: application/json
              expression:
                contentType: application/json
              anything:
                style: deepObject
                explode: true
              record:
                contentType: application/json
              borrowed:
                contentType: application/json
            example:
              ownStatus: 1
              tree:
                label: leaf
                children:
                  - {}
                parent: {}
              payment:
                payKind: card
                last4: "6404"
              expression:
                op: value
                value: 1
              anything: text
              size: 0.01
              borrowed:
                plainText: "*/ text"
                whole: 5
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ShapesReplaceOutput"
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "404":
          description: Not Found (not_found)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: Payload Too Large (payload_too_large)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: Unsupported Media Type (unsupported_media_type)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /shops/{shop}/shapes:
    get:
      operationId: shapesList
      summary: shapes.list
      tags:
        - shapes
      deprecated: true
      security:
        - login: []
      parameters:
        - name: shop
          in: path
          required: true
          schema:
            type: string
          example: text
        - name: ids
          in: query
          style: form
          explode: false
          schema:
            type: array
            items:
              type: integer
            maxItems: 5
        - name: statuses
          in: query
          style: form
          explode: true
          schema:
            type: array
            items:
              $ref: "#/components/schemas/Status"
        - name: filter
          in: query
          content:
            application/json:
              schema:
                type: object
                properties:
                  price:
                    type: object
                    properties:
                      max:
                        type: number
                    additionalProperties: false
                  bornOn:
                    type: string
                    format: date
                additionalProperties: false
              example: {}
        - name: sort
          in: query
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    by:
                      type: string
                      enum:
                        - name
                        - price
                  required:
                    - by
                  additionalProperties: false
              example:
                - by: name
        - name: perPage
          in: query
          schema:
            type: integer
            minimum: 1
            maximum: 100
            default: 20
            example: 50
          example: 50
        - name: request-id
          in: header
          schema:
            type: string
            format: uuid
        - name: accept-kinds
          in: header
          schema:
            type: array
            items:
              type: string
        - name: session_id
          in: cookie
          schema:
            type: string
            pattern: '^\w+$'
      responses:
        "200":
          description: OK
          headers:
            total-count:
              required: true
              schema:
                type: integer
                minimum: 0
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ShapesListOutput"
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Unauthorized (unauthorized)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /files:
    post:
      operationId: filesUpload
      summary: files.upload
      tags:
        - files
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                more:
                  type: array
                  items:
                    type: string
                    format: binary
                title:
                  type: string
                  nullable: true
                  default: untitled
                "__proto__":
                  type: string
                  nullable: true
              required:
                - file
              additionalProperties: false
            example:
              title: untitled
              "__proto__": text
          application/json:
            schema:
              $ref: "#/components/schemas/FilesUploadBody"
            example:
              file: "ZXhhbXBsZQ=="
              more:
                - "ZXhhbXBsZQ=="
              title: untitled
              "__proto__": text
      responses:
        "204":
          description: No Content
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: Payload Too Large (payload_too_large)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: Unsupported Media Type (unsupported_media_type)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /files/{path}:
    put:
      operationId: filesPut
      summary: files.put
      tags:
        - files
      parameters:
        - name: path
          in: path
          required: true
          schema:
            type: string
          example: text
      requestBody:
        required: true
        content:
          "image/*":
            schema:
              type: string
              format: binary
      responses:
        "200":
          description: OK
          content:
            "*/*":
              schema:
                type: string
                format: binary
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: Payload Too Large (payload_too_large)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: Unsupported Media Type (unsupported_media_type)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: filesDelete
      summary: files.delete
      tags:
        - files
      parameters:
        - name: path
          in: path
          required: true
          schema:
            type: string
          example: text
      responses:
        "202":
          description: Accepted
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
components:
  schemas:
    Card:
      type: object
      properties:
        last4:
          type: string
          pattern: '^\d{4}$'
      required:
        - last4
      additionalProperties: false
    Cash:
      type: object
      properties:
        payKind:
          type: string
          enum:
            - cash
        change:
          type: number
      required:
        - payKind
      additionalProperties: false
    DateType:
      type: string
      description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
      format: date
    ErrorType:
      type: string
      nullable: true
    Expression:
      oneOf:
        - $ref: "#/components/schemas/ExpressionValue"
        - $ref: "#/components/schemas/ExpressionSum"
        - $ref: "#/components/schemas/ExpressionNot"
      discriminator:
        propertyName: op
        mapping:
          value: "#/components/schemas/ExpressionValue"
          sum: "#/components/schemas/ExpressionSum"
          not: "#/components/schemas/ExpressionNot"
    ExpressionNot:
      type: object
      properties:
        op:
          type: string
          enum:
            - not
        of:
          $ref: "#/components/schemas/Expression"
      required:
        - op
        - of
      additionalProperties: false
    ExpressionSum:
      type: object
      properties:
        op:
          type: string
          enum:
            - sum
        terms:
          type: array
          items:
            $ref: "#/components/schemas/Expression"
      required:
        - op
        - terms
      additionalProperties: false
    ExpressionValue:
      type: object
      properties:
        op:
          type: string
          enum:
            - value
        value:
          anyOf:
            - type: integer
            - type: string
              enum:
                - infinite
            - type: array
              items:
                type: number
                format: double
      required:
        - op
        - value
      additionalProperties: false
    FilesUploadBody:
      type: object
      properties:
        file:
          type: string
          format: byte
        more:
          type: array
          items:
            type: string
            format: byte
        title:
          type: string
          nullable: true
          default: untitled
        "__proto__":
          type: string
          nullable: true
      required:
        - file
      additionalProperties: false
    Json:
      anyOf:
        - type: string
        - type: number
          format: double
        - type: boolean
        - type: array
          items:
            $ref: "#/components/schemas/Json"
        - type: object
          additionalProperties:
            $ref: "#/components/schemas/Json"
        - type: string
          nullable: true
          enum:
            - null
    KindsCreateBody:
      type: object
      properties:
        plainText:
          type: string
          description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
          minLength: 1
          maxLength: 20
          example: "*/ text"
        slug:
          type: string
          pattern: '^[a-z]+(/[a-z]+)*\.?$'
        hinted:
          type: string
          format: email
        enforced:
          type: string
          format: uri
          pattern: "^https"
          allOf:
            - pattern: '^[A-Za-z][A-Za-z0-9+.-]*://(([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2})+|\[[0-9A-Fa-f:.]+\](:\d+)?)([/?]([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?(#([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?$'
        address:
          type: string
          format: ipv6
          pattern: '^(([0-9A-Fa-f]{1,4}:){6}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,6}[0-9A-Fa-f]{1,4})?::|(([0-9A-Fa-f]{1,4}:){0,5}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}|(([0-9A-Fa-f]{1,4}:){0,4}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,3}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}:([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,2}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){2}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,1}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){3}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|([0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){4}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|::([0-9A-Fa-f]{1,4}:){5}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}))$'
        whole:
          type: integer
          minimum: 0
          maximum: 100
          multipleOf: 5
        small:
          type: integer
          format: int32
          minimum: -2147483648
          maximum: 2147483647
        bigId:
          type: string
          pattern: "^(0|-?[1-9][0-9]*)$"
        ratio:
          type: number
          format: double
          minimum: -1
          maximum: 1
          exclusiveMaximum: true
        price:
          type: number
          minimum: 0.25
          multipleOf: 0.25
          default: 19.50
        exactPrice:
          type: string
          pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
        active:
          type: boolean
          nullable: true
          default: true
        bornOn:
          type: string
          format: date
          nullable: true
        seenAt:
          type: string
          format: date-time
        opensAt:
          type: string
          pattern: '^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?$'
        ownerId:
          type: string
          format: uuid
        avatar:
          type: string
          format: byte
          minLength: 4
          maxLength: 12
        version:
          type: integer
          enum:
            - 2
        marker:
          type: string
          enum:
            - it's
            - null
          nullable: true
        extra: {}
        status:
          allOf:
            - $ref: "#/components/schemas/Status"
          default: draft
        mood:
          type: string
          enum:
            - calm
            - wild
            - null
          nullable: true
        labels:
          type: array
          items:
            type: string
            nullable: true
          minItems: 1
          maxItems: 3
          uniqueItems: true
        scores:
          type: object
          additionalProperties:
            type: integer
        nothing:
          type: object
          properties: {}
          additionalProperties: false
        lines:
          type: array
          items:
            type: object
            properties:
              line1:
                type: string
            required:
              - line1
        "_destroy":
          type: boolean
        'it''s a "key" */':
          type: string
      required:
        - plainText
        - whole
        - extra
      additionalProperties: false
    KindsCreateOutput:
      type: object
      properties:
        scalars:
          $ref: "#/components/schemas/Scalars"
      required:
        - scalars
      additionalProperties: false
    Payment:
      oneOf:
        - $ref: "#/components/schemas/PaymentCard"
        - $ref: "#/components/schemas/Cash"
        - $ref: "#/components/schemas/PaymentBankTransfer"
      discriminator:
        propertyName: payKind
        mapping:
          card: "#/components/schemas/PaymentCard"
          cash: "#/components/schemas/Cash"
          bank transfer: "#/components/schemas/PaymentBankTransfer"
    PaymentBankTransfer:
      type: object
      properties:
        payKind:
          type: string
          enum:
            - bank transfer
        days:
          type: integer
          default: 30
      required:
        - payKind
        - days
      additionalProperties: false
    PaymentBankTransferInput:
      type: object
      properties:
        payKind:
          type: string
          enum:
            - bank transfer
        days:
          type: integer
          default: 30
      required:
        - payKind
      additionalProperties: false
    PaymentCard:
      type: object
      properties:
        payKind:
          type: string
          enum:
            - card
        last4:
          type: string
          pattern: '^\d{4}$'
      required:
        - payKind
        - last4
      additionalProperties: false
    PaymentInput:
      oneOf:
        - $ref: "#/components/schemas/PaymentCard"
        - $ref: "#/components/schemas/Cash"
        - $ref: "#/components/schemas/PaymentBankTransferInput"
      discriminator:
        propertyName: payKind
        mapping:
          card: "#/components/schemas/PaymentCard"
          cash: "#/components/schemas/Cash"
          bank transfer: "#/components/schemas/PaymentBankTransferInput"
    Problem:
      type: object
      description: The error answer (RFC 9457).
      properties:
        title:
          type: string
        status:
          type: integer
        layer:
          type: string
          enum:
            - contract
            - domain
            - http
        issues:
          type: array
          items:
            $ref: "#/components/schemas/ProblemIssue"
        truncated:
          type: boolean
      required:
        - title
        - status
        - layer
        - issues
      additionalProperties: false
    ProblemIssue:
      type: object
      description: One thing that is wrong with a request.
      properties:
        code:
          type: string
        detail:
          type: string
        in:
          type: string
          enum:
            - path
            - query
            - header
            - cookie
            - body
        path:
          type: array
          items:
            anyOf:
              - type: string
              - type: integer
        pointer:
          type: string
        meta:
          type: object
          additionalProperties: true
      required:
        - code
        - detail
        - path
        - pointer
        - meta
      additionalProperties: false
    ProblemType:
      type: boolean
    RecordType:
      type: object
      properties:
        date:
          $ref: "#/components/schemas/DateType"
        error:
          $ref: "#/components/schemas/ErrorType"
      required:
        - date
      additionalProperties: false
    Scalars:
      type: object
      properties:
        plainText:
          type: string
          description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
          minLength: 1
          maxLength: 20
          example: "*/ text"
        slug:
          type: string
          pattern: '^[a-z]+(/[a-z]+)*\.?$'
        hinted:
          type: string
          format: email
        enforced:
          type: string
          format: uri
          pattern: "^https"
          allOf:
            - pattern: '^[A-Za-z][A-Za-z0-9+.-]*://(([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2})+|\[[0-9A-Fa-f:.]+\](:\d+)?)([/?]([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?(#([A-Za-z0-9._~!$&''()*+,;=:@-]|%[0-9A-Fa-f]{2}|[/?])*)?$'
        address:
          type: string
          format: ipv6
          pattern: '^(([0-9A-Fa-f]{1,4}:){6}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,6}[0-9A-Fa-f]{1,4})?::|(([0-9A-Fa-f]{1,4}:){0,5}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}|(([0-9A-Fa-f]{1,4}:){0,4}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,3}[0-9A-Fa-f]{1,4})?::[0-9A-Fa-f]{1,4}:([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,2}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){2}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|(([0-9A-Fa-f]{1,4}:){0,1}[0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){3}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|([0-9A-Fa-f]{1,4})?::([0-9A-Fa-f]{1,4}:){4}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3})|::([0-9A-Fa-f]{1,4}:){5}([0-9A-Fa-f]{1,4}:[0-9A-Fa-f]{1,4}|(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}))$'
        whole:
          type: integer
          minimum: 0
          maximum: 100
          multipleOf: 5
        small:
          type: integer
          format: int32
          minimum: -2147483648
          maximum: 2147483647
        bigId:
          type: string
          pattern: "^(0|-?[1-9][0-9]*)$"
        ratio:
          type: number
          format: double
          minimum: -1
          maximum: 1
          exclusiveMaximum: true
        price:
          type: number
          minimum: 0.25
          multipleOf: 0.25
          default: 19.50
        exactPrice:
          type: string
          pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
        active:
          type: boolean
          default: true
        bornOn:
          type: string
          format: date
          nullable: true
        seenAt:
          type: string
          format: date-time
        opensAt:
          type: string
          pattern: '^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?$'
        ownerId:
          type: string
          format: uuid
        avatar:
          type: string
          format: byte
          minLength: 4
          maxLength: 12
        version:
          type: integer
          enum:
            - 2
        marker:
          type: string
          enum:
            - it's
            - null
          nullable: true
        extra: {}
        status:
          allOf:
            - $ref: "#/components/schemas/Status"
          default: draft
        mood:
          type: string
          enum:
            - calm
            - wild
            - null
          nullable: true
        labels:
          type: array
          items:
            type: string
            nullable: true
          minItems: 1
          maxItems: 3
          uniqueItems: true
        scores:
          type: object
          additionalProperties:
            type: integer
        nothing:
          type: object
          properties: {}
          additionalProperties: false
        lines:
          type: array
          items:
            type: object
            properties:
              line1:
                type: string
            required:
              - line1
        "_destroy":
          type: boolean
        'it''s a "key" */':
          type: string
      required:
        - plainText
        - whole
        - price
        - active
        - extra
        - status
      additionalProperties: false
    ShapesListOutput:
      type: array
      items:
        $ref: "#/components/schemas/Tree"
    ShapesReplaceBody:
      type: object
      properties:
        ownStatus:
          $ref: "#/components/schemas/ShapesReplaceStatus"
        tree:
          $ref: "#/components/schemas/TreeInput"
        payment:
          anyOf:
            - $ref: "#/components/schemas/PaymentInput"
            - type: string
              nullable: true
              enum:
                - null
        expression:
          $ref: "#/components/schemas/Expression"
        anything:
          $ref: "#/components/schemas/Json"
        size:
          description: Beside a reference.
          anyOf:
            - $ref: "#/components/schemas/Type3dGrU00F6U00DFe"
            - type: string
              nullable: true
              enum:
                - null
        record:
          allOf:
            - $ref: "#/components/schemas/RecordType"
          deprecated: true
        borrowed:
          type: object
          properties:
            plainText:
              type: string
              description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
              minLength: 1
              maxLength: 20
              example: "*/ text"
            whole:
              type: integer
              minimum: 0
              maximum: 100
              multipleOf: 5
          required:
            - plainText
            - whole
          additionalProperties: false
      required:
        - ownStatus
        - tree
        - payment
      additionalProperties: false
    ShapesReplaceOutput:
      type: object
      properties:
        tree:
          $ref: "#/components/schemas/Tree"
        payment:
          $ref: "#/components/schemas/Payment"
        problem:
          $ref: "#/components/schemas/ProblemType"
      required:
        - tree
        - problem
      additionalProperties: false
    ShapesReplaceStatus:
      type: integer
      enum:
        - 1
        - 2
        - -3
    Status:
      type: string
      enum:
        - draft
        - 'it''s */ "live"'
        - "yes"
        - ""
    Sum:
      type: object
      properties:
        terms:
          type: array
          items:
            $ref: "#/components/schemas/Expression"
      required:
        - terms
      additionalProperties: false
    Tree:
      type: object
      properties:
        label:
          type: string
          default: leaf
        children:
          type: array
          items:
            $ref: "#/components/schemas/Tree"
        parent:
          anyOf:
            - $ref: "#/components/schemas/Tree"
            - type: string
              nullable: true
              enum:
                - null
      required:
        - label
      additionalProperties: false
    TreeInput:
      type: object
      properties:
        label:
          type: string
          default: leaf
        children:
          type: array
          items:
            $ref: "#/components/schemas/TreeInput"
        parent:
          anyOf:
            - $ref: "#/components/schemas/TreeInput"
            - type: string
              nullable: true
              enum:
                - null
      additionalProperties: false
    Type3dGrU00F6U00DFe:
      type: number
      format: double
      minimum: 0
      exclusiveMinimum: true
      maximum: 1.0e+21
      exclusiveMaximum: true
  securitySchemes:
    token:
      type: http
      scheme: bearer
    login:
      type: http
      scheme: basic
    key:
      type: apiKey
      in: header
      name: X-Key
