#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/document.h"
#include "server/base/scratch.h"
#include "server/store/removal.h"
#include "server/store/session.h"
#include "server/store/submission.h"
#include "tests/support/suite.h"

static bool never_run(Call *call, const void *plan, Thing *job) {
    return call && plan && job;
}

static const Resource inputs = {"inputs", "input"}, jobs = {"jobs", "job", .run = never_run};

enum { ARRAY_BYTES = (512 << 10) + 3 };

typedef struct {
    Context *context;
    Shelf shelf;
    Draft input, job; /* the job holds the input inline */
    Reference reference;
    Array array, empty;
} Fixture;

static void remove_file(void *path) {
    remove(path);
}

static Thing make_thing(Context *context, const Resource *resource, const char *id) {
    Thing thing = {resource, .warnings = json_keep(context, json_array())};
    snprintf(thing.id, sizeof thing.id, "%s", id);
    thing.status = resource == &jobs ? STATUS_QUEUED : STATUS_SUCCEEDED;
    *(resource == &jobs ? &thing.request : &thing.document) = json_keep(context, json_object());
    return thing;
}

static Fixture *open_fixture(void) {
    Context *context = test_context(1);
    Fixture *it = NEW(context, Fixture);
    char *folder = mkdtemp(context_format(context, "/tmp/longevityd-test-XXXXXX"));
    char *path = context_format(context, "%s/store.db", folder);
    context_defer(context, remove_file, folder);
    context_defer(context, remove_file, path);
    unsigned char *bytes = NEW_ARRAY(context, unsigned char, ARRAY_BYTES);
    for (size_t i = 0; i < ARRAY_BYTES; i++)
        bytes[i] = (unsigned char)(i % 251);
    *it = (Fixture){context,
                    {store_open(context, path, STORE_SERVE), "a"},
                    {make_thing(context, &inputs, "input"), .parent = &it->job, .next = &it->job},
                    {make_thing(context, &jobs, "job"), &it->reference},
                    {&it->input.thing},
                    {"values", bytes, ARRAY_BYTES, &it->empty},
                    {"empty", bytes, 0}};
    it->input.thing.arrays = &it->array;
    assert_ok(context, it->shelf.store);
    return it;
}

static bool submit(Fixture *it, Context *context) {
    const char *earlier = NULL;
    return store_submit(it->shelf, context, &(Submission){&it->input, {"key", "hash"}, 10},
                        &earlier);
}

static int64_t count_rows(Fixture *it) {
    Session session = session_read(it->shelf.store, it->context);
    ck_assert(
        query_integer(&session, "SELECT integrity_check = 'ok' FROM pragma_integrity_check", NULL));
    int64_t count = query_integer(&session,
                                  "SELECT (SELECT count(*) FROM things) + (SELECT count(*) FROM"
                                  " chunks) + (SELECT count(*) FROM dependencies)",
                                  NULL);
    assert_ok(it->context, session_end(&session));
    return count;
}

/* Two things, one dependency, three chunks and an empty one. */
enum { ALL_ROWS = 7 };

static bool read_back(Fixture *it, Context *context) {
    Lookup lookup = store_lookup(&it->shelf);
    Array array;
    if (!lookup.read_array(lookup.self, context, &it->input.thing, "values", &array))
        return false;
    ck_assert_uint_eq(array.n_bytes, ARRAY_BYTES);
    ck_assert(memcmp(array.data, it->array.data, ARRAY_BYTES) == 0);
    return true;
}

static bool list(Fixture *it, Context *context) {
    Page page;
    if (!store_list(it->shelf, context, (Selection){.before = INT64_MAX, .limit = 5}, &page))
        return false;
    ck_assert_int_eq(page.count, 1);
    ck_assert_str_eq(page.records[0].request, "{}");
    return true;
}

static bool delete_job(Fixture *it, Context *context) {
    JobName *deleted = NULL;
    return store_delete(it->shelf, context, "job", &deleted);
}

START_TEST(arrays_come_back_whole_and_only_to_their_owner) {
    Fixture *it = open_fixture();
    Context *context = it->context;
    assert_ok(context, submit(it, context) && read_back(it, context));
    Lookup lookup = store_lookup(&it->shelf);
    Array array;
    assert_ok(context, lookup.read_array(lookup.self, context, &it->input.thing, "empty", &array));
    ck_assert(array.data && array.n_bytes == 0);
    assert_ok(context, lookup.read_array(lookup.self, context, &it->input.thing, "none", &array));
    ck_assert_ptr_null(array.data);
    it->shelf.owner = "b";
    assert_fails(context, read_back(it, context), ERROR_STORAGE, "no longer stored");
    it->shelf.owner = "a";
    Session session = session_write(it->shelf.store, context);
    execute(&session, "DELETE FROM chunks WHERE start > 0 AND length(bytes) > 3", NULL);
    assert_ok(context, session_end(&session));
    assert_fails(context, read_back(it, context), ERROR_STORAGE, "cannot be read whole");
    test_context_free(context);
}
END_TEST

START_TEST(a_thing_cannot_rest_on_another_funds) {
    Fixture *it = open_fixture();
    Context *context = it->context;
    const char *earlier = NULL;
    assert_ok(context, submit(it, context));
    Shelf other = {it->shelf.store, "b"};
    assert_fails(context, store_submit(other, context, &(Submission){&it->job, {0}, 10}, &earlier),
                 ERROR_UNKNOWN_INPUT, "input");
    Session session = session_write(other.store, context);
    execute(&session, "INSERT INTO dependencies VALUES ('b', 'job', 'input')", NULL);
    assert_fails(context, session_end(&session), ERROR_INTERNAL, "constraint");
    ck_assert_int_eq(count_rows(it), ALL_ROWS);
    test_context_free(context);
}
END_TEST

/* Fails the first allocation, then the second, and so on until the step gets through. */
static void fail_each_allocation(Fixture *it, bool (*step)(Fixture *, Context *)) {
    int64_t before = count_rows(it);
    for (long n = 1;; n++) {
        Budget budget = {.fail_at = n};
        Scratch scratch;
        bool ok = step(it, scratch_open(&scratch, &budget));
        scratch_close(&scratch);
        if (ok) {
            ck_assert(n > 1 && budget.n_allocations < n);
            return;
        }
        ck_assert_int_eq(scratch.error.code, ERROR_NO_MEMORY);
        ck_assert_int_eq(count_rows(it), before);
    }
}

START_TEST(a_failed_allocation_changes_nothing) {
    Fixture *it = open_fixture();
    fail_each_allocation(it, submit);
    ck_assert_int_eq(count_rows(it), ALL_ROWS);
    fail_each_allocation(it, read_back);
    fail_each_allocation(it, list);
    fail_each_allocation(it, delete_job);
    assert_ok(it->context, store_erase(it->shelf.store, it->context));
    ck_assert_int_eq(count_rows(it), 0);
    test_context_free(it->context);
}
END_TEST

START_TEST(sqlite_out_of_memory_changes_nothing) {
    Fixture *it = open_fixture();
    int n_failures = 0;
    for (bool ok = false; !ok; n_failures += !ok) {
        error_clear(it->context->error);
        sqlite3_hard_heap_limit64(sqlite3_memory_used() + 1 + n_failures * 20000);
        ok = submit(it, it->context);
        sqlite3_hard_heap_limit64(0);
        ck_assert(ok || it->context->error->code == ERROR_NO_MEMORY);
        ck_assert_int_eq(count_rows(it), ok ? ALL_ROWS : 0);
    }
    ck_assert_int_gt(n_failures, 3);
    test_context_free(it->context);
}
END_TEST

START_TEST(a_failed_write_changes_nothing) {
    Fixture *it = open_fixture();
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    int n_failures = 0;
    for (bool ok = false; !ok; n_failures += !ok) {
        error_clear(it->context->error);
        store_scrub(it->shelf.store);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)n_failures * 50000, usual.rlim_max});
        ok = submit(it, it->context);
        setrlimit(RLIMIT_FSIZE, &usual);
        ck_assert(ok || it->context->error->code == ERROR_STORAGE);
        ck_assert_int_eq(count_rows(it), ok ? ALL_ROWS : 0);
    }
    ck_assert_int_gt(n_failures, 10);
    assert_ok(it->context, read_back(it, it->context));
    test_context_free(it->context);
}
END_TEST

START_TEST(a_cancelled_job_takes_no_result) {
    Fixture *it = open_fixture();
    Context *context = it->context;
    JobName *ready = NULL, *cancelled = NULL;
    bool started = false, stored = true;
    assert_ok(context, submit(it, context) && store_ready_jobs(it->shelf.store, context, &ready));
    ck_assert(ready && !ready->next);
    assert_ok(context, store_start_job(it->shelf, context, ready->id, "{}", &started) && started);
    assert_ok(context, store_cancel(it->shelf, context, "job", &cancelled));
    ck_assert(cancelled && !cancelled->next);
    it->job.thing.arrays = &it->empty;
    Outcome outcome = {&it->job.thing, "{}", "{}", "[]"};
    assert_ok(context, store_end_job(it->shelf, context, "job", &outcome, &stored) && !stored);
    assert_ok(context, store_start_job(it->shelf, context, "job", "{}", &started) && !started);
    ck_assert_int_eq(count_rows(it), ALL_ROWS);
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, arrays_come_back_whole_and_only_to_their_owner);
    tcase_add_test(tests, a_thing_cannot_rest_on_another_funds);
    tcase_add_test(tests, a_failed_allocation_changes_nothing);
    tcase_add_test(tests, sqlite_out_of_memory_changes_nothing);
    tcase_add_test(tests, a_failed_write_changes_nothing);
    tcase_add_test(tests, a_cancelled_job_takes_no_result);
}
