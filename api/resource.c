#include "api/resource.h"

#include <string.h>

#include "api/document.h"
#include "api/draft.h"

static const Resource *const resources[] = {
    &datasets_resource,
    &tables_resource,
    &portfolios_resource,
    &curves_resource,
    &fits_resource,
    &simulations_resource,
    &life_tables_resource,
    &valuations_resource,
    &comparisons_resource,
    &conversion_rates_resource,
    &experience_analyses_resource,
    &capital_resource,
    &sensitivities_resource,
    &stress_calibrations_resource,
};

const Resource *resource_at(size_t index) {
    return index < COUNT_OF(resources) ? resources[index] : NULL;
}

const Resource *resource_by_route(const char *route) {
    const Resource *resource = NULL;
    for (size_t i = 0; (resource = resource_at(i)); i++)
        if (strcmp(resource->route, route) == 0)
            break;
    return resource;
}

const Resource *resource_by_kind(const char *kind) {
    const Resource *resource = NULL;
    for (size_t i = 0; (resource = resource_at(i)); i++)
        if (strcmp(resource->kind, kind) == 0)
            break;
    return resource;
}

const View *resource_view(const Resource *resource, const char *name) {
    for (const View *view = resource->views; view && view->name; view++)
        if (strcmp(view->name, name) == 0)
            return view;
    return NULL;
}

const Draft *resource_submit(Call *call, const Resource *resource, const Upload *upload) {
    return draft_make(call, resource, upload);
}

bool resource_run(Call *call, Thing *job) {
    return job_run(call, job, "");
}

json_t *resource_render(Call *call, const View *view, const Thing *thing, json_t *query) {
    json_t *document = json_keep(call->context, json_object());
    Node node = {.json = query, .pointer = "?"};
    return document && view->render(call, thing, node, document) && !has_failed(call->context)
               ? document
               : NULL;
}
