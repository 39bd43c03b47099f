#include "tests/support/suite.h"

#include <stdint.h>
#include <string.h>

#include "core/data/curve.h"
#include "core/data/date.h"

static void count_call(void *calls) {
    ++*(int *)calls;
}

START_TEST(an_arena_frees_back_to_its_mark) {
    Context *context = test_context(1);
    int calls = 0;
    double *kept = NEW_ARRAY(context, double, 3);
    ck_assert(kept && (uintptr_t)kept % 64 == 0 && kept[2] == 0);
    size_t before = context->arena->budget->used;
    ArenaMark mark = arena_mark(context->arena);
    assert_ok(context, context_defer(context, count_call, &calls));
    arena_free(context->arena, NEW_ARRAY(context, char, 1000));
    ck_assert_int_eq(calls, 0);
    arena_release(context->arena, mark);
    ck_assert_int_eq(calls, 1);
    ck_assert_uint_eq(context->arena->budget->used, before);
    test_context_free(context);
}
END_TEST

START_TEST(allocations_fail_with_their_cause) {
    Context *context = test_context(1);
    assert_fails(context, NEW_ARRAY(context, double, SIZE_MAX / 2), ERROR_NO_MEMORY, "memory");
    context->arena->budget->limit = 1 << 20;
    assert_fails(context, NEW_ARRAY(context, char, 2 << 20), ERROR_LIMIT, "1 MB");
    test_context_free(context);
}
END_TEST

START_TEST(faults_are_capped_and_stay_utf8) {
    Context *context = test_context(1);
    char text[2 * FAULT_MESSAGE_SIZE + 1] = "";
    for (int i = 0; i < 2 * FAULT_MESSAGE_SIZE; i++)
        text[i] = "\xc3\xa6"[i % 2];
    for (int i = 0; i < MAX_FAULTS + 5; i++)
        fail_at(context, ERROR_INVALID, "/closure", "%s", text);
    error_prefix(context->error, 1, "/basis");
    const Fault *faults = context->error->faults;
    ck_assert_int_eq(context->error->n_omitted, 5);
    ck_assert_str_eq(faults[0].pointer, "/closure");
    ck_assert_str_eq(faults[1].pointer, "/basis/closure");
    ck_assert_str_eq(faults[0].message + FAULT_MESSAGE_SIZE - 4, "\xc3\xa6?");
    test_context_free(context);
}
END_TEST

static bool square(Context *context, void *data, size_t index) {
    if (index >= 500)
        return fail(context, ERROR_INVALID, "task %zu", index);
    ((size_t *)data)[index] = index * index;
    return true;
}

START_TEST(a_parallel_loop_reports_its_first_failure) {
    Context *context = test_context(_i);
    size_t squares[500] = {0};
    assert_ok(context, parallel_for(context, 500, square, squares));
    for (size_t i = 0; i < 500; i++)
        ck_assert_uint_eq(squares[i], i * i);
    assert_fails(context, parallel_for(context, 900, square, squares), ERROR_INVALID, "task 500");
    test_context_free(context);
}
END_TEST

START_TEST(dates_and_days_agree) {
    ck_assert_int_eq(date_to_days(19700101), 0);
    ck_assert_int_eq(date_to_days(20000301), 11017);
    ck_assert(date_make(2000, 2, 29) && !date_make(1900, 2, 29) && !date_make(2026, 13, 1));
    for (int32_t days = date_to_days(18500101); days < date_to_days(21500101); days++)
        if (date_to_days(date_from_days(days)) != days)
            ck_abort_msg("day %d", days);
    ck_assert_int_eq(date_nearest_month(20261216), 12 * 2027);
    ck_assert_int_eq(date_nearest_month(20261215), 12 * 2027 - 1);
}
END_TEST

START_TEST(a_curve_is_log_linear_and_keeps_its_last_forward_rate) {
    Curve curve = {2, (const double[]){0.01, 0.03}};
    assert_close(curve_discount(&curve, 0.5), pow(1.01, -0.5), 1e-14);
    assert_close(curve_discount(&curve, 1.5), 1 / (sqrt(1.01) * 1.03), 1e-14);
    assert_close(curve_discount(&curve, 5), pow(1.03, -2) * pow(1.01 / 1.03 / 1.03, 3), 1e-14);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, an_arena_frees_back_to_its_mark);
    tcase_add_test(tests, allocations_fail_with_their_cause);
    tcase_add_test(tests, faults_are_capped_and_stay_utf8);
    tcase_add_loop_test(tests, a_parallel_loop_reports_its_first_failure, 1, 6);
    tcase_add_test(tests, dates_and_days_agree);
    tcase_add_test(tests, a_curve_is_log_linear_and_keeps_its_last_forward_rate);
}
