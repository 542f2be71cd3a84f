openapi: "3.1.0"
info:
  title: Advanced
  version: "2.0"
servers:
  - url: "https://{region}.example.com/v2"
    description: Any region
    variables:
      region:
        default: region
security: []
tags:
  - name: notes
  - name: transfers
  - name: values
paths:
  /notes/{id}:
    put:
      operationId: notesPut
      summary: notes.put
      tags:
        - notes
      security:
        - oauth:
            - "notes:write"
        - token: []
          tenant: []
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: integer
            minimum: 1
          example: 1
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NotesPutBody"
            example:
              title: text
              secret: text
              comments:
                - text: text
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/NotesPutBody"
            encoding:
              comments:
                contentType: application/json
                style: form
                explode: true
            example:
              title: text
              secret: text
              comments:
                - text: text
      responses:
        "200":
          description: The note was there.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NotesPutReplacedOutput"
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
                $ref: "#/components/schemas/NotesPutCreatedOutput"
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
        "403":
          description: Forbidden (forbidden)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "409":
          description: "The note has changed (stale); Conflict (conflict)"
          content:
            application/problem+json:
              schema:
                anyOf:
                  - $ref: "#/components/schemas/StaleErrorBody"
                  - $ref: "#/components/schemas/Problem"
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
        "429":
          description: Try again later (busy)
          headers:
            retry-after:
              required: true
              schema:
                type: integer
                minimum: 0
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      operationId: get-note
      summary: notes.show
      tags:
        - notes
      security:
        - token: []
        - sso: []
        - {}
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: integer
            minimum: 1
          example: 1
        - name: if-modified-since
          in: header
          schema:
            type: string
            format: http-date
            pattern: '^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), (((0[1-9]|1\d|2[0-8]) Feb|(0[1-9]|[12]\d|30) (Apr|Jun|Sep|Nov)|(0[1-9]|[12]\d|3[01]) (Jan|Mar|May|Jul|Aug|Oct|Dec)) \d{4}|29 Feb (\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d GMT$'
      responses:
        "200":
          description: OK
          headers:
            last-modified:
              required: true
              schema:
                type: string
                format: http-date
                pattern: '^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), (((0[1-9]|1\d|2[0-8]) Feb|(0[1-9]|[12]\d|30) (Apr|Jun|Sep|Nov)|(0[1-9]|[12]\d|3[01]) (Jan|Mar|May|Jul|Aug|Oct|Dec)) \d{4}|29 Feb (\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d GMT$'
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GetNoteOutput"
        "304":
          description: Not Modified
        "3XX":
          description: Redirection
          headers:
            location:
              required: true
              schema:
                type: string
        "410":
          description: Gone
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GetNoteGoneOutput"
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
        "404":
          description: Not Found (not_found)
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /notes:
    get:
      operationId: notesList
      summary: notes.list
      tags:
        - notes
      parameters:
        - name: ids
          in: query
          style: pipeDelimited
          explode: false
          schema:
            type: array
            items:
              type: integer
        - name: words
          in: query
          style: spaceDelimited
          explode: false
          schema:
            type: array
            items:
              type: string
        - name: changed
          in: query
          style: deepObject
          explode: true
          schema:
            anyOf:
              - type: string
                format: date
              - type: object
                properties:
                  after:
                    type: string
                    format: date
                required:
                  - after
                additionalProperties: false
          example: "2024-05-17"
        - name: seen
          in: cookie
          style: form
          explode: false
          schema:
            type: array
            items:
              type: integer
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NotesListOutput"
            text/csv:
              schema:
                type: string
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: notesImport
      summary: notes.import
      tags:
        - notes
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NotesV2NoteInput"
            example:
              title: text
              secret: text
              comments:
                - text: text
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/NotesV2NoteInput"
            encoding:
              comments:
                contentType: application/json
                style: form
                explode: true
            example:
              title: text
              secret: text
              comments:
                - text: text
          application/xml:
            schema:
              type: string
              format: binary
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/notes.v2-Note"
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
  "/notes/{ids}:archive":
    post:
      operationId: notesArchive
      summary: notes.archive
      tags:
        - notes
      parameters:
        - name: ids
          in: path
          required: true
          schema:
            type: array
            items:
              type: integer
            minItems: 1
          example:
            - 1
      responses:
        "204":
          description: No Content
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /session:
    post:
      operationId: logIn
      summary: log_in
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LogInBody"
            example:
              name: text
              password: text
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                name:
                  type: string
                pass:
                  type: string
              required:
                - name
                - pass
              additionalProperties: false
            example:
              name: text
              pass: text
      responses:
        "204":
          description: No Content
          headers:
            set-cookie:
              required: true
              schema:
                type: array
                items:
                  type: string
                examples:
                  - - "session=1; Path=/; HttpOnly"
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
  /reports/{name}.pdf:
    get:
      operationId: transfersDownload
      summary: transfers.download
      tags:
        - transfers
      parameters:
        - name: name
          in: path
          required: true
          schema:
            type: string
          example: text
        - name: Range
          in: header
          description: "The bytes to send, such as bytes=0-1023."
          schema:
            type: string
            description: "The bytes to send, such as bytes=0-1023."
        - name: If-None-Match
          in: header
          description: The ETag of a copy that the client has.
          schema:
            type: string
            description: The ETag of a copy that the client has.
        - name: If-Modified-Since
          in: header
          description: The Last-Modified of a copy that the client has.
          schema:
            type: string
            description: The Last-Modified of a copy that the client has.
        - name: If-Match
          in: header
          description: The ETag that the file must have.
          schema:
            type: string
            description: The ETag that the file must have.
      responses:
        "200":
          description: OK
          headers:
            ETag:
              schema:
                type: string
            Last-Modified:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
        "206":
          description: Partial Content
          headers:
            Content-Range:
              schema:
                type: string
            ETag:
              schema:
                type: string
            Last-Modified:
              schema:
                type: string
          content:
            application/pdf:
              schema:
                type: string
                format: binary
        "304":
          description: Not Modified
        "412":
          description: Precondition Failed
        "416":
          description: Requested Range Not Satisfiable
          content:
            text/plain:
              schema:
                type: string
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
  /changes:
    get:
      operationId: transfersWatch
      summary: transfers.watch
      tags:
        - transfers
      responses:
        "200":
          description: A stream of these items
          content:
            text/event-stream:
              schema:
                $ref: "#/components/schemas/Change"
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /dump:
    get:
      operationId: transfersDump
      summary: transfers.dump
      tags:
        - transfers
      responses:
        "200":
          description: A stream of these items
          content:
            application/x-ndjson:
              schema:
                $ref: "#/components/schemas/TransfersDumpItem"
        "400":
          description: The request breaks its contract
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /values:
    post:
      operationId: valuesSend
      summary: values.send
      tags:
        - values
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ValuesSendBody"
            example:
              one_of: 2
              maybe_one_of: ced
              open:
                name: text
                "on": true
              anything_else:
                name: text
              some_keys:
                c: 1
              few_keys:
                key: true
              by_number: {}
              zero: 1
              quoted_number: "0.01"
              quoted_flag: "true"
              either_decimal: "0.01"
              either_integer: 1
              unsigned: 1
              quoted_unsigned: "1"
              expires: "Fri, 17 May 2024 09:30:00 GMT"
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/ValuesSendBody"
            encoding:
              open:
                style: deepObject
                explode: true
              anything_else:
                contentType: application/json
              some_keys:
                style: deepObject
                explode: true
              few_keys:
                style: deepObject
                explode: true
              by_number:
                style: deepObject
                explode: true
            example:
              one_of: 2
              maybe_one_of: ced
              open:
                name: text
                "on": true
              anything_else:
                name: text
              some_keys:
                c: 1
              few_keys:
                key: true
              by_number: {}
              zero: 1
              quoted_number: "0.01"
              quoted_flag: "true"
              either_decimal: "0.01"
              either_integer: 1
              unsigned: 1
              quoted_unsigned: "1"
              expires: "Fri, 17 May 2024 09:30:00 GMT"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ValuesSendOutput"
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
components:
  schemas:
    Change:
      type: object
      properties:
        note_id:
          type: integer
        kind:
          type: string
          enum:
            - saved
            - removed
      required:
        - note_id
        - kind
      additionalProperties: false
    Comment:
      type: object
      properties:
        text:
          type: string
      required:
        - text
      additionalProperties: false
    GetNoteGoneOutput:
      type: object
      properties:
        removed_on:
          type: string
          format: date
      required:
        - removed_on
      additionalProperties: false
    GetNoteOutput:
      type: object
      properties:
        note:
          $ref: "#/components/schemas/notes.v2-Note"
      required:
        - note
      additionalProperties: false
    LogInBody:
      type: object
      properties:
        name:
          type: string
        password:
          type: string
      required:
        - name
        - password
      additionalProperties: false
    NotesListOutput:
      type: object
      properties:
        notes:
          type: array
          items:
            $ref: "#/components/schemas/notes.v2-Note"
      required:
        - notes
      additionalProperties: false
    NotesPutBody:
      type: object
      properties:
        title:
          type: string
          minLength: 1
        secret:
          type: string
          writeOnly: true
        comments:
          type: array
          items:
            $ref: "#/components/schemas/Comment"
        id:
          readOnly: true
        changed_at:
          readOnly: true
      required:
        - title
      additionalProperties: false
    NotesPutCreatedOutput:
      type: object
      properties:
        note:
          $ref: "#/components/schemas/notes.v2-Note"
      required:
        - note
      additionalProperties: false
    NotesPutReplacedOutput:
      type: object
      properties:
        note:
          $ref: "#/components/schemas/notes.v2-Note"
      required:
        - note
      additionalProperties: false
    NotesV2NoteInput:
      type: object
      properties:
        id:
          readOnly: true
        title:
          type: string
          minLength: 1
        secret:
          type: string
          writeOnly: true
        comments:
          type: array
          items:
            $ref: "#/components/schemas/Comment"
        changed_at:
          readOnly: true
      required:
        - title
      additionalProperties: false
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
    StaleErrorBody:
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
        current_version:
          type: integer
      required:
        - title
        - status
        - layer
        - issues
        - current_version
      additionalProperties: false
    TransfersDumpItem:
      type: object
      properties:
        title:
          type: string
      required:
        - title
      additionalProperties: false
    Values:
      type: object
      properties:
        one_of:
          oneOf:
            - type: integer
              multipleOf: 2
            - type: integer
              multipleOf: 3
            - type: string
        maybe_one_of:
          anyOf:
            - oneOf:
                - type: string
                  maxLength: 3
                - type: string
                  pattern: "^a"
            - type: "null"
        open:
          type: object
          properties:
            name:
              type: string
            "on":
              type: boolean
          required:
            - name
          additionalProperties:
            type: integer
        anything_else:
          type: object
          properties:
            name:
              type: string
          required:
            - name
          additionalProperties: true
        some_keys:
          type: object
          properties:
            a:
              type: integer
            b:
              type: integer
            c:
              type: integer
          additionalProperties: false
          minProperties: 1
          maxProperties: 2
        few_keys:
          type: object
          additionalProperties:
            type: boolean
          maxProperties: 2
        by_number:
          type: object
          additionalProperties:
            type: string
          propertyNames:
            pattern: '^\d+$'
        zero:
          type: integer
          maximum: 9
        quoted_number:
          type: string
          format: double
          pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
        quoted_flag:
          type: string
          enum:
            - "true"
            - "false"
        either_decimal:
          type: string
          pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
        either_integer:
          type: integer
          maximum: 99
        unsigned:
          type: integer
          minimum: 0
          maximum: 18446744073709551615
        quoted_unsigned:
          type: string
          pattern: "^(0|-?[1-9][0-9]*)$"
        expires:
          type: string
          format: http-date
          pattern: '^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), (((0[1-9]|1\d|2[0-8]) Feb|(0[1-9]|[12]\d|30) (Apr|Jun|Sep|Nov)|(0[1-9]|[12]\d|3[01]) (Jan|Mar|May|Jul|Aug|Oct|Dec)) \d{4}|29 Feb (\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d GMT$'
      required:
        - zero
        - quoted_number
        - quoted_flag
        - either_decimal
        - either_integer
        - unsigned
        - quoted_unsigned
      additionalProperties: false
    ValuesSendBody:
      type: object
      properties:
        one_of:
          oneOf:
            - type: integer
              multipleOf: 2
            - type: integer
              multipleOf: 3
            - type: string
        maybe_one_of:
          anyOf:
            - oneOf:
                - type: string
                  maxLength: 3
                - type: string
                  pattern: "^a"
            - type: "null"
        open:
          type: object
          properties:
            name:
              type: string
            "on":
              type: boolean
          required:
            - name
          additionalProperties:
            type: integer
        anything_else:
          type: object
          properties:
            name:
              type: string
          required:
            - name
          additionalProperties: true
        some_keys:
          type: object
          properties:
            a:
              type: integer
            b:
              type: integer
            c:
              type: integer
          additionalProperties: false
          minProperties: 1
          maxProperties: 2
        few_keys:
          type: object
          additionalProperties:
            type: boolean
          maxProperties: 2
        by_number:
          type: object
          additionalProperties:
            type: string
          propertyNames:
            pattern: '^\d+$'
        zero:
          type:
            - integer
            - "null"
          maximum: 9
        quoted_number:
          type: string
          format: double
          pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
        quoted_flag:
          type: string
          enum:
            - "true"
            - "false"
        either_decimal:
          anyOf:
            - type: string
              pattern: '^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$'
            - type: number
              minimum: 0
        either_integer:
          anyOf:
            - type: integer
              maximum: 99
            - type: string
              pattern: "^(0|-?[1-9][0-9]*)$"
        unsigned:
          type: integer
          minimum: 0
          maximum: 18446744073709551615
        quoted_unsigned:
          type: string
          pattern: "^(0|-?[1-9][0-9]*)$"
        expires:
          type: string
          format: http-date
          pattern: '^(Mon|Tue|Wed|Thu|Fri|Sat|Sun), (((0[1-9]|1\d|2[0-8]) Feb|(0[1-9]|[12]\d|30) (Apr|Jun|Sep|Nov)|(0[1-9]|[12]\d|3[01]) (Jan|Mar|May|Jul|Aug|Oct|Dec)) \d{4}|29 Feb (\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d GMT$'
      required:
        - quoted_number
        - quoted_flag
        - either_decimal
        - either_integer
        - unsigned
        - quoted_unsigned
      additionalProperties: false
    ValuesSendOutput:
      type: object
      properties:
        values:
          $ref: "#/components/schemas/Values"
      required:
        - values
      additionalProperties: false
    notes.v2-Note:
      type: object
      properties:
        id:
          type: integer
          minimum: 1
          readOnly: true
        title:
          type: string
          minLength: 1
        comments:
          type: array
          items:
            $ref: "#/components/schemas/Comment"
        changed_at:
          type: string
          format: date-time
          x-fraction-digits: 3
          readOnly: true
      required:
        - id
        - title
        - changed_at
      additionalProperties: false
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: "Ends */ early? It's \"quoted\", has a \\, `ticks`, ${braces}, <b>tags</b> and @signs.\nA second line:\La third # yes"
    tenant:
      type: apiKey
      in: header
      name: X-Tenant
    sso:
      type: openIdConnect
      openIdConnectUrl: "https://id.example.com/.well-known/openid-configuration"
    oauth:
      type: oauth2
      flows:
        authorizationCode:
          authorizationUrl: "https://id.example.com/authorize"
          tokenUrl: "https://id.example.com/token"
          refreshUrl: "https://id.example.com/refresh"
          scopes:
            "notes:read": Read notes
            "notes:write": Change notes
        clientCredentials:
          tokenUrl: "https://id.example.com/token"
          scopes: {}
