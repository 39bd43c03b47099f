#include "server/store/arrays.h"

#include <stdio.h>
#include <string.h>

/* SQLite copies a row whole, so a chunk is kept small enough for the processor's cache. */
enum { CHUNK_BYTES = 256 << 10 };

static void write_array(Session *session, const char *owner, const char *id, const Array *array) {
    size_t start = 0;
    do {
        size_t size = array->n_bytes - start < CHUNK_BYTES ? array->n_bytes - start : CHUNK_BYTES;
        execute(session,
                "INSERT INTO chunks (owner, thing, array_name, start, total, bytes)"
                " VALUES (?, ?, ?, ?, ?, ?)",
                VALUES(TEXT(owner), TEXT(id), TEXT(array->name), INTEGER(start),
                       INTEGER(array->n_bytes), BLOB((const char *)array->data + start, size)));
        start += size;
    } while (start < array->n_bytes && !session->failed);
}

/* Of two arrays with one name, thing_find_array() finds the first. */
static bool is_hidden(const Thing *thing, const Array *array) {
    for (const Array *other = thing->arrays; other != array; other = other->next)
        if (strcmp(other->name, array->name) == 0)
            return true;
    return false;
}

void arrays_write(Session *session, const char *owner, const Thing *thing) {
    for (const Array *array = thing->arrays; array; array = array->next)
        if (!is_hidden(thing, array))
            write_array(session, owner, thing->id, array);
}

void array_read(Session *session, const char *owner, const char *id, const char *name,
                Array *array) {
    *array = (Array){0};
    snprintf(array->name, sizeof array->name, "%s", name);
    sqlite3_stmt *rows = query(session,
                               "SELECT start, total, bytes FROM chunks"
                               " WHERE owner = ? AND thing = ? AND array_name = ? ORDER BY start",
                               VALUES(TEXT(owner), TEXT(id), TEXT(name)));
    if (!next_row(session, rows)) {
        /* An array that went with its thing must not pass for one that it never had. */
        if (!query_integer(session, "SELECT 1 FROM things WHERE owner = ? AND id = ?",
                           VALUES(TEXT(owner), TEXT(id))) &&
            !session->failed)
            session_fail(session, ERROR_STORAGE, "%s is no longer stored", id);
        return;
    }
    size_t total = (size_t)sqlite3_column_int64(rows, 1), filled = 0;
    char *data = NEW_ARRAY(session->context, char, total);
    session->failed = !data;
    for (bool more = data && total > 0; more; more = next_row(session, rows)) {
        const void *bytes = sqlite3_column_blob(rows, 2);
        size_t size = (size_t)sqlite3_column_bytes(rows, 2);
        if (!bytes || (size_t)sqlite3_column_int64(rows, 0) != filled || size > total - filled)
            break;
        memcpy(data + filled, bytes, size);
        filled += size;
    }
    if (!session->failed && filled != total)
        session_fail(session, ERROR_STORAGE, "the array %s of %s cannot be read whole", name, id);
    array->data = data;
    array->n_bytes = total;
}
