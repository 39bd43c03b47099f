/* A request body as one JSON tree. */
#ifndef API_FORMATS_JSON_BODY_H
#define API_FORMATS_JSON_BODY_H

#include "api/resource.h"

/* In the arena. NULL with a fault that has the line and column, also for a repeated key and past
 * the limits on size and nesting. */
json_t *upload_json(Call *call, const Upload *upload);

#endif
