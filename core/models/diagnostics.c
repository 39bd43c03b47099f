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

static void add_sign(int sign, Diagnostics *out, Sums *sums) {
    if (sign == 0)
        return;
    out->n_positive += sign > 0;
    out->n_negative += sign < 0;
    out->n_runs += sign != sums->last_sign;
    sums->last_sign = sign;
}

static void add_cell(DeathLaw law, double deaths, double exposure, Diagnostics *out, Sums *sums) {
    double excess = deaths - law.expected;
    double squared_residual = excess == 0 ? 0 : excess * excess / death_variance(law);
    out->n_observations++;
    out->deaths += deaths;
    out->expected += law.expected;
    out->deviance += death_deviance(law, deaths);
    out->chi_squared += squared_residual;
    for (int i = 0; i < N_RESIDUAL_LIMITS; i++)
        out->n_beyond[i] += squared_residual > residual_limits[i] * residual_limits[i];
    add_sign((excess > 0) - (excess < 0), out, sums);

    double per_life = 1 / (law.likelihood == LIKELIHOOD_BINOMIAL ? law.size : exposure);
    double rate = deaths * per_life, error = excess * per_life;
    sums->saturated_loglik += death_saturated_loglik(law, deaths);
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
    const Cells *cells = fitted->cells;
    size_t n_years = range_length(cells->deaths.years), n_cells = surface_size(&cells->deaths);
    Sums sums = {0};
    *diagnostics = (Diagnostics){0};
    for (size_t year = 0; year < n_years; year++) {
        for (size_t i = year; i < n_cells; i += n_years) {
            DeathLaw law;
            if (fitted_law(fitted, i, &law))
                add_cell(law, cells->deaths.values[i], cells->exposure.values[i], diagnostics,
                         &sums);
        }
    }
    if (diagnostics->n_observations == 0)
        return fail(context, ERROR_UNIDENTIFIABLE,
                    "no cell of these ages and years has both an exposure and a fitted rate");
    finish(&sums, n_parameters, diagnostics);
    return true;
}
