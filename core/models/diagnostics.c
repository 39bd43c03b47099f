#include "core/models/diagnostics.h"

#include <math.h>

const double residual_limits[N_RESIDUAL_LIMITS] = {2, 2.576, 3};

/* Sums that the diagnostics do not keep. */
typedef struct {
    double saturated_loglik;
    double rates, squared_rates, squared_errors, relative_errors;
    int n_with_deaths;
    int last_sign;
} Sums;

static inline void add_cell(const FittedCells *fitted, const Residuals *residuals, size_t i,
                            Diagnostics *out, Sums *sums) {
    double deaths = fitted->cells->deaths.values[i], exposure = fitted->cells->exposure.values[i];
    double expected = residuals->expected.values[i], excess = deaths - expected;
    double pearson = residuals->pearson.values[i], deviance = residuals->deviance.values[i];
    out->n_observations++;
    out->deaths += deaths;
    out->expected += expected;
    out->deviance += deviance * deviance;
    out->chi_squared += pearson * pearson;
    for (int k = 0; k < N_RESIDUAL_LIMITS; k++)
        out->n_beyond[k] += fabs(pearson) > residual_limits[k];

    int sign = (excess > 0) - (excess < 0);
    out->n_positive += excess > 0;
    out->n_negative += excess < 0;
    out->n_runs += sign * (sign - sums->last_sign) != 0;
    sums->last_sign = sign ? sign : sums->last_sign;

    bool of_q = fitted->likelihood == LIKELIHOOD_BINOMIAL;
    double per_life = 1 / (of_q ? initial_exposure(deaths, exposure) : exposure);
    double rate = deaths * per_life, error = excess * per_life;
    sums->rates += rate;
    sums->squared_rates += rate * rate;
    sums->squared_errors += error * error;
    if (deaths > 0) {
        sums->relative_errors += fabs(excess) / deaths;
        sums->n_with_deaths++;
    }
}

static NormalTest normal_test(double deviation, double variance) {
    if (!(variance > 0))
        return (NormalTest){NAN, NAN};
    double statistic = deviation / sqrt(variance);
    return (NormalTest){statistic, 2 * normal_cdf(-fabs(statistic))};
}

/* The sign test has a continuity correction. The runs test is Wald and Wolfowitz's. */
static void test_signs(Diagnostics *out) {
    double n = out->n_positive + out->n_negative;
    double pairs = 2.0 * out->n_positive * out->n_negative;
    out->signs = normal_test(fmax(fabs(n - 2 * out->n_negative) - 1, 0), n);
    out->runs = normal_test(out->n_runs - (pairs / n + 1), pairs * (pairs - n) / (n * n * (n - 1)));
}

static void finish(const Sums *sums, double n_parameters, Diagnostics *out) {
    double n = out->n_observations;
    out->loglik = sums->saturated_loglik - out->deviance / 2;
    out->aic = -2 * out->loglik + 2 * n_parameters;
    out->bic = -2 * out->loglik + n_parameters * log(n);

    double freedom = out->degrees_of_freedom = n - n_parameters;
    bool testable = freedom > 0 && isfinite(out->chi_squared);
    out->chi_squared_p = testable ? chi_squared_tail(out->chi_squared, freedom) : NAN;
    out->dispersion = testable ? out->chi_squared / freedom : NAN;
    out->deviance_dispersion = testable ? out->deviance / freedom : NAN;

    double spread = sums->squared_rates - sums->rates * sums->rates / n;
    out->r_squared = spread > 1e-12 * sums->squared_rates ? 1 - sums->squared_errors / spread : NAN;
    out->mape = sums->n_with_deaths > 0 ? sums->relative_errors / sums->n_with_deaths : NAN;
    Interval deaths = poisson_interval(out->deaths, 0.95);
    out->actual_to_expected =
        (Interval){deaths.lower / out->expected, deaths.upper / out->expected};
    test_signs(out);
}

bool diagnostics_compute(Context *context, const FittedCells *fitted, double n_parameters,
                         Diagnostics *diagnostics) {
    ArenaMark mark = arena_mark(context->arena);
    Residuals residuals;
    if (!residuals_compute(context, fitted, &residuals))
        return false;
    size_t n_years = range_length(fitted->rates->years), n_cells = surface_size(fitted->rates);
    Sums sums = {.saturated_loglik = likelihood_kernels(context->isa)->saturated_loglik(fitted)};
    Diagnostics totals = {0};
    for (size_t year = 0; year < n_years; year++)
        for (size_t i = year; i < n_cells; i += n_years)
            if (!isnan(residuals.expected.values[i]))
                add_cell(fitted, &residuals, i, &totals, &sums);
    arena_release(context->arena, mark);
    *diagnostics = totals;
    if (diagnostics->n_observations == 0)
        return fail(context, ERROR_UNIDENTIFIABLE,
                    "no cell of these ages and years has both an exposure and a fitted rate");
    finish(&sums, n_parameters, diagnostics);
    return true;
}
