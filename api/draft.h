/* Makes and runs things. For call.c and resource.c alone. */
#ifndef API_DRAFT_H
#define API_DRAFT_H

#include "api/resource.h"

/* Reads an upload and appends its draft to call->drafts; NULL with faults. */
const Draft *draft_make(Call *call, const Resource *resource, const Upload *upload);

/* Parses job->request, whose place for faults is `pointer`, and runs it. */
bool job_run(Call *call, Thing *job, const char *pointer);

#endif
