#include <string.h>

#include "core/models/experience/graduation.h"
#include "core/models/experience/graduation_tests.h"
#include "core/models/experience/relational.h"
#include "core/numerics/random.h"
#include "tests/support/suite.h"

static const Range ages = {60, 84}, years = {2000, 2007};

static double true_rate(int age, int year) {
    double x = age - 70, t = year - 2003;
    return exp(-4 + 0.1 * x + 0.001 * x * x - 0.02 * t + 0.0005 * x * t);
}

/* Expected deaths with a seed of 0, and otherwise Poisson ones. */
static Cells make_cells(Context *context, double exposure, uint64_t seed, Surface *truth) {
    Cells cells = {0};
    assert_ok(context, surface_create(context, ages, years, 0, &cells.deaths) &&
                           surface_create(context, ages, years, exposure, &cells.exposure) &&
                           surface_create(context, ages, years, 1, &cells.weight) &&
                           surface_create(context, ages, years, 0, truth));
    Random random = random_start((RandomKey){.seed = seed});
    for (int age = ages.first; age <= ages.last; age++) {
        for (int year = years.first; year <= years.last; year++) {
            double mean = exposure * (*surface_at(truth, age, year) = true_rate(age, year));
            *surface_at(&cells.deaths, age, year) = seed ? random_poisson(&random, mean) : mean;
        }
    }
    return cells;
}

static Graduation smooth(Context *context, GraduationForm form, double degree, double bandwidth,
                         const Cells *cells, const Surface *reference) {
    double in_logs = bandwidth / 10;
    TuningGrid plane = {&degree, 1, &bandwidth, 1}, line = {&degree, 1, &in_logs, 1};
    GraduationSpec spec = {form, form == FORM_RELATIONAL ? line : plane, line};
    Graduation graduation;
    assert_ok(context, graduate(context, &spec, cells, reference, &graduation));
    return graduation;
}

START_TEST(each_form_gives_back_a_polynomial_of_its_degree) {
    Context *context = test_context(1);
    Surface truth;
    Cells cells = make_cells(context, 1e4, 0, &truth);
    for (GraduationForm form = FORM_SURFACE; form <= FORM_ADDITIVE; form++) {
        Graduation graduation = smooth(context, form, 2, 6, &cells, &truth);
        ck_assert(graduation.converged && graduation.smoothing.n_widened == 0);
        for (size_t cell = 0; cell < surface_size(&truth); cell++)
            assert_close(graduation.m.values[cell], truth.values[cell], 1e-9);
    }
    /* Without end, a window is one regression, with a degree of freedom for each coefficient. */
    for (int degree = 0; degree <= LOCAL_MAX_DEGREE; degree++)
        assert_close(smooth(context, FORM_SURFACE, degree, 1e6, &cells, NULL).degrees_of_freedom,
                     (degree + 1) * (degree + 2) / 2.0, 1e-4);
    test_context_free(context);
}
END_TEST

START_TEST(intervals_cover_the_true_rates) {
    enum { TRIALS = 40 };
    Context *context = test_context(1);
    double covered = 0;
    for (int seed = 1; seed <= TRIALS; seed++) {
        Surface truth, lower, upper;
        Cells cells = make_cells(context, 2000, seed, &truth);
        Graduation graduation = smooth(context, _i, 2, 5, &cells, &truth);
        assert_ok(context, graduation_interval(context, &graduation, 0.9, &lower, &upper));
        for (size_t i = 0; i < surface_size(&truth); i++)
            covered += (lower.values[i] < truth.values[i] && truth.values[i] < upper.values[i]) /
                       (double)(TRIALS * surface_size(&truth));
    }
    ck_assert_double_gt(covered, 0.86);
    ck_assert_double_lt(covered, _i == FORM_ADDITIVE ? 0.99 : 0.94);
    test_context_free(context);
}
END_TEST

START_TEST(sparse_windows_widen) {
    Context *context = test_context(1);
    Surface truth;
    Cells cells = make_cells(context, 2, 3, &truth);
    for (int degree = 0; degree <= LOCAL_MAX_DEGREE; degree++) {
        Graduation graduation = smooth(context, _i, degree, 1.5, &cells, &truth);
        ck_assert_int_gt(graduation.smoothing.n_widened, 0);
        for (size_t cell = 0; cell < surface_size(&truth); cell++)
            ck_assert(graduation.m.values[cell] > 1e-5 && graduation.m.values[cell] < 10);
    }
    /* One death leaves nothing but a constant, of about one over the exposure. */
    memset(cells.deaths.values, 0, surface_size(&truth) * sizeof(double));
    cells.deaths.values[100] = 1;
    Graduation constant = smooth(context, FORM_SURFACE, 2, 3, &cells, NULL);
    ck_assert_int_eq(constant.smoothing.n_lowered, surface_size(&truth));
    assert_close(constant.m.values[0], 1.0 / 400, 0.05);
    test_context_free(context);
}
END_TEST

START_TEST(workers_and_instruction_sets_agree) {
    Context *alone = test_context(1), *pool = test_context(5);
    Surface truth;
    Cells cells = make_cells(alone, 300, 1, &truth);
    Graduation first = smooth(alone, FORM_ADDITIVE, 3, 7, &cells, &truth);
    ck_assert_mem_eq(smooth(pool, FORM_ADDITIVE, 3, 7, &cells, &truth).m.values, first.m.values,
                     surface_size(&truth) * sizeof(double));
    for (pool->isa = ISA_PORTABLE; pool->isa < isa_best(); pool->isa++) {
        Graduation other = smooth(pool, FORM_ADDITIVE, 3, 7, &cells, &truth);
        for (size_t cell = 0; cell < surface_size(&truth); cell++)
            assert_close(other.m.values[cell], first.m.values[cell], 1e-8);
    }
    test_context_free(alone);
    test_context_free(pool);
}
END_TEST

START_TEST(brass_gives_back_its_parameters) {
    Context *context = test_context(1);
    Surface reference;
    Cells cells = make_cells(context, 1000, 0, &reference);
    for (size_t cell = 0; cell < surface_size(&reference); cell++) {
        double odds = exp(0.3) * pow(reference.values[cell] / (1 - reference.values[cell]), 1.2);
        cells.deaths.values[cell] = 1000 * odds / (1 + odds);
    }
    RelationalFit fit;
    assert_ok(context, brass_fit(context, &cells, &reference, _i, &fit));
    ck_assert_ptr_null(fit.not_converged);
    assert_close(fit.relation.alpha, 0.3, 1e-6);
    assert_close(fit.relation.beta, 1.2, 1e-6);
    test_context_free(context);
}
END_TEST

/* The figures are SciPy's: poisson, chi2, wilcoxon and kstwobign. */
START_TEST(tests_of_a_graduation_match_scipy) {
    Context *context = test_context(1);
    double deaths[] = {3, 5, 8, 4, 6, 12, 15, 9, 20, 25};
    double m[] = {4, 4, 6, 6, 9, 9, 12, 12, 17, 18};
    for (size_t i = 0; i < COUNT_OF(m); i++)
        m[i] /= 1024;
    Surface rates = {{60, 64}, {2000, 2001}, m};
    Cells cells = {.deaths = {rates.ages, rates.years, deaths}};
    GraduationTests got;
    assert_ok(context, surface_create(context, rates.ages, rates.years, 1024, &cells.exposure) &&
                           surface_create(context, rates.ages, rates.years, 1, &cells.weight) &&
                           graduation_tests(context, &cells, &rates, 2, &got));
    double pairs[][2] = {{got.smr.ratio, 107.0 / 97},
                         {got.smr.interval.lower, 0.904011156670},
                         {got.smr.interval.upper, 1.332974714236},
                         {got.smr.p_value, 0.333984366969},
                         {got.likelihood_ratio.statistic, 8.345313578146},
                         {got.likelihood_ratio.p_value, 0.400486106057},
                         {got.wilcoxon.statistic, 0.827340303992},
                         {got.wilcoxon.p_value, 0.408044205687},
                         {got.kolmogorov_smirnov.statistic, 0.059736005396},
                         {got.kolmogorov_smirnov.p_value, 0.839711434313},
                         {got.serial_correlation.statistic, -0.758430115705},
                         {got.serial_correlation.p_value, 0.984030144028}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_close(pairs[i][0], pairs[i][1], 1e-9);
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_form_gives_back_a_polynomial_of_its_degree);
    tcase_add_loop_test(tests, intervals_cover_the_true_rates, FORM_SURFACE, FORM_ADDITIVE + 1);
    tcase_add_loop_test(tests, sparse_windows_widen, FORM_SURFACE, FORM_ADDITIVE + 1);
    tcase_add_test(tests, workers_and_instruction_sets_agree);
    tcase_add_loop_test(tests, brass_gives_back_its_parameters, BRASS_DISTANCE, BRASS_POISSON + 1);
    tcase_add_test(tests, tests_of_a_graduation_match_scipy);
}
