#include "api/formats/json_body.h"

#include "api/document.h"

json_t *upload_json(Call *call, const Upload *upload) {
    json_error_t error;
    json_t *json = json_loadb(upload->bytes, upload->size, JSON_REJECT_DUPLICATES, &error);
    if (json)
        return json_keep(call->context, json);
    fail_in(call->context, ERROR_MALFORMED, ((Place){.line = error.line, .column = error.column}),
            "the body is not JSON: %s", error.text);
    return NULL;
}
