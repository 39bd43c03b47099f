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
  - name: datasets
    description: Long rows, a column per sex or matrices as CSV or xlsx; the Human Mortality Database's
      files as the parts `deaths` and `exposures`; individual records; JSON; or a pool of other datasets.
      Any body may be gzipped.
  - name: portfolios
    description: A row per member as CSV or xlsx, or JSON. The reply has counts and totals only.
  - name: curves
    description: Yearly compounded spot rates for the terms 1, 2, ... years, as JSON, CSV or xlsx. EIOPA's
      files load as they are.
  - name: valuations
    description: The liability with its breakdowns and cash flows and, with scenarios, its longevity risk.
      As CSV, a row for the total and one for each part.
  - name: sensitivities
    description: The change in liability for a 1% fall of mortality by age and year, the cost of a year
      of life expectancy, and the reverse stress on the funding ratio.
  - name: experience-analyses
    description: The deaths of a dataset against those that a basis expects, by sex, age band and year,
      with intervals.
  - {name: jobs, description: Jobs of all kinds.}
  - name: service
    description: The models on offer, health, metrics and this document.
paths:
  /v1/datasets:
    post:
      tags: [datasets]
      operationId: createDataset
      summary: Upload deaths and exposures
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/format'}
        - name: exposure_type
          in: query
          description: Default central.
          schema: {type: string, enum: [central, initial]}
        - name: sex
          in: query
          description: Of a file that names none.
          schema: {type: string, enum: [male, female, total]}
        - name: open_last_age
          in: query
          description: The last age stands for all above it, although it has no `+`.
          schema: {type: boolean}
        - name: weighting
          in: query
          description: 'Records: default lives.'
          schema: {type: string, enum: [lives, amounts]}
        - name: study_start
          in: query
          description: 'Records: the first day observed.'
          schema: {type: string, format: date}
        - name: study_end
          in: query
          description: 'Records: the last day observed.'
          schema: {type: string, format: date}
        - name: encoding
          in: query
          description: Of text without a byte-order mark, such as `iso-8859-2`. Default UTF-8, else windows-1252.
          schema: {type: string}
        - name: sheet
          in: query
          description: A workbook's sheet, by name or from 1. Needed where several would serve.
          schema: {type: string}
        - name: separator
          in: query
          description: '`comma`, `semicolon`, `tab`, `bar`, `space` or the character. Found by default.'
          schema: {type: string}
        - name: decimal
          in: query
          description: Settles numbers such as `1,234`.
          schema: {type: string, enum: [point, comma]}
        - name: date_order
          in: query
          description: Settles dates such as `01/02/1950`.
          schema: {type: string, enum: [dmy, mdy]}
        - name: unit
          in: query
          description: Of rates without a sign. Default as the heading says, else share.
          schema: {type: string, enum: [share, percent, per_thousand]}
        - name: columns
          in: query
          description: Maps headings, as `pension:Betrag,sex:G`.
          schema: {type: string}
        - name: values
          in: query
          description: Maps codes, as `1:male,2:female`.
          schema: {type: string}
        - name: ignore
          in: query
          description: Headings to leave out, with commas between.
          schema: {type: string}
        - name: skip_bad_rows
          in: query
          description: Stores the valid rows, and lists the others in `read_as`. Default false.
          schema: {type: boolean}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/DatasetRequest'}}
          text/csv: {}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          multipart/form-data: {}
      responses:
        '201':
          description: Stored.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Dataset'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [datasets]
      operationId: listDatasets
      summary: List datasets
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/DatasetPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [datasets]
      operationId: getDataset
      summary: Read a dataset
      parameters: [{$ref: '#/components/parameters/format'}]
      responses:
        '200':
          description: The dataset.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Dataset'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [datasets]
      operationId: deleteDataset
      summary: Delete a dataset
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{id}/deaths:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [datasets]
      operationId: getDatasetDeaths
      summary: Deaths by age and year
      parameters:
        - {$ref: '#/components/parameters/sex'}
        - {$ref: '#/components/parameters/ages'}
        - {$ref: '#/components/parameters/years'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: Deaths by age and year.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Surface'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{id}/exposure:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [datasets]
      operationId: getDatasetExposure
      summary: Exposure by age and year
      parameters:
        - {$ref: '#/components/parameters/sex'}
        - {$ref: '#/components/parameters/ages'}
        - {$ref: '#/components/parameters/years'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: Exposure by age and year.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Surface'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/datasets/{id}/rates:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [datasets]
      operationId: getDatasetRates
      summary: Observed rates
      parameters:
        - {$ref: '#/components/parameters/sex'}
        - {$ref: '#/components/parameters/ages'}
        - {$ref: '#/components/parameters/years'}
        - {$ref: '#/components/parameters/measure'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: Observed rates.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Surface'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/portfolios:
    post:
      tags: [portfolios]
      operationId: createPortfolio
      summary: Upload a fund's members
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/format'}
        - name: encoding
          in: query
          description: Of text without a byte-order mark, such as `iso-8859-2`. Default UTF-8, else windows-1252.
          schema: {type: string}
        - name: sheet
          in: query
          description: A workbook's sheet, by name or from 1. Needed where several would serve.
          schema: {type: string}
        - name: separator
          in: query
          description: '`comma`, `semicolon`, `tab`, `bar`, `space` or the character. Found by default.'
          schema: {type: string}
        - name: decimal
          in: query
          description: Settles numbers such as `1,234`.
          schema: {type: string, enum: [point, comma]}
        - name: date_order
          in: query
          description: Settles dates such as `01/02/1950`.
          schema: {type: string, enum: [dmy, mdy]}
        - name: unit
          in: query
          description: Of rates without a sign. Default as the heading says, else share.
          schema: {type: string, enum: [share, percent, per_thousand]}
        - name: columns
          in: query
          description: Maps headings, as `pension:Betrag,sex:G`.
          schema: {type: string}
        - name: values
          in: query
          description: Maps codes, as `1:male,2:female`.
          schema: {type: string}
        - name: ignore
          in: query
          description: Headings to leave out, with commas between.
          schema: {type: string}
        - name: skip_bad_rows
          in: query
          description: Stores the valid rows, and lists the others in `read_as`. Default false.
          schema: {type: boolean}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/PortfolioRequest'}}
          text/csv: {}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          multipart/form-data: {}
      responses:
        '201':
          description: Stored.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Portfolio'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [portfolios]
      operationId: listPortfolios
      summary: List portfolios
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/PortfolioPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/portfolios/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [portfolios]
      operationId: getPortfolio
      summary: Read a portfolio
      parameters: [{$ref: '#/components/parameters/format'}]
      responses:
        '200':
          description: The portfolio.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Portfolio'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [portfolios]
      operationId: deletePortfolio
      summary: Delete a portfolio
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/portfolios/{id}/members:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [portfolios]
      operationId: getPortfolioMembers
      summary: A page of the members, as they were read
      parameters:
        - name: offset
          in: query
          description: Members to pass over. Default 0.
          schema: {type: integer, minimum: 0}
        - name: limit
          in: query
          description: Default 100.
          schema: {type: integer, minimum: 1, maximum: 100000}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: A page of the members, as they were read.
          content:
            application/json: {schema: {$ref: '#/components/schemas/MemberPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/curves:
    post:
      tags: [curves]
      operationId: createCurve
      summary: Upload a discount curve
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/format'}
        - name: column
          in: query
          description: The heading of the rates. Needed where several would serve.
          schema: {type: string}
        - name: encoding
          in: query
          description: Of text without a byte-order mark, such as `iso-8859-2`. Default UTF-8, else windows-1252.
          schema: {type: string}
        - name: sheet
          in: query
          description: A workbook's sheet, by name or from 1. Needed where several would serve.
          schema: {type: string}
        - name: separator
          in: query
          description: '`comma`, `semicolon`, `tab`, `bar`, `space` or the character. Found by default.'
          schema: {type: string}
        - name: decimal
          in: query
          description: Settles numbers such as `1,234`.
          schema: {type: string, enum: [point, comma]}
        - name: unit
          in: query
          description: Of rates without a sign. Default as the heading says, else share.
          schema: {type: string, enum: [share, percent, per_thousand]}
        - name: columns
          in: query
          description: Maps headings, as `pension:Betrag,sex:G`.
          schema: {type: string}
        - name: ignore
          in: query
          description: Headings to leave out, with commas between.
          schema: {type: string}
        - name: skip_bad_rows
          in: query
          description: Stores the valid rows, and lists the others in `read_as`. Default false.
          schema: {type: boolean}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/CurveRequest'}}
          text/csv: {}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          multipart/form-data: {}
      responses:
        '201':
          description: Stored.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Curve'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [curves]
      operationId: listCurves
      summary: List curves
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/CurvePage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/curves/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [curves]
      operationId: getCurve
      summary: Read a curve
      parameters: [{$ref: '#/components/parameters/format'}]
      responses:
        '200':
          description: The curve.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Curve'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [curves]
      operationId: deleteCurve
      summary: Delete a curve
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/curves/{id}/discount-factors:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [curves]
      operationId: getCurveDiscountFactors
      summary: Discount factors and forward rates
      parameters:
        - name: terms
          in: query
          description: A range such as `1-120`, which may go past the last term. By default the curve's.
          schema: {type: string}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: Discount factors and forward rates.
          content:
            application/json: {schema: {$ref: '#/components/schemas/DiscountFactors'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/valuations:
    post:
      tags: [valuations]
      operationId: createValuation
      summary: Value a portfolio
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/ValuationRequest'}}
      responses:
        '201':
          description: 'The job has ended: see its `status`.'
          content:
            application/json: {schema: {$ref: '#/components/schemas/ValuationJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        '202':
          description: The job is stored, and will run.
          content:
            application/json: {schema: {$ref: '#/components/schemas/ValuationJob'}}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [valuations]
      operationId: listValuations
      summary: List valuations
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/JobPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/valuations/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [valuations]
      operationId: getValuation
      summary: Read a valuation
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The valuation.
          content:
            application/json: {schema: {$ref: '#/components/schemas/ValuationJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [valuations]
      operationId: deleteValuation
      summary: Delete a valuation
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/valuations/{id}/cash-flows:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [valuations]
      operationId: getValuationCashFlows
      summary: Expected payments by year
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: Expected payments by year.
          content:
            application/json: {schema: {$ref: '#/components/schemas/CashFlowList'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/valuations/{id}/histogram:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [valuations]
      operationId: getValuationHistogram
      summary: The liability's histogram, where there are scenarios
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The liability's histogram, where there are scenarios.
          content:
            application/json: {schema: {$ref: '#/components/schemas/HistogramList'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/sensitivities:
    post:
      tags: [sensitivities]
      operationId: createSensitivity
      summary: Find where a liability depends on mortality
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/SensitivityRequest'}}
      responses:
        '201':
          description: 'The job has ended: see its `status`.'
          content:
            application/json: {schema: {$ref: '#/components/schemas/SensitivityJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        '202':
          description: The job is stored, and will run.
          content:
            application/json: {schema: {$ref: '#/components/schemas/SensitivityJob'}}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [sensitivities]
      operationId: listSensitivities
      summary: List sensitivities
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/JobPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/sensitivities/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [sensitivities]
      operationId: getSensitivity
      summary: Read a sensitivity
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The sensitivity.
          content:
            application/json: {schema: {$ref: '#/components/schemas/SensitivityJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [sensitivities]
      operationId: deleteSensitivity
      summary: Delete a sensitivity
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/sensitivities/{id}/map:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [sensitivities]
      operationId: getSensitivityMap
      summary: The change in liability for a 1% fall of m in each cell alone
      parameters:
        - {$ref: '#/components/parameters/sex'}
        - {$ref: '#/components/parameters/ages'}
        - {$ref: '#/components/parameters/years'}
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The change in liability for a 1% fall of m in each cell alone.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Surface'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/sensitivities/{id}/risk-map:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [sensitivities]
      operationId: getSensitivityRiskMap
      summary: The map times each cell's simulated standard deviation in percent, where there are scenarios
      parameters:
        - {$ref: '#/components/parameters/sex'}
        - {$ref: '#/components/parameters/ages'}
        - {$ref: '#/components/parameters/years'}
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The map times each cell's simulated standard deviation in percent, where there
            are scenarios.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Surface'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/experience-analyses:
    post:
      tags: [experience-analyses]
      operationId: createExperienceAnalysis
      summary: Set actual against expected deaths
      parameters:
        - {$ref: '#/components/parameters/name'}
        - {$ref: '#/components/parameters/idempotency_key'}
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/ExperienceAnalysisRequest'}}
      responses:
        '201':
          description: 'The job has ended: see its `status`.'
          content:
            application/json: {schema: {$ref: '#/components/schemas/ExperienceAnalysisJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        '202':
          description: The job is stored, and will run.
          content:
            application/json: {schema: {$ref: '#/components/schemas/ExperienceAnalysisJob'}}
          headers: {Location: {$ref: '#/components/headers/Location'}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    get:
      tags: [experience-analyses]
      operationId: listExperienceAnalyses
      summary: List experience analyses
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/JobPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/experience-analyses/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      tags: [experience-analyses]
      operationId: getExperienceAnalysis
      summary: Read an experience analysis
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The experience analysis.
          content:
            application/json: {schema: {$ref: '#/components/schemas/ExperienceAnalysisJob'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [experience-analyses]
      operationId: deleteExperienceAnalysis
      summary: Delete an experience analysis
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
  /v1/jobs:
    get:
      operationId: listJobs
      summary: List jobs of all kinds
      description: Newest first, without their results.
      parameters:
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/after'}
        - {$ref: '#/components/parameters/status'}
        - name: kind
          in: query
          description: Only jobs of this kind, such as `fit`.
          schema: {type: string}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: One page.
          content:
            application/json: {schema: {$ref: '#/components/schemas/JobPage'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [jobs]
  /v1/jobs/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: getJob
      summary: Read a job of any kind
      parameters:
        - {$ref: '#/components/parameters/prefer'}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The job. As CSV or xlsx, the table of its result.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Job'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [jobs]
    delete:
      operationId: deleteJob
      summary: Delete a job of any kind
      description: An unfinished job is stopped.
      responses:
        '204': {$ref: '#/components/responses/Deleted'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [jobs]
  /v1/jobs/{id}/cancel:
    parameters: [{$ref: '#/components/parameters/id'}]
    post:
      operationId: cancelJob
      summary: Cancel a job
      description: Its inline jobs are cancelled too, unless another job waits for them. A job that has
        succeeded or failed gives 409.
      responses:
        '200':
          description: The cancelled job.
          content: {application/json: {schema: {$ref: '#/components/schemas/Job'}}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [jobs]
  /v1/jobs/{id}/events:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      operationId: watchJob
      summary: Follow a job's progress
      description: Server-sent events. `progress` comes at once and at each change, and `end` comes last.
        The data of each is the job without its result.
      responses:
        '200':
          description: The stream.
          content: {text/event-stream: {schema: {type: string}}}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [jobs]
  /v1/models:
    get:
      operationId: listModels
      summary: List the models with their formulas and options
      parameters: [{$ref: '#/components/parameters/format'}]
      responses:
        '200':
          description: Every model.
          content:
            application/json: {schema: {$ref: '#/components/schemas/ModelList'}}
            text/csv: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [service]
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the daemon answers
      security: []
      responses:
        '200':
          description: It does.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Health'}}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [service]
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the daemon can read its database and is not stopping
      security: []
      responses:
        '200':
          description: It is ready.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Health'}}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [service]
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics for Prometheus
      description: They cover all funds, so once keys exist this needs one with the role `metrics`.
      responses:
        '200':
          description: The text format.
          content: {text/plain: {schema: {type: string}}}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [service]
  /openapi.yaml:
    get:
      operationId: getOpenApi
      summary: This document
      security: []
      responses:
        '200': {description: OpenAPI 3.1., content: {application/yaml: {}}}
        '304': {$ref: '#/components/responses/NotModified'}
        4XX: {$ref: '#/components/responses/Problem'}
        5XX: {$ref: '#/components/responses/Problem'}
      tags: [service]
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A key from `longevityd keys`. Needed once any key exists.
  parameters:
    id:
      name: id
      in: path
      required: true
      description: An id, or a name.
      schema: {type: string}
    name:
      name: name
      in: query
      description: A unique name that serves wherever the id does.
      schema: {$ref: '#/components/schemas/Name'}
    limit:
      name: limit
      in: query
      description: The most items on a page.
      schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
    after:
      name: after
      in: query
      description: The `next` of the page before.
      schema: {type: string}
    format:
      name: format
      in: query
      description: Overrides `Accept`.
      schema: {type: string, enum: [json, csv, xlsx]}
    sex:
      name: sex
      in: query
      description: Required where there is more than one.
      schema: {$ref: '#/components/schemas/Sex'}
    ages:
      name: ages
      in: query
      description: A range such as `55-89`, or one age. All by default.
      schema: {type: string}
    years:
      name: years
      in: query
      description: A range such as `1990-2020`, or one year. All by default.
      schema: {type: string}
    measure:
      name: measure
      in: query
      description: The force of mortality, or the probability of dying within the year.
      schema: {type: string, enum: [m, q], default: m}
    prefer:
      name: Prefer
      in: header
      description: '`wait=SECONDS` holds the reply until the job ends or the time is up.'
      schema: {type: string}
      example: wait=30
    idempotency_key:
      name: Idempotency-Key
      in: header
      description: A retry with the same key and body gets what the first try made.
      schema: {type: string}
    status:
      name: status
      in: query
      description: Only jobs with this status.
      schema: {$ref: '#/components/schemas/JobStatus'}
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
    Sexes:
      type: array
      description: By default male and female, as far as the source has them.
      items: {$ref: '#/components/schemas/Sex'}
      minItems: 1
    Name:
      type: string
      description: A unique name that serves wherever the id does.
      minLength: 1
      maxLength: 200
    Seed:
      type: integer
      description: The same request with the same seed gives the same bits.
      minimum: 0
      maximum: 9007199254740991
      default: 1
    Rows:
      type: array
      description: A row per age and a value per year, null where there is none.
      items: {type: array, items: {type: [number, 'null']}}
    Surface:
      type: object
      required: [ages, years, values]
      properties:
        sex: {$ref: '#/components/schemas/Sex'}
        measure: {type: string, enum: [m, q]}
        ages: {$ref: '#/components/schemas/Range'}
        years: {$ref: '#/components/schemas/Range'}
        values: {$ref: '#/components/schemas/Rows'}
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
      description: What ran the job; null until it begins.
      required: [version, kernels, blas]
      properties:
        version: {type: string, description: Of longevityd.}
        kernels:
          type: string
          enum: [portable, avx2, avx512]
          description: The instruction set.
        blas:
          type: string
          description: The processor that OpenBLAS chose its kernels for.
    Timing:
      type: object
      required: [queued_ms, run_ms]
      properties:
        queued_ms:
          type: [number, 'null']
          description: Milliseconds from the POST to the start; null until then.
        run_ms:
          type: [number, 'null']
          description: Milliseconds from the start to the end, pauses included; null until then.
    ProcessName:
      type: string
      enum: [random_walk, arima, ar1, var1, zero]
    ProcessRequest:
      description: A time-series process, by its name alone or as an object.
      anyOf:
        - {$ref: '#/components/schemas/ProcessName'}
        - type: object
          properties:
            process:
              $ref: '#/components/schemas/ProcessName'
              description: May be left out beside `order`, which implies arima.
            order:
              description: 'arima: [p, d, q] with p, q <= 6 and d <= 2, or auto (the default).'
              anyOf:
                - {type: string, enum: [auto]}
                - type: array
                  items: {type: integer, minimum: 0, maximum: 6}
                  minItems: 3
                  maxItems: 3
            structure:
              type: string
              enum: [diagonal, full]
              description: 'var1: whether a sex''s series drive each other. Default diagonal.'
    ProcessesRequest:
      description: One process for all terms, or a list with one for each.
      anyOf:
        - {$ref: '#/components/schemas/ProcessRequest'}
        - type: array
          items: {$ref: '#/components/schemas/ProcessRequest'}
    Coefficients: {type: array, items: {type: number}}
    CoefficientErrors:
      description: Standard errors; null where the likelihood gives none.
      type: array
      items: {type: [number, 'null']}
    Process:
      description: The estimated process of one factor.
      type: object
      required: [process, drift, sigma, ar, ma, explosive]
      properties:
        process: {$ref: '#/components/schemas/ProcessName'}
        order:
          type: array
          items: {type: integer}
          description: 'arima: [p, d, q].'
        drift:
          type: number
          description: Per year; 0 unless the process is a random walk or has d = 1.
        drift_standard_error: {type: number}
        mean: {type: number, description: arima with d = 0.}
        mean_standard_error: {type: number}
        sigma:
          type: number
          description: The innovations' standard deviation.
        ar:
          $ref: '#/components/schemas/Coefficients'
          description: By lag. In a full var1, the series' own lag.
        ar_standard_error: {$ref: '#/components/schemas/CoefficientErrors'}
        ma:
          $ref: '#/components/schemas/Coefficients'
          description: By lag, with a plus sign.
        ma_standard_error: {$ref: '#/components/schemas/CoefficientErrors'}
        matrix_row:
          $ref: '#/components/schemas/Coefficients'
          description: 'A full var1: the weights of the last values of its terms.'
        matrix_row_standard_error: {$ref: '#/components/schemas/CoefficientErrors'}
        loglik: {type: number, description: arima.}
        bic: {type: number, description: arima.}
        explosive:
          type: boolean
          description: An ar1 or var1 whose projection does not return to 0.
        correlation:
          description: Of its innovations with those of each term in the same list, by sex.
          type: object
          properties:
            male: {$ref: '#/components/schemas/Coefficients'}
            female: {$ref: '#/components/schemas/Coefficients'}
            total: {$ref: '#/components/schemas/Coefficients'}
        supplied:
          description: The central values for the years, or birth years, without a trusted estimate.
          type: array
          items:
            type: object
            properties: {year: {type: integer}, value: {type: number}}
    ExperienceAnalysisRequest:
      type: object
      required: [dataset, basis]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        dataset: {$ref: '#/components/schemas/DatasetReference'}
        basis: {$ref: '#/components/schemas/Basis'}
        sexes: {$ref: '#/components/schemas/Sexes'}
        ages:
          $ref: '#/components/schemas/Range'
          description: By default the dataset's, below an open last age and the basis's max_age.
        years:
          $ref: '#/components/schemas/Range'
          description: By default the dataset's, from the basis's first year on.
        age_bands: {$ref: '#/components/schemas/Bands', description: Default 5.}
        year_bands: {$ref: '#/components/schemas/Bands', description: Default 1.}
        confidence: {$ref: '#/components/schemas/Confidence'}
    Bands:
      description: A width, whose multiples start the bands, or a rising list of their starts.
      oneOf:
        - {type: integer, minimum: 1}
        - {type: array, items: {type: integer, minimum: 0}}
    Confidence:
      type: number
      minimum: 0.5
      maximum: 0.9999
      description: The coverage of the intervals. Default 0.95.
    ExperienceAnalysisResult:
      type: object
      required: [weighting, combined]
      properties:
        weighting: {$ref: '#/components/schemas/Weighting'}
        combined:
          $ref: '#/components/schemas/ExperienceOfSex'
          description: All the chosen sexes together.
        male: {$ref: '#/components/schemas/ExperienceOfSex'}
        female: {$ref: '#/components/schemas/ExperienceOfSex'}
        total: {$ref: '#/components/schemas/ExperienceOfSex'}
    Weighting:
      type: string
      enum: [lives, amounts]
      description: Whether a record counts once or by its amount. Default lives.
    ExperienceOfSex:
      type: object
      required: [overall, by_age, by_year, by_age_and_year]
      properties:
        overall: {$ref: '#/components/schemas/ExperienceGroup'}
        by_age:
          type: array
          items: {$ref: '#/components/schemas/ExperienceGroup'}
        by_year:
          type: array
          items: {$ref: '#/components/schemas/ExperienceGroup'}
        by_age_and_year:
          type: array
          items: {$ref: '#/components/schemas/ExperienceGroup'}
    ExperienceGroup:
      type: object
      required: [ages, years, exposure, actual, expected, ratio, ratio_interval, p_value]
      properties:
        ages: {$ref: '#/components/schemas/Range'}
        years: {$ref: '#/components/schemas/Range'}
        exposure:
          type: number
          description: Central exposure in years, or in years times amounts.
        actual: {type: number, description: 'Deaths, or their amounts.'}
        expected:
          type: number
          description: The exposure times the basis's central m.
        ratio:
          type: [number, 'null']
          description: Actual over expected; null where nothing is expected.
        ratio_interval:
          type: object
          description: Exact for Poisson deaths; by amounts, of a scaled Poisson count with the same variance.
          properties:
            lower: {type: [number, 'null']}
            upper: {type: [number, 'null']}
        p_value:
          type: [number, 'null']
          description: Two-sided, of a ratio of 1.
    IndividualRecord:
      type: object
      description: One life's time under observation, both end days included.
      required: [sex, birth_date, entry_date]
      properties:
        id:
          type: [string, integer, 'null']
          description: The records of one id in one portfolio must not overlap.
        sex: {type: string, description: male or female.}
        birth_date: {type: string}
        entry_date: {type: string}
        exit_date:
          type: [string, 'null']
          description: Absent while the life is in force.
        status: {type: [string, 'null'], description: deceased or other.}
        died:
          type: [boolean, integer, string, 'null']
          description: In place of status.
        death_date: {type: [string, 'null'], description: In place of status.}
        amount:
          type: [number, 'null']
          minimum: 0
          description: Needed in a study by amounts.
        portfolio:
          type: [string, integer, 'null']
          description: The portfolio whose summary counts this record.
    RecordStudy:
      type: object
      description: How individual records became this dataset.
      required: [weighting, study_start, study_end, n_records, n_outside_window, portfolios]
      properties:
        weighting: {$ref: '#/components/schemas/Weighting'}
        study_start: {type: string, format: date}
        study_end: {type: string, format: date}
        n_records: {type: integer}
        n_outside_window:
          type: integer
          description: Records without a day in the study window.
        amount_unit:
          type: object
          description: By amounts, the amount that models count as one life.
          properties: {male: {type: number}, female: {type: number}}
        portfolios:
          type: array
          items:
            type: object
            required: [name]
            properties:
              name: {type: string}
              male: {$ref: '#/components/schemas/RecordSummary'}
              female: {$ref: '#/components/schemas/RecordSummary'}
    RecordSummary:
      type: object
      description: One portfolio and sex, inside the study window. Ages are exact, in years.
      properties:
        n_records: {type: integer}
        n_in_force:
          type: integer
          description: Records without an exit by the end of the window.
        deaths: {type: integer}
        exposure: {type: number, description: In years.}
        mean_age_in: {type: number}
        mean_age_out: {type: number}
        mean_exposure: {type: number}
        mean_age_at_death: {type: [number, 'null']}
        first_day: {type: string, format: date}
        last_day: {type: string, format: date}
        amount_of_deaths: {type: number, description: Only by amounts.}
        amount_exposure:
          type: number
          description: Years times amounts; only by amounts.
    ExposureType:
      type: string
      enum: [central, initial]
      description: Initial exposure is central exposure plus half the deaths. Default central.
    DatasetRequest:
      type: object
      description: Figures by sex, or else one of `rows`, `records` and `pool`.
      properties:
        name: {$ref: '#/components/schemas/Name'}
        ages: {$ref: '#/components/schemas/Range'}
        years: {$ref: '#/components/schemas/Range'}
        exposure_type: {$ref: '#/components/schemas/ExposureType'}
        open_last_age:
          type: boolean
          description: The last age stands for all above it. Default false.
        male: {$ref: '#/components/schemas/DatasetFigures'}
        female: {$ref: '#/components/schemas/DatasetFigures'}
        total: {$ref: '#/components/schemas/DatasetFigures'}
        rows: {type: array, items: {$ref: '#/components/schemas/DatasetRow'}}
        sex:
          $ref: '#/components/schemas/Sex'
          description: Of rows that name none.
        pool:
          type: array
          description: Adds deaths and exposures over the cells that all parts cover.
          minItems: 1
          maxItems: 100
          items:
            anyOf:
              - {type: string, description: 'An id or a name, with weight 1.'}
              - type: object
                required: [dataset]
                properties:
                  dataset: {$ref: '#/components/schemas/DatasetReference'}
                  weight: {type: number, description: Above 0. Default 1.}
        decimal:
          type: string
          enum: [point, comma]
          description: Settles numbers such as `1,234`.
        date_order:
          type: string
          enum: [dmy, mdy]
          description: Settles dates such as `01/02/1950`.
        values: {type: string, description: 'Maps codes, as `1:male,2:female`.'}
        skip_bad_rows:
          type: boolean
          description: Stores the valid rows, and lists the others in `read_as`. Default false.
        records:
          type: array
          items: {$ref: '#/components/schemas/IndividualRecord'}
          description: Individual records of entry and exit.
        weighting: {$ref: '#/components/schemas/Weighting'}
        study_start:
          type: string
          format: date
          description: The first day observed in records. Default the earliest entry.
        study_end:
          type: string
          format: date
          description: The last day observed in records. Default their latest date.
    DatasetFigures:
      type: object
      required: [deaths, exposure]
      properties:
        ages: {$ref: '#/components/schemas/Range'}
        years: {$ref: '#/components/schemas/Range'}
        deaths:
          anyOf:
            - {$ref: '#/components/schemas/Rows'}
            - {$ref: '#/components/schemas/Surface'}
        exposure:
          anyOf:
            - {$ref: '#/components/schemas/Rows'}
            - {$ref: '#/components/schemas/Surface'}
    DatasetRow:
      type: object
      required: [year, age]
      properties:
        sex: {$ref: '#/components/schemas/Sex'}
        year: {type: integer}
        age:
          type: [integer, string]
          description: '`"110+"` is an open last age.'
        deaths: {type: [number, 'null']}
        exposure: {type: [number, 'null']}
    DatasetTotals:
      type: object
      properties:
        male: {$ref: '#/components/schemas/CellTotals'}
        female: {$ref: '#/components/schemas/CellTotals'}
        total: {$ref: '#/components/schemas/CellTotals'}
    CellTotals:
      type: object
      required: [deaths, exposure, n_missing_cells]
      properties:
        deaths: {type: number}
        exposure: {type: number}
        n_missing_cells:
          type: integer
          description: Cells without deaths or exposure, which are not in the sums.
    Member:
      type: object
      description: Needs `birth_date` or `age`.
      required: [sex, pension]
      properties:
        id: {type: [string, integer], description: Unique.}
        sex: {type: string, enum: [male, female]}
        birth_date: {type: string, format: date}
        age:
          type: number
          description: At the valuation date, kept to the nearest month.
        pension: {type: number, minimum: 0, description: A year's amount.}
        retirement_age:
          type: number
          description: By default the pension is in payment.
        indexation:
          type: number
          description: A yearly share. Default the valuation's.
        count:
          type: number
          minimum: 0
          description: The lives that the row stands for. Default 1.
        group:
          type: string
          description: For the breakdowns; at most 1000 different ones.
        spouse_pension:
          type: number
          minimum: 0
          description: A year's amount after the member's death.
        spouse_birth_date: {type: string, format: date}
        spouse_age:
          type: number
          description: Default from the valuation's age gap.
        spouse_sex:
          type: string
          enum: [male, female]
          description: Default the other.
        spouse_probability:
          type: number
          minimum: 0
          maximum: 1
          description: Default 1.
    PortfolioRequest:
      type: object
      required: [members]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        members:
          type: array
          minItems: 1
          items: {$ref: '#/components/schemas/Member'}
        decimal:
          type: string
          enum: [point, comma]
          description: Settles numbers such as `1,234`.
        date_order:
          type: string
          enum: [dmy, mdy]
          description: Settles dates such as `01/02/1950`.
        unit:
          type: string
          enum: [share, percent, per_thousand]
          description: Of rates without a sign. Default as the heading says, else share.
        values: {type: string, description: 'Maps codes, as `1:male,2:female`.'}
        skip_bad_rows:
          type: boolean
          description: Stores the valid rows, and lists the others in `read_as`. Default false.
    MemberTotals:
      type: object
      properties:
        n_members: {type: integer, description: Rows.}
        n_with_spouse: {type: integer, description: Rows with a spouse's pension.}
        total_count: {type: number, description: The sum of `count`.}
        total_pension: {type: number, description: 'A year''s pensions, times `count`.'}
        total_spouse_pension:
          type: number
          description: A year's spouses' pensions, times `count`.
    MemberPage:
      type: object
      required: [items, n_members, next_offset]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Member'}}
        n_members: {type: integer}
        next_offset: {type: [integer, 'null'], description: Null on the last page.}
    SpotRates:
      type: array
      description: Yearly compounded, for the terms 1, 2, ... years; shares from -0.2 to 0.9.
      items: {type: number}
      minItems: 1
      maxItems: 300
    CurveRequest:
      type: object
      required: [spot_rates]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        spot_rates: {$ref: '#/components/schemas/SpotRates'}
        unit:
          type: string
          enum: [share, percent, per_thousand]
          description: Of rates without a sign. Default as the heading says, else share.
    Discount:
      description: A flat yearly rate as a share, or a curve.
      anyOf:
        - {type: number, minimum: -0.2, maximum: 0.9}
        - {$ref: '#/components/schemas/CurveReference'}
        - {$ref: '#/components/schemas/SpotRates'}
    DiscountFactors:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            required: [term, spot_rate, forward_rate, discount_factor]
            properties:
              term: {type: integer}
              spot_rate: {type: number}
              forward_rate:
                type: number
                description: For the year that ends at the term.
              discount_factor: {type: number}
    ReadAs:
      type: array
      description: How each file was read.
      items:
        type: object
        required: [format]
        properties:
          part: {type: string, description: Of a multipart upload.}
          format: {type: string, enum: [csv, xlsx, json, xml]}
          compression: {type: string, enum: [gzip]}
          encoding: {type: string}
          sheet: {type: string}
          separator:
            type: string
            description: A space stands for any run of spaces.
          header_line: {type: integer}
          columns: {type: array, items: {$ref: '#/components/schemas/ColumnRead'}}
          ignored_columns: {type: array, items: {type: string}}
          n_rows: {type: integer, description: Those that were used.}
          n_skipped_rows: {type: integer}
          skipped_rows:
            type: array
            description: The first 100.
            items: {$ref: '#/components/schemas/SkippedRow'}
    ColumnRead:
      type: object
      required: [name]
      properties:
        name: {type: string}
        heading: {type: string, description: As in the file.}
        position: {type: integer, description: From 1.}
        decimal: {type: string, enum: [point, comma]}
        date_order: {type: string, enum: [dmy, mdy]}
        unit: {type: string, enum: [share, percent, per_thousand]}
        currency: {type: string, description: Where the cells name one.}
    SkippedRow:
      type: object
      required: [reason]
      properties:
        line: {type: integer}
        index: {type: integer, description: 'In a JSON list, from 0.'}
        reason: {type: string, enum: [invalid, total, note, header]}
        column: {type: string, description: The first one at fault.}
    Health:
      type: object
      required: [status]
      properties: {status: {type: string, enum: [ok]}}
    ModelOption:
      type: object
      required: [name, type, required]
      properties:
        name: {type: string}
        type: {type: string}
        required: {type: boolean}
        default: {description: The value that an absent option takes.}
        choices: {type: array, items: {type: string}}
        description: {type: [string, 'null']}
    ModelList:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            required: [name, summary, formula, options]
            properties:
              name: {type: string, description: What a fit's `model` takes.}
              summary: {type: string}
              formula: {type: string}
              options:
                type: array
                items: {$ref: '#/components/schemas/ModelOption'}
    ValuationDate:
      type: string
      format: date
      description: It counts as the nearest first of a month.
    Indexation:
      type: number
      minimum: -0.5
      maximum: 0.5
      default: 0
      description: The yearly rise of pensions as a share, for members without their own.
    Payments:
      description: When pensions are paid. A number is the frequency.
      oneOf:
        - {type: integer, enum: [1, 2, 4, 12]}
        - type: object
          properties:
            frequency:
              type: integer
              enum: [1, 2, 4, 12]
              default: 1
              description: Payments a year.
            timing:
              type: string
              enum: [advance, arrears]
              default: advance
    SpouseAgeGap:
      type: number
      minimum: -50
      maximum: 50
      default: 3
      description: Years by which the man of a mixed couple is older, where a spouse has no age.
    GroupFactors:
      type: object
      description: A factor on m for the members of each named group and their spouses. Other groups have
        1.
      additionalProperties: {type: number, minimum: 0.1, maximum: 10}
    Assets:
      type: number
      minimum: 0
      description: The fund's assets, for the funding ratio.
    ValuationScenarios:
      type: integer
      minimum: 0
      default: 0
      description: The number of scenarios; 0 for the central one alone.
    RiskLevels:
      description: Confidence levels; at most 16.
      default: [0.975, 0.995]
      oneOf:
        - {type: number, minimum: 0.5, exclusiveMaximum: 1}
        - type: array
          minItems: 1
          maxItems: 16
          items: {type: number, minimum: 0.5, exclusiveMaximum: 1}
    FundingRatio:
      type: [number, 'null']
      description: Assets divided by the liability, so 1.05 for 105%. Null without assets or without a
        liability.
    StandardError: {type: number, description: The Monte Carlo standard error.}
    ValuationRequest:
      type: object
      required: [portfolio, basis, valuation_date, discount]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        portfolio: {$ref: '#/components/schemas/PortfolioReference'}
        basis: {$ref: '#/components/schemas/Basis'}
        valuation_date: {$ref: '#/components/schemas/ValuationDate'}
        discount: {$ref: '#/components/schemas/Discount'}
        indexation: {$ref: '#/components/schemas/Indexation'}
        payments: {$ref: '#/components/schemas/Payments'}
        spouse_age_gap: {$ref: '#/components/schemas/SpouseAgeGap'}
        group_factors: {$ref: '#/components/schemas/GroupFactors'}
        assets: {$ref: '#/components/schemas/Assets'}
        scenarios: {$ref: '#/components/schemas/ValuationScenarios'}
        seed: {$ref: '#/components/schemas/Seed'}
        levels: {$ref: '#/components/schemas/RiskLevels'}
        individual_risk:
          type: boolean
          default: false
          description: Also draw every member's and spouse's lifetime in each scenario.
    ValuationResult:
      type: object
      required: [best_estimate, members, duration, funding_ratio, breakdowns, cash_flows]
      properties:
        best_estimate:
          type: number
          description: The present value in the central scenario.
        members: {type: number, description: The sum of the members' counts.}
        duration:
          type: [number, 'null']
          description: Macaulay's, in years. Null where nothing is paid.
        funding_ratio: {$ref: '#/components/schemas/FundingRatio'}
        risk: {$ref: '#/components/schemas/LiabilityRisk'}
        breakdowns:
          type: object
          description: Parts without members are left out. A spouse's pension counts with its member.
          properties:
            sex:
              type: object
              properties:
                male: {$ref: '#/components/schemas/LiabilityPart'}
                female: {$ref: '#/components/schemas/LiabilityPart'}
            status:
              type: object
              properties:
                pensioners: {$ref: '#/components/schemas/LiabilityPart'}
                deferred: {$ref: '#/components/schemas/LiabilityPart'}
            birth_year:
              type: array
              items: {$ref: '#/components/schemas/LiabilityPart'}
            group:
              type: array
              items: {$ref: '#/components/schemas/LiabilityPart'}
        cash_flows: {type: array, items: {$ref: '#/components/schemas/CashFlow'}}
        target: {$ref: '#/components/schemas/TargetEffect'}
    LiabilityPart:
      type: object
      required: [members, best_estimate]
      properties:
        birth_year: {type: integer}
        group:
          type: [string, 'null']
          description: Null for the members without a group.
        members: {type: number}
        best_estimate: {type: number}
        measures:
          type: array
          items:
            type: object
            required: [level, var, cvar_contribution]
            properties:
              level: {type: number}
              var:
                type: number
                description: The part's stand-alone value at risk.
              var_standard_error: {$ref: '#/components/schemas/StandardError'}
              cvar_contribution:
                type: number
                description: Those of one breakdown add up to the total's cvar.
              cvar_contribution_standard_error: {$ref: '#/components/schemas/StandardError'}
    LiabilityRisk:
      type: object
      description: The distribution of a present value over the scenarios.
      required: [mean, median, std, measures, quantiles, histogram]
      properties:
        mean: {type: number}
        mean_standard_error: {$ref: '#/components/schemas/StandardError'}
        median: {type: number}
        median_standard_error: {$ref: '#/components/schemas/StandardError'}
        std: {type: number}
        std_standard_error: {$ref: '#/components/schemas/StandardError'}
        measures:
          type: array
          items:
            type: object
            required: [level, var, cvar]
            properties:
              level: {type: number}
              var: {type: number, description: The quantile less the median.}
              var_standard_error: {$ref: '#/components/schemas/StandardError'}
              cvar:
                type: number
                description: The mean beyond the quantile less the median.
              cvar_standard_error: {$ref: '#/components/schemas/StandardError'}
              funding_ratio:
                $ref: '#/components/schemas/FundingRatio'
                description: 'With assets: at the quantile.'
        quantiles:
          type: array
          items:
            type: object
            required: [level, value]
            properties:
              level: {type: number}
              value: {type: number}
              value_standard_error: {$ref: '#/components/schemas/StandardError'}
        histogram:
          type: array
          items: {$ref: '#/components/schemas/HistogramBin'}
        trend:
          $ref: '#/components/schemas/LiabilityRisk'
          description: 'With individual_risk: each scenario''s expected value.'
        chance:
          $ref: '#/components/schemas/LiabilityRisk'
          description: 'With individual_risk: each run-off less its scenario''s expected value.'
        variance_share:
          type: [number, 'null']
          description: 'In trend and chance: its share of their two variances.'
    HistogramBin:
      type: object
      required: [lower, upper, count]
      properties:
        lower: {type: number}
        upper: {type: number}
        count: {type: integer}
    HistogramList:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items: {$ref: '#/components/schemas/HistogramBin'}
    CashFlow:
      type: object
      description: The expected payments of twelve months, counted from the valuation date.
      required: [year, amount, member_pensions, spouse_pensions, present_value]
      properties:
        year:
          type: integer
          description: The calendar year in which the twelve months begin.
        amount: {type: number, description: 'Indexed, not discounted.'}
        member_pensions: {type: number}
        spouse_pensions: {type: number}
        present_value: {type: number}
    CashFlowList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/CashFlow'}}
    TargetEffect:
      type: object
      description: What the basis's target does to the liability.
      required: [best_estimate_without, exact_change, linear_change]
      properties:
        best_estimate_without:
          type: number
          description: On the same basis without the target.
        exact_change: {type: number}
        linear_change:
          type: [number, 'null']
          description: The sum of the sexes'. Null without trend scenarios.
        linear_change_standard_error: {type: [number, 'null']}
        male: {$ref: '#/components/schemas/TargetEffectOfSex'}
        female: {$ref: '#/components/schemas/TargetEffectOfSex'}
    TargetEffectOfSex:
      type: object
      properties:
        life_expectancy_without: {type: number}
        life_expectancy: {type: number}
        years: {type: number, description: The difference of the two.}
        exact_change: {type: number, description: With only this sex's trend bent.}
        slope:
          type: [number, 'null']
          description: Liability per year of life expectancy, from the scenarios without the target.
        linear_change:
          type: [number, 'null']
          description: The slope times the years.
    SensitivityRequest:
      type: object
      required: [portfolio, basis, valuation_date, discount]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        portfolio: {$ref: '#/components/schemas/PortfolioReference'}
        basis: {$ref: '#/components/schemas/Basis'}
        valuation_date: {$ref: '#/components/schemas/ValuationDate'}
        discount: {$ref: '#/components/schemas/Discount'}
        indexation: {$ref: '#/components/schemas/Indexation'}
        payments: {$ref: '#/components/schemas/Payments'}
        spouse_age_gap: {$ref: '#/components/schemas/SpouseAgeGap'}
        group_factors: {$ref: '#/components/schemas/GroupFactors'}
        assets:
          $ref: '#/components/schemas/Assets'
          description: They bring the reverse stress.
        scenarios:
          $ref: '#/components/schemas/ValuationScenarios'
          description: 3 or more bring the regression and the map of the risk.
        seed: {$ref: '#/components/schemas/Seed'}
        life_expectancy:
          description: The life expectancy of the regression and the reverse stress. A number is the year.
          oneOf:
            - {type: integer}
            - type: object
              properties:
                age: {type: integer, default: 65}
                year: {type: integer, description: By default the valuation's.}
                kind:
                  type: string
                  enum: [cohort, period]
                  description: By default period where a year is given, and otherwise cohort.
        funding_ratio_floor:
          type: number
          minimum: 0.1
          maximum: 5
          description: The funding ratio of years_to_floor; 1.05 by default. It needs assets.
    SensitivityResult:
      type: object
      required: [best_estimate, funding_ratio]
      properties:
        best_estimate: {type: number}
        funding_ratio: {$ref: '#/components/schemas/FundingRatio'}
        male: {$ref: '#/components/schemas/SensitivityOfSex'}
        female: {$ref: '#/components/schemas/SensitivityOfSex'}
        reverse_stress:
          $ref: '#/components/schemas/ReverseStress'
          description: With both sexes gaining the same years.
        target: {$ref: '#/components/schemas/TargetEffect'}
    SensitivityOfSex:
      type: object
      description: The effect of this sex's mortality, as members and as spouses.
      required: [life_expectancy, change, birth_years]
      properties:
        life_expectancy: {type: number, description: In the central scenario.}
        change: {type: number, description: The sum of the map.}
        birth_years:
          type: array
          items:
            type: object
            required: [birth_year, change]
            properties:
              birth_year: {type: integer, description: The year less the age.}
              change:
                type: number
                description: The sum of the map along this diagonal.
              risk: {type: number, description: The same for the map of the risk.}
        regression:
          type: object
          properties:
            slope:
              type: number
              description: Liability per year of life expectancy.
            slope_standard_error: {$ref: '#/components/schemas/StandardError'}
            r_squared: {type: number}
        reverse_stress: {$ref: '#/components/schemas/ReverseStress'}
    ReverseStress:
      type: object
      description: Years of life expectancy; null where no bend of the trend gets there.
      properties:
        years_per_point:
          type: [number, 'null']
          description: Those that lower the funding ratio by 0.01.
        years_to_floor:
          type: [number, 'null']
          description: Those that bring it to funding_ratio_floor; negative for a fund below it.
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
    JobPage:
      type: object
      required: [items, next]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Job'}}
        next:
          type: [string, 'null']
          description: Gives the next page; null on the last.
    DatasetReference:
      description: The id or name of a dataset, or the dataset itself.
      anyOf: [{type: string}, {$ref: '#/components/schemas/DatasetRequest'}]
    Dataset:
      type: object
      required: [id, kind]
      properties:
        id: {type: string}
        kind: {type: string}
        name: {type: [string, 'null']}
        created_at: {type: string, format: date-time}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        sexes: {$ref: '#/components/schemas/Sexes'}
        ages: {$ref: '#/components/schemas/Range'}
        years: {$ref: '#/components/schemas/Range'}
        exposure_type: {$ref: '#/components/schemas/ExposureType'}
        open_last_age:
          type: boolean
          description: The last age stands for all above it.
        totals: {$ref: '#/components/schemas/DatasetTotals'}
        read_as: {$ref: '#/components/schemas/ReadAs'}
        pool:
          type: array
          description: The parts of a pool.
          items:
            type: object
            required: [dataset, weight]
            properties:
              dataset: {type: string}
              name: {type: [string, 'null']}
              weight: {type: number}
              ages: {$ref: '#/components/schemas/Range'}
              years: {$ref: '#/components/schemas/Range'}
              totals: {$ref: '#/components/schemas/DatasetTotals'}
              records: {$ref: '#/components/schemas/RecordStudy'}
        records: {$ref: '#/components/schemas/RecordStudy'}
    DatasetPage:
      type: object
      required: [items, next]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Dataset'}}
        next:
          type: [string, 'null']
          description: Gives the next page; null on the last.
    PortfolioReference:
      description: The id or name of a portfolio, or the portfolio itself.
      anyOf: [{type: string}, {$ref: '#/components/schemas/PortfolioRequest'}]
    Portfolio:
      type: object
      required: [id, kind]
      properties:
        id: {type: string}
        kind: {type: string}
        name: {type: [string, 'null']}
        created_at: {type: string, format: date-time}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        n_members: {type: integer, description: Rows.}
        n_with_spouse: {type: integer, description: Rows with a spouse's pension.}
        total_count: {type: number, description: The sum of `count`.}
        total_pension: {type: number, description: 'A year''s pensions, times `count`.'}
        total_spouse_pension:
          type: number
          description: A year's spouses' pensions, times `count`.
        n_groups: {type: integer}
        male: {$ref: '#/components/schemas/MemberTotals'}
        female: {$ref: '#/components/schemas/MemberTotals'}
        read_as: {$ref: '#/components/schemas/ReadAs'}
    PortfolioPage:
      type: object
      required: [items, next]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Portfolio'}}
        next:
          type: [string, 'null']
          description: Gives the next page; null on the last.
    CurveReference:
      description: The id or name of a curve, or the curve itself.
      anyOf: [{type: string}, {$ref: '#/components/schemas/CurveRequest'}]
    Curve:
      type: object
      required: [id, kind]
      properties:
        id: {type: string}
        kind: {type: string}
        name: {type: [string, 'null']}
        created_at: {type: string, format: date-time}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        n_terms: {type: integer}
        spot_rates: {$ref: '#/components/schemas/SpotRates'}
        read_as: {$ref: '#/components/schemas/ReadAs'}
    CurvePage:
      type: object
      required: [items, next]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Curve'}}
        next:
          type: [string, 'null']
          description: Gives the next page; null on the last.
    ValuationJob:
      type: object
      description: '`request` has every default filled in, and `result` is null until the job succeeds.'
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
        request: {$ref: '#/components/schemas/ValuationRequest'}
        result:
          anyOf: [{$ref: '#/components/schemas/ValuationResult'}, {type: 'null'}]
    SensitivityJob:
      type: object
      description: '`request` has every default filled in, and `result` is null until the job succeeds.'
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
        request: {$ref: '#/components/schemas/SensitivityRequest'}
        result:
          anyOf: [{$ref: '#/components/schemas/SensitivityResult'}, {type: 'null'}]
    ExperienceAnalysisJob:
      type: object
      description: '`request` has every default filled in, and `result` is null until the job succeeds.'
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
        request: {$ref: '#/components/schemas/ExperienceAnalysisRequest'}
        result:
          anyOf:
            - {$ref: '#/components/schemas/ExperienceAnalysisResult'}
            - {type: 'null'}
    Basis: {}
