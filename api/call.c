#include "api/call.h"

#include <string.h>

#include "api/document.h"
#include "api/draft.h"
#include "api/fields.h"

static const Thing *find_thing(Call *call, const Resource *resource, const char *reference,
                               const char *pointer) {
    for (const Draft *draft = call->drafts; draft; draft = draft->next) {
        const Thing *thing = &draft->thing;
        if (thing->resource == resource && (strcmp(thing->id, reference) == 0 ||
                                            (thing->name && strcmp(thing->name, reference) == 0)))
            return thing;
    }
    Thing *thing = NEW(call->context, Thing);
    if (!thing ||
        !call->lookup->find(call->lookup->self, call->context, resource, reference, thing))
        return NULL;
    if (thing->resource)
        return thing;
    fail_at(call->context, ERROR_UNKNOWN_INPUT, pointer,
            "there is no %s with the id or name \"%.200s\"", resource->kind, reference);
    return NULL;
}

static bool check_status(Call *call, const Thing *thing, const char *pointer, bool may_wait) {
    bool unfinished = thing->status == STATUS_QUEUED || thing->status == STATUS_RUNNING;
    if (thing->status == STATUS_SUCCEEDED)
        return true;
    if (unfinished && may_wait) {
        call->pending = true;
        return true;
    }
    return fail_at(call->context, ERROR_DEPENDENCY, pointer,
                   "the %s %s has no result: its status is %s", thing->resource->kind, thing->id,
                   status_names[thing->status]);
}

static bool rest_on(Call *call, const Thing *thing) {
    if (!call->current)
        return true;
    for (const Reference *known = call->current->rests_on; known; known = known->next)
        if (strcmp(known->thing->id, thing->id) == 0)
            return true;
    Reference *reference = NEW(call->context, Reference);
    if (!reference)
        return false;
    *reference = (Reference){thing, call->current->rests_on};
    call->current->rests_on = reference;
    return true;
}

static const Thing *thing_of_node(Call *call, const Resource *resource, Node node) {
    if (json_is_string(node.json))
        return find_thing(call, resource, json_string_value(node.json), node.pointer);
    if (!json_is_object(node.json) || !call->current) {
        fail_at(call->context, ERROR_INVALID, node.pointer, "expected a %s: its id or name%s",
                resource->kind, call->current ? ", or the thing itself as an object" : "");
        return NULL;
    }
    Upload upload = {.query = {.pointer = "?"}, .inline_thing = node};
    const Draft *draft = draft_make(call, resource, &upload);
    return draft ? &draft->thing : NULL;
}

const Thing *call_resolve(Call *call, const Resource *resource, Node node) {
    const Thing *thing = thing_of_node(call, resource, node);
    if (!thing || !check_status(call, thing, node.pointer, call->checking) ||
        !rest_on(call, thing) || !node_set(call, &node, json_string(thing->id)))
        return NULL;
    return thing;
}

const Thing *call_find(Call *call, const Resource *resource, const char *reference,
                       const char *pointer) {
    const Thing *thing = find_thing(call, resource, reference ? reference : "", pointer);
    return thing && check_status(call, thing, pointer, false) ? thing : NULL;
}

const Thing *call_compute(Call *call, const Resource *resource, Node request) {
    Thing *job = NEW(call->context, Thing);
    if (!job)
        return NULL;
    *job = (Thing){.resource = resource, .request = request.json};
    Call inner = *call;
    inner.checking = false;
    inner.current = NULL;
    return job_run(&inner, job, request.pointer) ? job : NULL;
}

/* A name stands in a URL's path where an id does. */
static const char *name_defect(const Thing *thing, const char *name) {
    size_t length = strlen(name);
    if (length == 0 || length > MAX_NAME_LENGTH)
        return "a name has 1 to 200 bytes";
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)name[i] < 0x20 || name[i] == 0x7F)
            return "a name cannot hold control characters";
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return "a name cannot be \".\" or \"..\"";
    size_t prefix = strlen(thing->resource->kind);
    if (length == prefix + 25 && strncmp(name, thing->resource->kind, prefix) == 0 &&
        name[prefix] == '_' && strspn(name + prefix + 1, "0123456789abcdef") == 24)
        return "a name cannot have the form of an id";
    return NULL;
}

bool call_name(Call *call, Thing *thing, Node name) {
    const char *text = NULL;
    if (!name.json)
        return true;
    if (!field_read_value(call, name, &(Field){.type = FIELD_TEXT}, &text))
        return false;
    const char *defect = name_defect(thing, text);
    if (thing->name && strcmp(thing->name, text) != 0)
        defect = "the query and the body give different names";
    if (defect)
        return fail_at(call->context, ERROR_INVALID, name.pointer, "%s", defect);
    thing->name = context_format(call->context, "%s", text);
    return thing->name != NULL;
}
