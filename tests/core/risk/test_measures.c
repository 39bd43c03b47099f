#include <string.h>

#include "core/numerics/random.h"
#include "core/numerics/statistics.h"
#include "core/risk/measures.h"
#include "tests/support/suite.h"

static const Levels levels = {3, {0.5, 0.975, 0.995}};

/* Small samples, and samples with many ties, against a full sort. */
START_TEST(measures_follow_their_definitions) {
    Context *context = test_context(1);
    Random random = random_start((RandomKey){_i, STREAM_SEARCH});
    static const size_t sizes[] = {1, 2, 3, 17, 201, 1000, 1001, 2500};
    size_t n = sizes[_i % COUNT_OF(sizes)];
    double values[2500];
    for (size_t i = 0; i < n; i++)
        values[i] = _i < 8 ? random_normal(&random) : (double)random_below(&random, _i - 7);
    Distribution found;
    assert_ok(context, distribution_describe(context, values, n, &levels, &found));
    double median = sample_median(values, n);
    for (int i = 0; i < levels.count; i++) {
        size_t first = (size_t)fmin(floor(levels.values[i] * (double)(n - 1)) + 1, (double)n - 1);
        const RiskMeasure *measure = &found.measures[i];
        ck_assert_double_eq(measure->var.value,
                            sorted_quantile(values, n, levels.values[i]) - median);
        ck_assert_double_eq_tol(measure->cvar.value,
                                sample_mean(values + first, n - first) - median, 1e-12);
        ck_assert_double_ge(measure->cvar.value, measure->var.value);
        ck_assert(isfinite(measure->var.standard_error + measure->cvar.standard_error));
    }
    for (int i = 0; i < N_REPORTED_QUANTILES; i++)
        ck_assert_double_eq(found.quantiles[i].value,
                            sorted_quantile(values, n, reported_quantiles[i]));
    size_t counted = 0;
    for (int bin = 0; bin < found.histogram.n_bins; bin++)
        counted += found.histogram.counts[bin];
    ck_assert_uint_eq(counted, n);
    test_context_free(context);
}
END_TEST

enum { N_FIGURES = 7, N_REPEATS = 400, N_DRAWS = 4000 };

/* The total is standard normal, and the part is 0.36 of it plus noise. */
static void sample_figures(Context *context, Random *random, Estimate figures[N_FIGURES]) {
    static double total[N_DRAWS];
    static double part[N_DRAWS];
    for (int i = 0; i < N_DRAWS; i++) {
        part[i] = 0.6 * random_normal(random);
        total[i] = part[i] + 0.8 * random_normal(random);
    }
    Distribution found;
    Tails tails;
    Estimate contributions[MAX_LEVELS];
    assert_ok(context, distribution_describe(context, total, N_DRAWS, &levels, &found) &&
                           tails_find(context, total, N_DRAWS, &levels, &found, &tails));
    cvar_contributions(&tails, part, contributions);
    Estimate all[] = {found.mean,         found.median,          found.std,
                      found.quantiles[5], found.measures[1].var, found.measures[1].cvar,
                      contributions[1]};
    memcpy(figures, all, sizeof all);
}

/* The normal law's figures are closed forms. The spread of 400 repeats is itself known to 3.5%. */
START_TEST(standard_errors_match_the_spread_of_repeats) {
    static const double truth[N_FIGURES] = {0, 0, 1, 1.644854, 1.959964, 2.337803, 0.36 * 2.337803};
    Context *context = test_context(1);
    Random random = random_start((RandomKey){1, STREAM_SEARCH});
    double values[N_FIGURES][N_REPEATS];
    double errors[N_FIGURES][N_REPEATS];
    for (int repeat = 0; repeat < N_REPEATS; repeat++) {
        Estimate figures[N_FIGURES];
        sample_figures(context, &random, figures);
        for (int i = 0; i < N_FIGURES; i++) {
            values[i][repeat] = figures[i].value;
            errors[i][repeat] = figures[i].standard_error;
        }
    }
    for (int i = 0; i < N_FIGURES; i++) {
        double spread = sample_std(values[i], N_REPEATS);
        assert_close(sample_mean(errors[i], N_REPEATS), spread, 0.11);
        ck_assert_double_eq_tol(sample_mean(values[i], N_REPEATS), truth[i], 0.25 * spread);
    }
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, measures_follow_their_definitions, 0, 16);
    tcase_add_test(tests, standard_errors_match_the_spread_of_repeats);
}
