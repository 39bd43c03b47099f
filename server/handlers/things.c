/* Reading, deleting and cancelling one thing. */
#include "api/fields.h"
#include "server/base/clock.h"
#include "server/documents/thing_text.h"
#include "server/handlers/handlers.h"
#include "server/http/reply.h"
#include "server/store/removal.h"
#include "server/store/stored_json.h"

bool expect_no_query(Exchange *exchange, Call *call) {
    return fields_read(call, (Node){exchange->query, "?"}, NULL, NULL);
}

bool find_subject(Exchange *exchange, Call *call, Record *record) {
    const Resource *resource = exchange->target.resource;
    const char *reference = *exchange->id ? exchange->id : exchange->target.reference;
    if (!store_find(exchange->shelf, call->context, resource, reference, record))
        return false;
    if (!record->id)
        return fail(call->context, ERROR_NOT_FOUND, "there is no %s with the id or name \"%.200s\"",
                    resource ? resource->kind : "job", reference);
    snprintf(exchange->id, sizeof exchange->id, "%s", record->id);
    return true;
}

bool keeps_waiting(Exchange *exchange, const Record *job) {
    if (!status_is_final(job->status) && clock_steady() < exchange->wait_until &&
        !atomic_load(&exchange->service->stopping))
        exchange->wake_at = exchange->wait_until;
    return exchange->wake_at != 0;
}

static bool read_succeeded(Call *call, const Record *record, Thing *thing) {
    if (record->status != STATUS_SUCCEEDED)
        return fail(call->context, ERROR_CONFLICT, "the %s %s has no result: its status is %s",
                    record->kind, record->id, status_names[record->status]);
    return record_to_thing(call->context, record, thing);
}

bool reply_thing(Exchange *exchange, Call *call, int status, const Record *record) {
    Context *context = call->context;
    if (exchange->format == REPLY_JSON)
        return reply_json(exchange, context, status,
                          thing_text(context, exchange->service->queue, record));
    Thing thing;
    return read_succeeded(call, record, &thing) &&
           reply_document(exchange, call, status, thing.document, thing.resource->tabulate,
                          thing.id);
}

bool handle_read(Exchange *exchange, Call *call) {
    Record record;
    return expect_no_query(exchange, call) && find_subject(exchange, call, &record) &&
           (keeps_waiting(exchange, &record) || reply_thing(exchange, call, MHD_HTTP_OK, &record));
}

bool handle_view(Exchange *exchange, Call *call) {
    const View *view = exchange->target.view;
    Record record;
    Thing thing;
    if (!find_subject(exchange, call, &record))
        return false;
    if (keeps_waiting(exchange, &record))
        return true;
    if (!read_succeeded(call, &record, &thing))
        return false;
    const json_t *document = resource_render(call, view, &thing, exchange->query);
    if (document && share_ran_through(&exchange->share, call->context))
        return reply_document(exchange, call, MHD_HTTP_OK, document, view->tabulate,
                              context_format(call->context, "%s-%s", thing.id, view->name));
    /* Its arrays are missing where it was deleted meanwhile, and that is then the answer. */
    Error *error = call->context->error;
    if (error->code == ERROR_STORAGE &&
        store_find(exchange->shelf, call->context, thing.resource, thing.id, &record) &&
        !record.id) {
        error_clear(error);
        fail(call->context, ERROR_NOT_FOUND, "%s has just been deleted", thing.id);
    }
    return false;
}

bool handle_delete(Exchange *exchange, Call *call) {
    Record record;
    JobName *deleted = NULL;
    if (!expect_no_query(exchange, call) || !find_subject(exchange, call, &record) ||
        !store_delete(exchange->shelf, call->context, record.id, &deleted))
        return false;
    queue_drop(exchange->service->queue, deleted);
    bool erased = store_erase(exchange->service->store, call->context);
    store_scrub(exchange->service->store);
    return erased && reply_empty(exchange, call->context, MHD_HTTP_NO_CONTENT);
}

bool handle_cancel(Exchange *exchange, Call *call) {
    Record job;
    JobName *cancelled = NULL;
    if (!expect_no_query(exchange, call) || !find_subject(exchange, call, &job) ||
        !store_cancel(exchange->shelf, call->context, job.id, &cancelled))
        return false;
    queue_drop(exchange->service->queue, cancelled);
    if (!find_subject(exchange, call, &job))
        return false;
    if (job.status != STATUS_CANCELLED)
        return fail(call->context, ERROR_CONFLICT, "the job has already %s",
                    status_names[job.status]);
    return reply_thing(exchange, call, MHD_HTTP_OK, &job);
}
