/* Expected values are from R 4.2: arima(method = "ML", xreg = time), predict(), KalmanSmooth() and
 * lm(), or from closed forms. */
#include "tests/core/dynamics/factors.h"

static Context *context;
static FactorModel model;
static double *kappa;

static void set_up(void) {
    context = test_context(1);
    model = factors(context, sex_set(SEX_MALE), 1, false);
    kappa = model.predictors[SEX_MALE].kappa[0];
}

static void tear_down(void) {
    test_context_free(context);
}

static const Series *estimate(DynamicsSpec spec) {
    assert_ok(context, factor_model_estimate(context, &spec, &model));
    return model.dynamics->period.series;
}

START_TEST(random_walk_has_the_mean_and_variance_of_the_steps) {
    double steps[N];
    for (int t = 0; t < N; t++)
        steps[t] = sample_step(t);
    const Series *series = estimate(spec_of((ProcessSpec){PROCESS_RANDOM_WALK}));
    assert_close(series->estimate.constant, sample_mean(steps + 1, N - 1), 1e-13);
    assert_close(series->sigma, sample_std(steps + 1, N - 1), 1e-13);

    DynamicsSpec spec = spec_of((ProcessSpec){PROCESS_RANDOM_WALK});
    spec.trend_years = (Range){FIRST + 10, FIRST + 30};
    series = estimate(spec);
    assert_close(series->sigma, sample_std(steps + 11, 20), 1e-13);
    assert_close(central(context, &model, 0, LAST + 5), -2.25 + 5 * (3.14 - 16.77) / 20, 1e-12);
}

START_TEST(random_walk_bridges_gaps_anywhere) {
    static const double known[] = {NAN, 10, 8, NAN, NAN, 5, 2, NAN};
    model.predictors[SEX_MALE].years.last = FIRST + 7;
    memcpy(kappa, known, sizeof known);
    const Series *series = estimate(spec_of((ProcessSpec){PROCESS_RANDOM_WALK}));
    assert_close(series->sigma, sqrt((0.4 * 0.4 + 1.8 * 1.8 / 3 + 1.4 * 1.4) / 2), 1e-13);
    static const double bridged[] = {11.6, 10, 8, 7, 6, 5, 2, 0.4, -1.2};
    for (int t = 0; t < 9; t++)
        assert_close(central(context, &model, 0, FIRST + t), bridged[t], 1e-12);
}

typedef struct {
    int p, d, q;
    bool gaps;
    Range window;
    double coefficients[3], errors[3];
    double constant, constant_error, sigma, loglik;
    double forecast[2], deviation; /* 1 and 20 years on, and the error at 20 */
} ArimaCase;

static const ArimaCase arima_cases[] = {
    {2,
     1,
     1,
     .coefficients = {0.8715570, -0.6129045, -0.0086241},
     {0.17898, 0.13403, 0.21936},
     -0.3880087,
     0.15088,
     0.7651568,
     -54.7456461,
     {-2.8574295, -9.7385201},
     4.75275},
    {0,
     1,
     2,
     .coefficients = {0.9629292, 0.4640280},
     {0.12319, 0.16462},
     -0.3646958,
     0.28558,
     0.8197676,
     -57.8754239,
     {-2.9762988, -9.8141889},
     8.63193},
    {2,
     2,
     0,
     .coefficients = {0.3540402, -0.4738607},
     {0.12873, 0.12968},
     0,
     0,
     0.9411668,
     -62.7659891,
     {-3.1557613, -20.0771723},
     46.7851},
    {1,
     0,
     1,
     .coefficients = {0.3301638, 0.5811628},
     {0.17461, 0.14305},
     -0.3029469,
     0.28848,
     0.8609127,
     -61.3597605,
     {-0.6206152, -0.3029469},
     1.19668},
    {1,
     1,
     1,
     .gaps = true,
     .coefficients = {0.2363664, 0.6498405},
     {0.18369, 0.15658},
     -0.3690832,
     0.26516,
     0.8536927,
     -58.4334799,
     {-2.8373449, -9.9174844},
     8.01822},
    {1,
     1,
     1,
     .window = {FIRST + 10, FIRST + 39},
     {0.2940292, 0.5515219},
     {0.21009, 0.15815},
     -0.5653452,
     0.29459,
     0.7407126,
     -32.8219058,
     {-2.9817965, -13.7926810},
     7.05476},
};

/* From its own start R stops at -66.759, and it reaches this mode only from one nearby. */
START_TEST(arima_passes_a_local_maximum) {
    const Series *series = estimate(spec_of(arima(1, 2, 1)));
    assert_close(series->loglik, -65.7942175, 1e-7);
    assert_close(series->estimate.coefficients[0], 0.5801397, 1e-4);
    ck_assert_str_eq(context->warnings->items[0].code, "arima_boundary");
}

START_TEST(arima_agrees_with_r) {
    const ArimaCase *r = &arima_cases[_i];
    for (int t = 0; r->d == 0 && t < N; t++)
        kappa[t] = sample_step(t);
    if (r->gaps)
        kappa[19] = kappa[20] = kappa[39] = NAN;
    DynamicsSpec spec = spec_of(arima(r->p, r->d, r->q));
    if (r->window.first > 0)
        spec.trend_years = r->window;
    const Series *series = estimate(spec);
    for (int j = 0; j < r->p + r->q; j++) {
        ck_assert_double_eq_tol(series->estimate.coefficients[j], r->coefficients[j], 1e-4);
        assert_close(series_coefficient_error(series, j), r->errors[j], 0.005);
    }
    assert_close(series->estimate.constant, r->constant, 1e-4);
    assert_close(series->constant_error, r->constant_error, 0.01);
    assert_close(series->sigma, r->sigma, 1e-5);
    assert_close(series->loglik, r->loglik, 1e-7);
    assert_close(central(context, &model, 0, LAST + 1), r->forecast[0], 1e-4);
    assert_close(central(context, &model, 0, LAST + 20), r->forecast[1], 1e-4);
    double *values = simulate(context, (FactorSourceSpec){&model}, SEX_MALE, 0, LAST + 20);
    assert_close(sample_std(values, SCENARIOS), r->deviation, STD_TOLERANCE);
    if (r->gaps) {
        assert_close(central(context, &model, 0, FIRST + 20), 12.2808141, 1e-5);
        assert_close(central(context, &model, 0, FIRST + 39), 0.9616851, 1e-4);
    }
}

/* KPSS is 2.31 in levels and 0.10 in differences; R's lowest BIC of the 25 is 124.89. */
START_TEST(automatic_order_has_the_lowest_bic_and_stays_in_a_refit) {
    const Series *series = estimate(spec_of((ProcessSpec){PROCESS_ARIMA, .auto_order = true}));
    ck_assert(series->spec.p == 2 && series->spec.d == 1 && series->spec.q == 0);
    ck_assert_double_eq_tol(series->bic, 124.89, 0.005);

    FactorModel refit = factors(context, sex_set(SEX_MALE), 1, false);
    for (int t = 0; t < N; t++)
        refit.predictors[SEX_MALE].kappa[0][t] = sin(t * t);
    assert_ok(context, factor_model_reestimate(context, &model, &refit));
    const Series *again = refit.dynamics->period.series;
    ck_assert(again->spec.p == 2 && again->spec.d == 1 && again->spec.q == 0);
    ck_assert_double_lt(again->estimate.coefficients[0], 0);
}

START_TEST(a_refit_with_a_further_year_widens_the_window) {
    FactorModel refit = factors(context, sex_set(SEX_MALE), 1, false);
    model.predictors[SEX_MALE].years.last--;
    estimate(spec_of(arima(2, 1, 1)));
    assert_ok(context, factor_model_reestimate(context, &model, &refit));
    assert_close(refit.dynamics->period.series->loglik, arima_cases[0].loglik, 1e-7);
}

START_TEST(a_straight_line_has_no_noise) {
    for (int t = 0; t < N; t++)
        kappa[t] = 20 - t;
    const ProcessSpec processes[] = {{PROCESS_RANDOM_WALK}, arima(1, 1, 1), {PROCESS_ARIMA, true}};
    for (size_t i = 0; i < COUNT_OF(processes); i++) {
        ck_assert_double_lt(estimate(spec_of(processes[i]))->sigma, 1e-12);
        assert_close(central(context, &model, 0, LAST + 13), -40, 1e-12);
    }
}

START_TEST(autoregressions_agree_with_lm) {
    model = factors(context, sex_set(SEX_MALE), 2, false);
    for (int t = 0; t < N; t++) {
        model.predictors[SEX_MALE].kappa[0][t] = sample_step(t);
        model.predictors[SEX_MALE].kappa[1][t] = sin(t * t);
    }
    const Series *series = estimate(spec_of((ProcessSpec){PROCESS_VAR1}));
    assert_close(series->estimate.coefficients[0], 0.5939036695, 1e-9);
    assert_close(series_coefficient_error(series, 0), 0.1158610035, 1e-9);
    assert_close(series->sigma, 0.9834538323, 1e-9);

    series = estimate(spec_of((ProcessSpec){PROCESS_VAR1, .full = true}));
    assert_close(series[0].estimate.coefficients[1], 0.2284519937, 1e-9);
    assert_close(series[1].estimate.coefficients[0], -0.06824681445, 1e-9);
    assert_close(series_coefficient_error(&series[1], 0), 0.08418782027, 1e-9);
    assert_close(series[1].sigma, 0.7135390674, 1e-9);
    assert_close(series[1].growth, 0.5820910127, 1e-9);
    assert_close(model.dynamics->period.loadings[2], 0.06677432927, 1e-9);
    assert_close(central(context, &model, 0, LAST + 2), -0.410526935316, 1e-9);
    assert_close(central(context, &model, 1, LAST + 2), 0.009125914033, 1e-9);
}

START_TEST(an_explosive_estimate_is_reported_at_the_fit_and_at_the_source) {
    for (int t = 0; t < N; t++)
        kappa[t] = pow(1.03, t);
    assert_close(estimate(spec_of((ProcessSpec){PROCESS_AR1}))->growth, 1.03, 1e-12);
    ck_assert_str_eq(context->warnings->items[0].code, "explosive_dynamics");
    context->warnings->count = 0;
    source_of(context, (FactorSourceSpec){&model});
    ck_assert_int_eq(context->warnings->count, 1);
    assert_close(central(context, &model, 0, LAST + 10), pow(1.03, N + 9), 1e-11);

    assert_close(estimate(spec_of((ProcessSpec){PROCESS_AR1, .damp = true}))->growth, 1.03, 1e-12);
    ck_assert_str_eq(context->warnings->items[1].code, "damped_dynamics");
    assert_close(central(context, &model, 0, LAST + 10), pow(1.03, N - 1) * pow(0.99, 10), 1e-11);
}

START_TEST(what_cannot_be_estimated_is_refused) {
    DynamicsSpec spec = spec_of(arima(2, 1, 2));
    spec.trend_years = (Range){FIRST, FIRST + 5};
    assert_fails(context, factor_model_estimate(context, &spec, &model), ERROR_UNIDENTIFIABLE,
                 "at least 7 estimated years");
    for (int t = 0; t < N; t += 2)
        kappa[t] = NAN;
    spec = spec_of((ProcessSpec){PROCESS_AR1});
    assert_fails(context, factor_model_estimate(context, &spec, &model), ERROR_UNIDENTIFIABLE,
                 "consecutive");
    model = factors(context, sex_set(SEX_MALE), 2, false);
    spec = spec_of((ProcessSpec){PROCESS_VAR1, .full = true});
    assert_fails(context, factor_model_estimate(context, &spec, &model), ERROR_UNIDENTIFIABLE,
                 "collinear");
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, random_walk_has_the_mean_and_variance_of_the_steps);
    tcase_add_test(tests, random_walk_bridges_gaps_anywhere);
    tcase_add_loop_test(tests, arima_agrees_with_r, 0, COUNT_OF(arima_cases));
    tcase_add_test(tests, arima_passes_a_local_maximum);
    tcase_add_test(tests, automatic_order_has_the_lowest_bic_and_stays_in_a_refit);
    tcase_add_test(tests, a_refit_with_a_further_year_widens_the_window);
    tcase_add_test(tests, a_straight_line_has_no_noise);
    tcase_add_test(tests, autoregressions_agree_with_lm);
    tcase_add_test(tests, an_explosive_estimate_is_reported_at_the_fit_and_at_the_source);
    tcase_add_test(tests, what_cannot_be_estimated_is_refused);
}
