openapi: "3.1.0"
info:
  title: Foreign
  version: "1"
servers:
  - url: /
security: []
tags:
  - name: jobs
paths:
  /jobs:
    post:
      operationId: StartJob
      summary: start_job
      tags:
        - jobs
      security:
        - token: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StartJobBody"
            example:
              command: text
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/StartJobBody"
            example:
              command: text
          multipart/form-data:
            schema:
              $ref: "#/components/schemas/StartJobBody"
            example:
              command: text
      responses:
        "2XX":
          description: Success
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/StartJobStartedOutput"
        "404":
          description: There is no such command.
        "4XX":
          description: Client error
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Fault"
        default:
          description: Any other status
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Fault"
  /health:
    get:
      operationId: health
      summary: health
      responses:
        "204":
          description: No Content
components:
  schemas:
    Fault:
      type: object
      properties:
        message:
          type: string
      required:
        - message
    StartJobBody:
      type: object
      properties:
        command:
          type: string
      required:
        - command
    StartJobStartedOutput:
      type: object
      properties:
        id:
          type: string
          format: uuid
      required:
        - id
  securitySchemes:
    token:
      type: http
      scheme: bearer
