#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/embedded.h"
#include "server/store/disk_space.h"
#include "server/store/file_lock.h"

enum { APPLICATION_ID = 0x4C475644 }; /* "LGVD" */

_Static_assert(PAGE_BYTES == 8192 && LOG_RESERVE == 16777216, "writer_setup repeats them");

/* secure_delete overwrites what is deleted. The page size applies to a new file only. */
static const char writer_setup[] = "PRAGMA page_size = 8192;"
                                   "PRAGMA journal_mode = WAL;"
                                   "PRAGMA foreign_keys = ON;"
                                   "PRAGMA secure_delete = ON;"
                                   "PRAGMA journal_size_limit = 16777216;";

/* The script that leads from `version` to the next; NULL past the last. */
static const char *migration(int64_t version) {
    for (const EmbeddedFile *file = embedded_files; file->name; file++)
        if (strncmp(file->name, "migrations/", strlen("migrations/")) == 0 && version-- == 0)
            return file->bytes;
    return NULL;
}

static bool check_version(Store *store, Context *context) {
    Session session = {store, context, store->writer};
    int64_t application = query_integer(&session, "PRAGMA application_id", NULL);
    int64_t version = query_integer(&session, "PRAGMA user_version", NULL);
    if (application != APPLICATION_ID &&
        query_integer(&session, "SELECT count(*) FROM sqlite_schema", NULL) > 0)
        return fail(context, ERROR_STORAGE, "%s is another program's database", store->path);
    if (version != 0 && !migration(version - 1))
        return fail(context, ERROR_STORAGE,
                    "%s was written by a newer version of longevityd (schema %lld)", store->path,
                    (long long)version);
    return !session.failed;
}

static bool migrate(Store *store, Context *context) {
    const char *script = NULL;
    do {
        Session session = session_write(store, context);
        int64_t version = query_integer(&session, "PRAGMA user_version", NULL);
        script = migration(version);
        if (script) {
            char stamp[96];
            sqlite3_snprintf(sizeof stamp, stamp,
                             "PRAGMA application_id = %d; PRAGMA user_version = %lld",
                             APPLICATION_ID, (long long)version + 1);
            execute_script(&session, script);
            execute_script(&session, stamp);
        }
        if (!session_end(&session))
            return false;
    } while (script);
    return true;
}

/* The lock file goes last: closing any descriptor of a file drops SQLite's locks on it. */
static void close_store(void *data) {
    Store *store = data;
    for (Connection *reader = store->idle_readers, *next = NULL; reader; reader = next) {
        next = reader->next;
        connection_close(reader);
    }
    connection_close(store->writer);
    close(store->lock_file);
}

static bool has_log(const Store *store) {
    struct stat log;
    return stat(log_path(store), &log) == 0 && log.st_size > 0;
}

static bool connect_writer(Store *store, Context *context, StoreMode mode) {
    store->writer = connection_open(context, store->path, SQLITE_OPEN_READWRITE);
    if (!store->writer)
        return false;
    /* Closing would move another version's log into the file that we are about to refuse. */
    sqlite3 *database = store->writer->database;
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log(store), NULL);
    if (!check_version(store, context))
        return false;
    if (mode == STORE_READ)
        return true;
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false, NULL);
    Session session = {store, context, store->writer};
    execute_script(&session, writer_setup);
    if (session.failed || !migrate(store, context))
        return false;
    store_scrub(store);
    return true;
}

Store *store_open(Context *context, const char *path, StoreMode mode) {
    /* With a folder in front, SQLite takes neither ":memory:" nor "file:..." as special. */
    const char *plain =
        context_format(context, "%s%s", strchr(path, ':') && *path != '/' ? "./" : "", path);
    Store *store = plain ? NEW(context, Store) : NULL;
    if (!store)
        return NULL;
    int flags = mode == STORE_READ ? O_RDONLY : O_RDWR | O_CREAT;
    *store = (Store){.path = plain,
                     .lock_file = open(path, flags | O_CLOEXEC, S_IRUSR | S_IWUSR),
                     .write_lock = PTHREAD_MUTEX_INITIALIZER,
                     .needs_scrub = true,
                     .readers_lock = PTHREAD_MUTEX_INITIALIZER};
    if (store->lock_file < 0) {
        fail(context, ERROR_STORAGE, "%s: %s", path, strerror(errno));
        return NULL;
    }
    if (!context_defer(context, close_store, store))
        return NULL;
    if (mode == STORE_SERVE && !file_lock(store->lock_file, LOCK_SERVING)) {
        fail(context, ERROR_CONFLICT, "%s: %s", path,
             errno == EAGAIN ? "already in use by another longevityd" : strerror(errno));
        return NULL;
    }
    return connect_writer(store, context, mode) ? store : NULL;
}

/* All writers wait while this waits for readers, so it soon gives up. */
void store_scrub(Store *store) {
    enum { PATIENCE_MS = 100 };
    if (!atomic_load(&store->needs_scrub))
        return;
    sqlite3 *database = store->writer->database;
    pthread_mutex_lock(&store->write_lock);
    if (file_lock(store->lock_file, LOCK_WRITING)) {
        sqlite3_busy_timeout(database, PATIENCE_MS);
        int status =
            sqlite3_wal_checkpoint_v2(database, "main", SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
        atomic_store(&store->needs_scrub, status != SQLITE_OK);
        if (status == SQLITE_OK)
            disk_reserve_log(store);
        sqlite3_busy_timeout(database, BUSY_TIMEOUT_MS);
        file_unlock(store->lock_file, LOCK_WRITING);
    }
    pthread_mutex_unlock(&store->write_lock);
}
