/* Faults as RFC 9457 problem documents. */
#ifndef SERVER_DOCUMENTS_PROBLEM_H
#define SERVER_DOCUMENTS_PROBLEM_H

#include "core/base/context.h"

/* The HTTP status. */
int problem_status(ErrorCode code);

/* JSON in the arena; NULL with a fault. `error` has a fault, and is not the context's own. */
const char *problem_text(Context *context, const Error *error);

#endif
