#include "core/numerics/random.h"
#include "tests/core/dynamics/factors.h"

static const SexSet both = 1U << SEX_MALE | 1U << SEX_FEMALE;
static const ProcessSpec walk = {PROCESS_RANDOM_WALK};
static Context *context;

static void set_up(void) {
    context = test_context(1);
}

static void tear_down(void) {
    test_context_free(context);
}

static void estimate(FactorModel *model, DynamicsSpec spec) {
    assert_ok(context, factor_model_estimate(context, &spec, model));
}

/* Both sexes, with every parameter disturbed, and two cohorts clipped at each end. */
static FactorModel noisy(int n_terms, uint32_t number) {
    FactorModel model = factors(context, both, n_terms, true);
    Random random = random_start((RandomKey){.scenario = number});
    for (Sex sex = SEX_MALE; sex <= SEX_FEMALE; sex++) {
        Predictor *predictor = &model.predictors[sex];
        for (int term = 0; term < n_terms; term++)
            for (int t = 0; t < N; t++)
                predictor->kappa[term][t] += 0.4 * random_normal(&random);
        for (int c = 0; c < N + n_terms; c++)
            predictor->gamma[c] =
                c < 2 || c >= N + n_terms - 2 ? NAN : sin(c / 3.0) + 0.2 * random_normal(&random);
    }
    return model;
}

static double step_covariance(const double *x, const double *y, int n) {
    double steps[2][N];
    for (int t = 1; t < n; t++) {
        steps[0][t - 1] = x[t] - x[t - 1];
        steps[1][t - 1] = y[t] - y[t - 1];
    }
    return sample_covariance(steps[0], steps[1], n - 1);
}

/* With h years ahead and n steps behind, the covariance is h S, and h^2 S / n more for the drift.
 */
START_TEST(walks_have_the_covariance_of_their_steps) {
    FactorModel model = noisy(2, 0);
    DynamicsSpec spec = spec_of(walk);
    estimate(&model, spec);
    double steps = step_covariance(model.predictors[SEX_MALE].kappa[0],
                                   model.predictors[SEX_FEMALE].kappa[1], N);
    FactorSourceSpec how = {&model, .draw_parameters = _i};
    double *men = simulate(context, how, SEX_MALE, 0, LAST + 40);
    double *women = simulate(context, how, SEX_FEMALE, 1, LAST + 40);
    assert_close(sample_covariance(men, women, SCENARIOS), steps * (40 + _i * 1600.0 / (N - 1)),
                 3 * STD_TOLERANCE);
    ck_assert_double_eq_tol(sample_mean(men, SCENARIOS), central(context, &model, 0, LAST + 40),
                            3.5 * sample_std(men, SCENARIOS) / sqrt(SCENARIOS));
    spec.correlate_sexes = false;
    estimate(&model, spec);
    women = simulate(context, how, SEX_FEMALE, 1, LAST + 40);
    ck_assert_double_lt(fabs(sample_covariance(men, women, SCENARIOS)),
                        3.5 * sample_std(men, SCENARIOS) * sample_std(women, SCENARIOS) /
                            sqrt(SCENARIOS));
}

START_TEST(more_series_than_years_keep_their_covariance) {
    FactorModel model = noisy(6, 0);
    DynamicsSpec spec = spec_of(walk);
    spec.trend_years = (Range){FIRST, FIRST + 4};
    estimate(&model, spec);
    const Panel *panel = &model.dynamics->period;
    for (int i = 0; i < 12; i++) {
        for (int j = 0; j <= i; j++) {
            double correlation = 0;
            for (int k = 0; k < 12; k++)
                correlation += panel->loadings[12 * i + k] * panel->loadings[12 * j + k];
            ck_assert_double_eq_tol(
                correlation * panel->series[i].sigma * panel->series[j].sigma,
                step_covariance(panel->series[i].values, panel->series[j].values, 5), 1e-10);
        }
    }
}

static void assert_same(const double *a, const double *b, double tolerance) {
    for (int lane = 0; lane < LANES; lane++)
        ck_assert_msg(fabs(a[lane] - b[lane]) <= tolerance, "lane %d: %.17g, not %.17g", lane,
                      a[lane], b[lane]);
}

START_TEST(a_path_depends_on_neither_horizon_nor_storage_nor_instruction_set) {
    FactorModel model = noisy(3, 0);
    DynamicsSpec spec = spec_of((ProcessSpec){PROCESS_VAR1, .full = true});
    spec.period[1] = spec.cohort = arima(1, 1, 1);
    estimate(&model, spec);
    FactorModel copy;
    assert_ok(context, factor_model_copy(context, &model, &copy));
    Source source = source_of(context, (FactorSourceSpec){&model, .draw_parameters = true});
    Source copied = source_of(context, (FactorSourceSpec){&copy, .draw_parameters = true});
    Block near = {false, 9, 32, LAST + 7};
    Block far = {false, 9, 32, LAST + 100};
    for (int age = 0; age <= 3; age++) {
        context->isa = isa_best();
        Lanes expected = read_block(context, &source, near, SEX_FEMALE, age, LAST + 7);
        ck_assert(expected.lane[0] != expected.lane[1]);
        assert_same(read_block(context, &copied, far, SEX_FEMALE, age, LAST + 7).lane,
                    expected.lane, 0);
        for (context->isa = 0; context->isa < isa_best(); context->isa++)
            assert_same(read_block(context, &source, near, SEX_FEMALE, age, LAST + 7).lane,
                        expected.lane, 1e-11);
    }
    size_t count = 0;
    double *numbers = factor_model_pack(context, &model, &count);
    assert_fails(context, factor_model_unpack(context, numbers, count - 1, &copy), ERROR_STORAGE,
                 "damaged");
}

START_TEST(excluding_the_last_years_is_like_ending_earlier) {
    FactorModel excluded = factors(context, both, 1, false);
    FactorModel shorter = factors(context, both, 1, false);
    for (Sex sex = SEX_MALE; sex <= SEX_FEMALE; sex++) {
        excluded.predictors[sex].kappa[0][N - 1] = excluded.predictors[sex].kappa[0][N - 2] = NAN;
        shorter.predictors[sex].years.last -= 2;
    }
    estimate(&excluded, spec_of(arima(1, 1, 1)));
    estimate(&shorter, spec_of(arima(1, 1, 1)));
    Source sources[] = {source_of(context, (FactorSourceSpec){&excluded}),
                        source_of(context, (FactorSourceSpec){&shorter})};
    Block block = {false, 1, 0, LAST + 5};
    for (int year = LAST - 2; year <= LAST + 5; year++)
        assert_same(read_block(context, &sources[0], block, SEX_MALE, 0, year).lane,
                    read_block(context, &sources[1], block, SEX_MALE, 0, year).lane, 0);
}

/* Age 1 shows gamma, so year t shows the cohort t - 1, whose index is t - FIRST. */
START_TEST(cohorts_are_supplied_and_fitted_years_keep_theirs) {
    FactorModel model = noisy(1, 0);
    const double *gamma = model.predictors[SEX_MALE].gamma;
    DynamicsSpec spec = spec_of(walk);
    spec.last_cohort = FIRST + 39;
    estimate(&model, spec);
    double products = 0;
    double squares = 0;
    for (int c = 3; c <= 40; c++) {
        products += gamma[c] * gamma[c - 1];
        squares += gamma[c - 1] * gamma[c - 1];
    }
    double phi = products / squares;
    ck_assert_double_eq(central(context, &model, 1, FIRST + 1), 0);
    assert_close(central(context, &model, 1, FIRST + 45), gamma[45], 1e-11);
    assert_close(central(context, &model, 1, LAST), gamma[40] * pow(phi, 7), 1e-11);
    assert_close(central(context, &model, 1, LAST + 3), gamma[40] * pow(phi, 10), 1e-11);
    double *values = simulate(context, (FactorSourceSpec){&model}, SEX_MALE, 1, LAST + 3);
    assert_close(sample_std(values, SCENARIOS),
                 model.dynamics->cohort.series->sigma * sqrt((1 - pow(phi, 20)) / (1 - phi * phi)),
                 STD_TOLERANCE);
    spec.cohort.process = PROCESS_ZERO;
    estimate(&model, spec);
    ck_assert_double_eq(simulate(context, (FactorSourceSpec){&model}, SEX_MALE, 1, LAST + 1)[5], 0);
}

START_TEST(cohorts_seen_only_where_they_have_no_effect_are_not_trusted) {
    FactorModel model = factors(context, sex_set(SEX_MALE), 5, true);
    Predictor *predictor = &model.predictors[SEX_MALE];
    memcpy(predictor->beta_cohort, (double[]){0.01, 1, 1, 1, -0.02, 0.01}, 6 * sizeof(double));
    for (int c = 0; c < N + 5; c++)
        predictor->gamma[c] = c < 2 || c == N + 4 ? -200 : pow(0.9, c);
    estimate(&model, spec_of(walk));
    const Series *gamma = model.dynamics->cohort.series;
    assert_close(gamma->estimate.coefficients[0], 0.9, 1e-12);
    ck_assert_int_eq(gamma->last_known, LAST - 1);
    ck_assert_str_eq(context->warnings->items[0].code, "faint_cohorts");
}

/* The coefficient lies within two standard errors of 1, so many plain draws would explode. */
START_TEST(drawn_coefficients_stay_stationary) {
    FactorModel model = factors(context, sex_set(SEX_MALE), 1, false);
    estimate(&model, spec_of(_i ? arima(1, 0, 0) : (ProcessSpec){PROCESS_AR1}));
    FactorSourceSpec how = {&model, .draw_parameters = true, .no_innovations = true};
    double *next = simulate(context, how, SEX_MALE, 0, LAST + 1);
    double *after = simulate(context, how, SEX_MALE, 0, LAST + 2);
    double ratios[SCENARIOS];
    for (int n = 0; n < SCENARIOS; n++)
        ratios[n] = (after[n] - next[n]) / (next[n] - sample[N - 1]);
    sort_doubles(ratios, SCENARIOS);
    ck_assert_double_lt(ratios[SCENARIOS - 1], 1);
    ck_assert_double_gt(ratios[SCENARIOS - 1], 0.999);
    ck_assert_double_lt(ratios[0], 0.96);
}

START_TEST(each_scenario_follows_its_variant) {
    enum { VARIANTS = 5 };
    FactorModel variants[VARIANTS];
    for (int i = 0; i < VARIANTS; i++) {
        variants[i] = noisy(2, i);
        variants[i].predictors[SEX_MALE].beta[1][1] *= 1 + i;
        estimate(&variants[i], spec_of(arima(0, 1, 1)));
    }
    Source source =
        source_of(context, (FactorSourceSpec){variants, variants, VARIANTS, .no_innovations = _i});
    Block block = {false, 3, 48, LAST + 9};
    for (int lane = 0; lane < LANES; lane++) {
        Source own = source_of(context, (FactorSourceSpec){&variants[(48 + lane) % VARIANTS]});
        Block own_block = {_i, 3, 48, LAST + 9};
        for (int year = LAST - 3; year <= LAST + 9; year += 4)
            for (int age = 0; age <= 2; age++)
                ck_assert_double_eq_tol(
                    read_block(context, &source, block, SEX_MALE, age, year).lane[lane],
                    read_block(context, &own, own_block, SEX_MALE, age, year).lane[lane], 1e-11);
    }
}

START_TEST(the_logit_link_and_given_fitted_rates) {
    FactorModel model = factors(context, sex_set(SEX_MALE), 1, false);
    model.predictors[SEX_MALE].link = LINK_LOGIT;
    estimate(&model, spec_of(walk));
    Surface fitted[SEX_COUNT] = {0};
    assert_ok(context, surface_create(context, (Range){0, 1}, (Range){FIRST, LAST}, 0.25, fitted));
    FactorSourceSpec how = {&model, .no_innovations = true, .fitted = fitted};
    assert_close(simulate(context, how, SEX_MALE, 0, LAST)[3], 100 * log(0.25), 1e-14);
    double q = 1 / (1 + exp(-0.01 * (-2.25 + (-2.25 - 15.82) / 47)));
    assert_close(simulate(context, how, SEX_MALE, 0, LAST + 1)[3], 100 * log(-log(1 - q)), 1e-13);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, walks_have_the_covariance_of_their_steps, 0, 2);
    tcase_add_test(tests, more_series_than_years_keep_their_covariance);
    tcase_add_test(tests, a_path_depends_on_neither_horizon_nor_storage_nor_instruction_set);
    tcase_add_test(tests, excluding_the_last_years_is_like_ending_earlier);
    tcase_add_test(tests, cohorts_are_supplied_and_fitted_years_keep_theirs);
    tcase_add_test(tests, cohorts_seen_only_where_they_have_no_effect_are_not_trusted);
    tcase_add_loop_test(tests, drawn_coefficients_stay_stationary, 0, 2);
    tcase_add_loop_test(tests, each_scenario_follows_its_variant, 0, 2);
    tcase_add_test(tests, the_logit_link_and_given_fitted_rates);
}
