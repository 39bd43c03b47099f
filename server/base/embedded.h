/* The files that server/embed.mk builds into the binary. */
#ifndef SERVER_BASE_EMBEDDED_H
#define SERVER_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *name;  /* "migrations/001_things.sql", "openapi.yaml", "dashboard/index.html" */
    const char *bytes; /* with a NUL after the end */
    size_t size;
} EmbeddedFile;

/* Ends with a NULL name. The migrations stand in their order. */
extern const EmbeddedFile embedded_files[];

#endif
