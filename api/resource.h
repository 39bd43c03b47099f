/* The table of resources, and the three things that the server does with any row of it. */
#ifndef API_RESOURCE_H
#define API_RESOURCE_H

#include "api/call.h"

/* The body of a POST, or an input that stands inline in another request. */
typedef struct {
    const char *bytes; /* borrowed, with a NUL after the end; possibly gzip or multipart */
    size_t size;
    const char *content_type; /* NULL for none */
    Node query;               /* an object of strings, without the server's own `format` */
    Node inline_thing;        /* where it is present, there are no bytes and the query is empty */
} Upload;

/* Lays a document out for CSV and xlsx: appends to `rows` the header, then arrays of strings,
 * numbers, booleans and nulls. */
typedef bool (*Tabulate)(Call *call, const json_t *document, json_t *rows);

/* GET /v1/{route}/{id}/{name}, on a thing that has succeeded. */
typedef struct {
    const char *name;
    /* Fills the empty object `document`. */
    bool (*render)(Call *call, const Thing *thing, Node query, json_t *document);
    Tabulate tabulate; /* NULL for tabulate_document() */
} View;

/* An input has `create`; a job has `plan_size`, `parse` and `run`. Each is handed a thing whose
 * document is an empty object, and its warnings become the thing's. */
struct Resource {
    const char *route; /* "life-tables" */
    const char *kind;  /* "life_table" */

    /* Reads and checks an input. A `name` in the query has been taken out; one in the body goes to
     * call_name(). */
    bool (*create)(Call *call, const Upload *upload, Thing *thing);

    /* Reads `request`, without its `name`, into the zeroed plan, writes every default back into it,
     * and refuses all that can be refused without the long calculation. It is called at the POST,
     * with call->checking, and on its own output again before the run. */
    size_t plan_size;
    bool (*parse)(Call *call, Node request, void *plan);
    bool (*run)(Call *call, const void *plan, Thing *job);

    const View *views; /* ends with a NULL name; NULL for none */
    Tabulate tabulate; /* of thing->document; NULL for tabulate_document() */
};

static inline bool resource_is_job(const Resource *resource) {
    return resource->run != NULL;
}

extern const Resource datasets_resource, tables_resource, portfolios_resource, curves_resource,
    fits_resource, simulations_resource, life_tables_resource, valuations_resource,
    comparisons_resource, conversion_rates_resource, experience_analyses_resource, capital_resource,
    sensitivities_resource, stress_calibrations_resource;

/* The rows from index 0 on; NULL past the last. */
const Resource *resource_at(size_t index);

/* NULL where there is none. */
const Resource *resource_by_route(const char *route);
const Resource *resource_by_kind(const char *kind);
const View *resource_view(const Resource *resource, const char *name);

/* Checks a POST. The server then stores call->drafts in one transaction, and the last of them,
 * which this returns, is the reply. NULL with faults. */
const Draft *resource_submit(Call *call, const Resource *resource, const Upload *upload);

/* Runs a stored job, all of whose references have succeeded. It completes job->request, and sets
 * the document, the warnings and the arrays. */
bool resource_run(Call *call, Thing *job);

/* The document of a view; NULL with faults. */
json_t *resource_render(Call *call, const View *view, const Thing *thing, json_t *query);

/* The document of GET /v1/models: {"items": [...]}. NULL with a fault. */
json_t *models_describe(Call *call);

#endif
