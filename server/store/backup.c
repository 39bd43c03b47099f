#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/store/session.h"

/* In one step, which holds one moment open: step by step it would restart at every write. */
static bool copy_database(Store *store, Context *context, const char *path) {
    Connection *copy = connection_open(context, path, SQLITE_OPEN_READWRITE);
    if (!copy)
        return false;
    sqlite3_backup *backup =
        sqlite3_backup_init(copy->database, "main", store->writer->database, "main");
    int status = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(copy->database);
    sqlite3_backup_finish(backup);
    /* Without a log, the copy is one file that can be read where it cannot be written. */
    if (status == SQLITE_DONE)
        status = sqlite3_exec(copy->database, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
    connection_close(copy);
    return status == SQLITE_OK ||
           fail(context, ERROR_STORAGE, "the backup failed: %s", sqlite3_errstr(status));
}

/* `path` is cut down to its folder. */
static void sync_folder(char *path) {
    int folder = open(dirname(path), O_RDONLY | O_DIRECTORY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

bool store_backup(Store *store, Context *context, const char *path) {
    if (access(path, F_OK) == 0)
        return fail(context, ERROR_CONFLICT, "%s already exists", path);
    char *partial = context_format(context, "%s%s.partial-XXXXXX", *path == '/' ? "" : "./", path);
    if (!partial)
        return false;
    int file = mkstemp(partial);
    if (file < 0)
        return fail(context, ERROR_STORAGE, "%s: %s", path, strerror(errno));
    close(file);
    bool ok = copy_database(store, context, partial) &&
              (rename(partial, path) == 0 ||
               fail(context, ERROR_STORAGE, "%s: %s", path, strerror(errno)));
    if (ok)
        sync_folder(partial);
    else
        unlink(partial);
    return ok;
}
