#include "core/models/heligman_pollard/loss.h"
#include "core/models/heligman_pollard/trend.h"
#include "tests/support/suite.h"

static const double truth[HP_COUNT] = {0.0006, 0.02, 0.11, 0.0009, 11, 21, 0.00004, 1.1, -0.8};

static double q_of(HpForm form, const double *parameters, int age) {
    return -expm1(-hp_force(form, parameters, age));
}

/* The loss by the scalar law. */
static double plain_loss(const HpObservations *observations, const double *theta) {
    double parameters[HP_COUNT];
    for (int i = 0; i < HP_COUNT; i++)
        parameters[i] = i == HP_K ? theta[i] : exp(theta[i]);
    double loss = 0;
    for (int age = 0; age < observations->n_ages; age++)
        loss +=
            pow(q_of(observations->form, parameters, age) * observations->inverse_q[age] - 1, 2);
    return loss;
}

START_TEST(every_kernel_gives_the_loss_and_its_slopes) {
    HpObservations observations = {.form = (HpForm)_i, .n_ages = 91};
    for (int age = 0; age < observations.n_ages; age++) {
        observations.age[age] = age;
        observations.log_age[age] = age > 0 ? log(age) : 0;
        observations.inverse_q[age] =
            1 / (q_of(observations.form, truth, age) * (age % 3 ? 1 : 1.2));
    }
    for (Isa isa = 0; isa <= isa_best(); isa++) {
        HpPoint point;
        for (int i = 0; i < HP_COUNT; i++)
            point.theta[i] = i == HP_K ? truth[i] : log(truth[i]);
        KERNELS(hp_kernels, isa)->evaluate(&observations, &point);
        assert_close(point.loss, plain_loss(&observations, point.theta), 1e-12);
        for (int i = 0; i < hp_n_parameters(observations.form); i++) {
            HpPoint up = point;
            HpPoint down = point;
            up.theta[i] += 1e-6;
            down.theta[i] -= 1e-6;
            double rise =
                plain_loss(&observations, up.theta) - plain_loss(&observations, down.theta);
            assert_close(2 * point.gradient[i], rise / 2e-6, 1e-5);
        }
    }
}
END_TEST

START_TEST(exact_rates_give_back_their_parameters) {
    Context *context = test_context(1);
    HpFit fit = {(HpForm)_i, hp_widest_bounds};
    Range ages = {0, 90};
    Range years = {2000, 2000};
    Cells cells;
    assert_ok(context, surface_create(context, ages, years, 0, &cells.deaths) &&
                           surface_create(context, ages, years, 1, &cells.exposure) &&
                           surface_create(context, ages, years, 1, &cells.weight));
    for (int age = 0; age <= ages.last; age++)
        cells.deaths.values[age] = age == 7 ? 0 : hp_force(fit.form, truth, age);
    assert_ok(context, hp_fit(context, &cells, &fit));
    ck_assert(fit.by_year->converged && fit.by_year->at_bound == 0);
    for (int i = 0; i < hp_n_parameters(fit.form); i++)
        assert_close(fit.by_year->parameters[i], truth[i], 1e-7);

    fit.bounds.upper[HP_F] = 20;
    fit.bounds.lower[HP_B] = fit.bounds.upper[HP_B] = 0.03;
    assert_ok(context, hp_fit(context, &cells, &fit));
    ck_assert_uint_eq(fit.by_year->at_bound, 1U << HP_F);
    ck_assert(fit.by_year->parameters[HP_F] == 20 && fit.by_year->parameters[HP_B] == 0.03);
    test_context_free(context);
}
END_TEST

START_TEST(a_trend_leaves_out_years_at_a_bound_and_stays_in_bounds) {
    Context *context = test_context(1);
    HpYear years[30] = {0};
    HpFit fit = {HP_EIGHT, hp_widest_bounds, {1971, 2000}, years};
    for (int i = 0; i < 30; i++) {
        years[i].fitted = true;
        years[i].parameters[HP_E] = 10 + 0.1 * (i - 29);
        years[i].parameters[HP_F] = 20 - 0.2 * (i - 29);
    }
    years[28] = (HpYear){.fitted = true, .parameters = {[HP_E] = 500}, .at_bound = 1U << HP_B};
    TrendSpec spec = {TREND_AUTO, fit.years};
    Trend trends[HP_COUNT] = {0};
    assert_ok(context, hp_trend(context, &fit, HP_E, &spec, &trends[HP_E]) &&
                           hp_trend(context, &fit, HP_F, &spec, &trends[HP_F]));
    ck_assert(trends[HP_E].form == TREND_LINEAR && trends[HP_E].n_years == 29);
    assert_close(trends[HP_E].coefficients[1], 0.1, 1e-10);
    /* Both the line and the exponential pass 15 within a century. */
    ck_assert_int_eq(trends[HP_F].form, TREND_MEDIAN);

    spec.form = TREND_LINEAR;
    HpPath path;
    assert_ok(context, hp_trend(context, &fit, HP_F, &spec, &trends[HP_F]) &&
                           hp_path(context, &fit, trends, &path));
    assert_close(path.values[2010 - 1971][HP_F], 18, 1e-10);
    ck_assert_double_eq(path.values[2050 - 1971][HP_F], 15);
    spec.years = (Range){1998, 2000};
    assert_fails(context, hp_trend(context, &fit, HP_F, &spec, &trends[HP_F]), ERROR_UNIDENTIFIABLE,
                 "2 years");
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_kernel_gives_the_loss_and_its_slopes, HP_EIGHT, HP_NINE + 1);
    tcase_add_loop_test(tests, exact_rates_give_back_their_parameters, HP_EIGHT, HP_NINE + 1);
    tcase_add_test(tests, a_trend_leaves_out_years_at_a_bound_and_stays_in_bounds);
}
