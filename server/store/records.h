/* Reading stored things as text, which a reply takes over without parsing it. */
#ifndef SERVER_STORE_RECORDS_H
#define SERVER_STORE_RECORDS_H

#include "api/resource.h"
#include "server/store/store.h"

/* One fund's part of the store. Nothing that takes one can reach another fund's things. */
typedef struct {
    Store *store;
    const char *owner;
} Shelf;

/* What a thing lacks is NULL or 0. */
typedef struct {
    const char *id, *kind, *name;
    bool is_job;
    Status status;
    int64_t created_at, started_at, ended_at;
    const char *engine, *warnings, *error, *request, *document; /* JSON */
} Record;

static inline bool status_is_final(Status status) {
    return status != STATUS_QUEUED && status != STATUS_RUNNING;
}

/* By id, or else by name. A NULL `resource` stands for the jobs of every kind. Leaves record->id
 * NULL, and succeeds, where there is none. */
bool store_find(Shelf shelf, Context *context, const Resource *resource, const char *reference,
                Record *record);

typedef struct {
    const Resource *resource; /* NULL for the jobs of every kind */
    const char *status;       /* NULL for any */
    int64_t before;           /* only things created before this */
    int limit;
} Selection;

typedef struct {
    Record *records; /* newest first, and jobs without their documents */
    int count;
    bool has_more;
} Page;

bool store_list(Shelf shelf, Context *context, Selection selection, Page *page);

/* The way of api to the shelf, which must outlive it. */
Lookup store_lookup(Shelf *shelf);

#endif
