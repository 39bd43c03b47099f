#include "core/models/likelihood.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "core/numerics/distributions.h"

/* Keeps the binomial's variance above 0. */
#define HIGHEST_Q (1 - 1e-14)

const char *const likelihood_names[] = {"poisson", "binomial", "negative_binomial", NULL};

DeathLaw death_law(Likelihood likelihood, double dispersion, double deaths, double exposure,
                   double m) {
    if (likelihood != LIKELIHOOD_BINOMIAL)
        return (DeathLaw){likelihood, exposure * m, dispersion};
    double trials = initial_exposure(deaths, exposure);
    double q = -expm1(-m);
    return (DeathLaw){likelihood, trials * (q > HIGHEST_Q ? HIGHEST_Q : q), trials};
}

/* The variance is expected (1 + this expected). */
static double variance_bend(DeathLaw law) {
    if (law.likelihood == LIKELIHOOD_POISSON)
        return 0;
    return (law.likelihood == LIKELIHOOD_BINOMIAL ? -1 : 1) / law.size;
}

double death_variance(DeathLaw law) {
    return law.expected * (1 + variance_bend(law) * law.expected);
}

/* Half the deviance is D ln(D / expected) plus a term of each law's own. This is that term; the
 * slope of the whole in D is ln(D / expected) + `slope`. */
static double deviance_rest(DeathLaw law, double deaths, double *slope) {
    double excess = deaths - law.expected;
    *slope = 0;
    if (law.likelihood == LIKELIHOOD_POISSON)
        return -excess;
    /* The survivors of the binomial; for the negative binomial, -(size + D). */
    double rest = (law.likelihood == LIKELIHOOD_BINOMIAL ? law.size : -law.size) - deaths;
    if (rest == 0)
        return 0;
    *slope = -log1p(-excess / (rest + excess));
    return -rest * *slope;
}

double death_deviance(DeathLaw law, double deaths) {
    double slope = 0;
    double half = deviance_rest(law, deaths, &slope);
    if (deaths > 0)
        half += deaths * log(deaths / law.expected);
    return half < 0 ? 0 : 2 * half;
}

double death_residual(DeathLaw law, double deaths) {
    return copysign(sqrt(death_deviance(law, deaths)), deaths - law.expected);
}

/* ln Γ(x + 1) - (x ln x - x), by Stirling's series where that is exact to 2e-13. */
static double stirling_rest(double x) {
    if (x < 12)
        return x == 0 ? 0 : log_gamma(x + 1) - x * log(x) + x;
    double inverse = 1 / x, s = inverse * inverse;
    double series = 1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680)));
    return 0.5 * log(2 * M_PI * x) + series * inverse;
}

/* In a saturated law the terms x ln x - x of all the factorials cancel against the rest. */
double death_saturated_loglik(DeathLaw law, double deaths) {
    double loglik = -stirling_rest(deaths);
    if (law.likelihood == LIKELIHOOD_BINOMIAL)
        loglik += stirling_rest(law.size) - stirling_rest(law.size - deaths);
    if (law.likelihood == LIKELIHOOD_NEGATIVE_BINOMIAL)
        loglik +=
            stirling_rest(law.size + deaths) - stirling_rest(law.size) - log1p(deaths / law.size);
    return loglik;
}

/* Newton's method on the deviance, which is convex in D, kept between the expected deaths and the
 * end of the law's range. */
static double solve_for_deaths(DeathLaw law, double residual) {
    enum { MAX_STEPS = 50 };
    double target = residual * residual;
    double end = residual < 0 ? 0 : law.likelihood == LIKELIHOOD_BINOMIAL ? law.size : INFINITY;
    if (isfinite(end) && death_deviance(law, end) <= target)
        return end;
    double deaths = law.expected, step = residual * sqrt(death_variance(law));
    for (int i = 0; i < MAX_STEPS; i++) {
        bool inside = residual < 0 ? deaths + step > end : deaths + step < end;
        deaths = inside ? deaths + step : (deaths + end) / 2;
        if (inside && i > 0 && step * step < 1e-7 * fmin(deaths, fabs(end - deaths)))
            break;
        double slope = 0, log_ratio = log(deaths / law.expected);
        double half = deaths * log_ratio + deviance_rest(law, deaths, &slope);
        step = (target / 2 - half) / (log_ratio + slope);
    }
    return deaths;
}

/* Where the residual r is small beside the spread, a series gives the deviation to five digits.
 * With V the variance as a function of the mean, and z = r / sqrt(V):
 *   D = expected + V z (1 + V' z / 6 + (3 V V'' - V'^2) z^2 / 72 + V' (4 V'^2 - 9 V V'') z^3 /
 * 1080). */
double deaths_of_residual(DeathLaw law, double residual) {
    double variance = death_variance(law), z = residual / sqrt(variance);
    double slope = 1 + 2 * variance_bend(law) * law.expected,
           bend = 2 * variance_bend(law) * variance;
    if (!(z * z * (slope * slope + fabs(bend)) < 0.1))
        return solve_for_deaths(law, residual);
    double third = (3 * bend - slope * slope) * (1.0 / 72);
    double fourth = slope * (4 * slope * slope - 9 * bend) * (1.0 / 1080);
    return law.expected + variance * z * (1 + z * (slope * (1.0 / 6) + z * (third + z * fourth)));
}
