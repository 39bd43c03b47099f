#include <stdio.h>

#include "api/document.h"
#include "server/base/token.h"
#include "server/store/arrays.h"
#include "server/store/stored_json.h"

enum { ID_DIGITS = 24 };

json_t *stored_json(Context *context, const char *text) {
    return text ? json_keep(context, json_literal(text)) : NULL;
}

bool record_to_thing(Context *context, const Record *record, Thing *thing) {
    *thing = (Thing){.resource = resource_by_kind(record->kind),
                     .name = record->name,
                     .status = record->status,
                     .request = stored_json(context, record->request),
                     .document = stored_json(context, record->document),
                     .warnings = stored_json(context, record->warnings),
                     .stored = true};
    snprintf(thing->id, sizeof thing->id, "%s", record->id);
    if (!thing->resource)
        return fail(context, ERROR_INTERNAL, "this version does not know a %s", record->kind);
    return thing->warnings && !thing->request == !record->request &&
           !thing->document == !record->document;
}

static bool find(void *self, Context *context, const Resource *resource, const char *reference,
                 Thing *thing) {
    Record record;
    *thing = (Thing){0};
    return store_find(*(Shelf *)self, context, resource, reference, &record) &&
           (!record.id || record_to_thing(context, &record, thing));
}

static bool read_array(void *self, Context *context, const Thing *thing, const char *name,
                       Array *array) {
    const Shelf *shelf = self;
    Session session = session_read(shelf->store, context);
    array_read(&session, shelf->owner, thing->id, name, array);
    return session_end(&session);
}

static void make_id(void *self, const Resource *resource, char id[ID_SIZE]) {
    (void)self;
    char digits[ID_DIGITS + 1];
    random_token(digits, ID_DIGITS);
    snprintf(id, ID_SIZE, "%s_%s", resource->kind, digits);
}

Lookup store_lookup(Shelf *shelf) {
    return (Lookup){shelf, find, read_array, make_id};
}
