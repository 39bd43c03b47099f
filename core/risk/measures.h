/* Risk measures of a simulated liability, with their Monte Carlo standard errors. */
#ifndef CORE_RISK_MEASURES_H
#define CORE_RISK_MEASURES_H

#include <stdint.h>

#include "core/base/context.h"

enum { MAX_LEVELS = 16, N_REPORTED_QUANTILES = 7, HISTOGRAM_BINS = 50 };

/* Confidence levels, from 0.5 to below 1. */
typedef struct {
    int count;
    double values[MAX_LEVELS];
} Levels;

typedef struct {
    double value, standard_error;
} Estimate;

typedef struct {
    double level, quantile;
    Estimate var;  /* quantile - median */
    Estimate cvar; /* mean beyond the quantile - median */
} RiskMeasure;

/* Bins of one width from the least value to the greatest; one bin where those are the same. */
typedef struct {
    int n_bins;
    double edges[HISTOGRAM_BINS + 1];
    size_t counts[HISTOGRAM_BINS];
} Histogram;

extern const double reported_quantiles[N_REPORTED_QUANTILES];

typedef struct {
    Estimate mean, median, std;
    Estimate quantiles[N_REPORTED_QUANTILES];
    Histogram histogram;
    RiskMeasure measures[MAX_LEVELS];
} Distribution;

/* n is at least 1. This and the next two fail where a value is not finite. */
bool distribution_describe(Context *context, const double *values, size_t n, const Levels *levels,
                           Distribution *distribution);

/* Only the measures, one for each level. */
bool risk_measure(Context *context, const double *values, size_t n, const Levels *levels,
                  RiskMeasure *measures);

/* The quantiles at any levels strictly between 0 and 1. */
bool quantiles_estimate(Context *context, const double *values, size_t n, const double *levels,
                        int n_levels, Estimate *quantiles);

/* A total's scenarios, ready to share its CVaR among parts that add up to it. */
typedef struct {
    const double *values;
    size_t n;
    const Levels *levels;
    const Distribution *distribution;
    uint32_t *scenarios[MAX_LEVELS]; /* beyond each level's quantile */
} Tails;

/* Borrows its arguments. */
bool tails_find(Context *context, const double *values, size_t n, const Levels *levels,
                const Distribution *distribution, Tails *tails);

/* For each level, the part's mean in the total's tail, less its expected value where the total is
 * at its median. The latter is read off the part's regression on the total, which unlike one
 * middle scenario is stable, and also adds up. */
void cvar_contributions(const Tails *tails, const double *part, Estimate *contributions);

#endif
