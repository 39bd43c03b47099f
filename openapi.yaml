openapi: 3.1.0
info:
  title: longevityd
  version: 1.0.0
  description: Fits mortality models, simulates them, and values pensions with their longevity risk. Stored
    things never change. Wherever a request takes an id it also takes a name, or the thing itself. A request
    with an unknown field is refused, while later versions may add fields to replies. Long lists in the
    examples of replies are cut short.
servers: [{url: /, description: The daemon that serves this document.}]
security: [{bearer: []}, {}]
tags:
  - {name: jobs, description: Jobs of all kinds.}
  - name: service
    description: The models on offer, health, metrics and this document.
paths: {}
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A key from `longevityd keys`. Needed once any key exists.
  parameters: {}
  headers:
    Location:
      description: Where the thing can be read.
      schema: {type: string}
  responses:
    Problem:
      description: The request was refused or could not be served, and nothing was stored.
      content:
        application/problem+json: {schema: {$ref: '#/components/schemas/Problem'}}
    NotModified: {description: The `ETag` in `If-None-Match` still holds.}
    Deleted:
      description: Gone. While another thing rests on it, the reply is a 409 that names that thing.
  schemas:
    Range:
      type: array
      description: First and last, both included.
      items: {type: integer}
      minItems: 2
      maxItems: 2
    Sex: {type: string, enum: [male, female, total]}
    Name:
      type: string
      description: A unique name that serves wherever the id does.
      minLength: 1
      maxLength: 200
    Rows:
      type: array
      description: A row per age and a value per year, null where there is none.
      items: {type: array, items: {type: [number, 'null']}}
    Warning:
      type: object
      required: [code, message]
      properties:
        code: {type: string, description: Stable.}
        message: {type: string}
    Fault:
      type: object
      required: [message]
      properties:
        message: {type: string, description: The cause.}
        pointer: {type: string, description: A JSON pointer into the request.}
        parameter:
          type: string
          description: The query parameter or header at fault.
        part: {type: string, description: The part of a multipart upload.}
        line: {type: integer, description: From 1.}
        column:
          type: integer
          description: 'From 1: a cell in a sheet, a character in JSON or XML.'
    Problem:
      type: object
      description: An RFC 9457 problem document.
      required: [type, title, status, code, detail, errors]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code: {type: string, description: Stable.}
        detail: {type: string}
        errors:
          type: array
          description: Up to 100 faults.
          items: {$ref: '#/components/schemas/Fault'}
    JobStatus:
      type: string
      enum: [queued, running, succeeded, failed, cancelled]
    Engine:
      type: [object, 'null']
      description: The version and the kernels that ran the job.
    Timing: {type: [object, 'null']}
    Job:
      type: object
      description: A job of any kind. Lists leave out the request and the result.
      required: [id, kind, status, progress]
      properties:
        id: {type: string}
        kind: {type: string}
        name: {type: [string, 'null']}
        created_at: {type: string, format: date-time}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        status: {$ref: '#/components/schemas/JobStatus'}
        progress: {type: number, minimum: 0, maximum: 1}
        error:
          description: Why it failed.
          anyOf: [{$ref: '#/components/schemas/Problem'}, {type: 'null'}]
        engine: {$ref: '#/components/schemas/Engine'}
        timing: {$ref: '#/components/schemas/Timing'}
        request:
          type: object
          description: The request, with every default filled in.
        result: {type: [object, 'null']}
