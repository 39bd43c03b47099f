#include "core/basis/table_source.h"
#include "tests/support/suite.h"

static TableGrid grid_by_age(Range ages, double *values) {
    return (TableGrid){GRID_BY_AGE, {ages, GRID_ONE_COLUMN, values}};
}

/* Task n builds a table whose improvement is n per thousand, and reads m(61, 2030). */
static bool read_own_table(Context *context, void *data, size_t index) {
    double level[] = {0.01, 0.02};
    double improvement[] = {0, (double)index / 1000};
    Range ages = {60, 61};
    Table table = {.base_year = 2020};
    table.parts[SEX_FEMALE] = (TablePart){.rates = grid_by_age(ages, level),
                                          .improvement = grid_by_age(ages, improvement)};
    Source source;
    if (!table_source(context, &table, &source))
        return false;
    Lanes m[MAX_AGE + 1];
    source.rates(source.draw(context, source.self, (Block){.central = true}), SEX_FEMALE, 2030,
                 ages, m);
    ((double *)data)[index] = m[61].lane[LANES - 1];
    return true;
}

START_TEST(tasks_build_tables_of_their_own) {
    Context *context = test_context(2);
    double m[40];
    assert_ok(context, parallel_for(context, COUNT_OF(m), read_own_table, m));
    for (int i = 0; i < (int)COUNT_OF(m); i++)
        assert_close(m[i], 0.02 * pow(1 - i / 1000.0, 10), 1e-14);
    test_context_free(context);
}
END_TEST

START_TEST(extreme_years_give_finite_rates) {
    Context *context = test_context(1);
    Range ages = {0, 2};
    Table table = {.base_year = MAX_YEAR};
    table.parts[SEX_MALE] =
        (TablePart){.rates = grid_by_age(ages, (double[]){0, 0.5, 0.5}),
                    .improvement = grid_by_age(ages, (double[]){0.99, 0.99, -0.99})};
    Source source;
    Surface m;
    assert_ok(context, table_source(context, &table, &source) &&
                           table_source_surface(context, &source, SEX_MALE, ages,
                                                (Range){MIN_YEAR, MIN_YEAR}, &m));
    ck_assert(m.values[0] == 0 && m.values[1] == FORCE_CERTAIN_DEATH);
    ck_assert(m.values[2] >= 0 && m.values[2] < 1e-300);
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, tasks_build_tables_of_their_own);
    tcase_add_test(tests, extreme_years_give_finite_rates);
}
