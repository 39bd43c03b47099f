/* What every C suite shares. A suite's file defines add_tests(), and main() is here. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <math.h>

#include <check.h>
#undef fail /* check's old name for ck_abort_msg() */

#include "core/base/context.h"

void add_tests(TCase *tests);

/* A context on the best instruction set, with a pool of this many threads. */
Context *test_context(int workers);

/* Frees it, with all that was allocated in it. */
void test_context_free(Context *context);

/* Fails the test with the first fault, unless `call` succeeds. */
#define assert_ok(context, call)                                                                   \
    ck_assert_msg(call, "%s failed: %s", #call, (context)->error->faults[0].message)

/* `call` must fail with this code, and with `words` in its first fault. Clears the error. */
#define assert_fails(context, call, code, words)                                                   \
    check_failure(context, !(call), code, words, __FILE__, __LINE__)

/* |got - expected| <= relative |expected|. */
#define assert_close(got, expected, relative)                                                      \
    check_close(got, expected, relative, #got, __FILE__, __LINE__)

void check_failure(Context *context, bool failed, ErrorCode code, const char *words,
                   const char *file, int line);
void check_close(double got, double expected, double relative, const char *what, const char *file,
                 int line);

#endif
