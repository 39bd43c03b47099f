/* How well fitted rates agree with the deaths, for any model. */
#ifndef CORE_MODELS_DIAGNOSTICS_H
#define CORE_MODELS_DIAGNOSTICS_H

#include "core/data/dataset.h"
#include "core/models/likelihood.h"
#include "core/numerics/distributions.h"

/* On the cells' ages and years; NAN where a cell does not count. */
typedef struct {
    Surface expected; /* deaths */
    Surface pearson, deviance;
} Residuals;

bool residuals_compute(Context *context, const FittedCells *fitted, Residuals *residuals);

typedef enum { GROUP_AGE, GROUP_YEAR, GROUP_COHORT } Grouping;

typedef struct {
    int key; /* the age, year or birth year */
    int n_cells;
    double deaths, expected;
    double mean, root_mean_square; /* of the residuals */
} ResidualGroup;

/* The groups that have a cell that counts, ascending. `residuals` may be a window of the others. */
bool residuals_group(Context *context, const Surface *residuals, const Surface *deaths,
                     const Surface *expected, Grouping by, ResidualGroup **groups, int *n_groups);

enum { N_RESIDUAL_LIMITS = 3 };

/* 2, 2.576 and 3. */
extern const double residual_limits[N_RESIDUAL_LIMITS];

/* A standard normal statistic with its two-sided p-value. */
typedef struct {
    double statistic, p_value;
} NormalTest;

/* A figure is NAN where the cells cannot give it. */
typedef struct {
    int n_observations;
    double loglik, deviance, aic, bic;
    double degrees_of_freedom;              /* observations less parameters */
    double chi_squared, chi_squared_p;      /* the sum of squared Pearson residuals */
    double dispersion, deviance_dispersion; /* that sum and the deviance, per degree of freedom */
    int n_beyond[N_RESIDUAL_LIMITS];        /* Pearson residuals, in absolute value */
    double r_squared;                       /* of the rates: q for the binomial, else m */
    double mape;                            /* a share, over the cells with deaths */
    double deaths, expected;
    Interval actual_to_expected; /* 95%, exact for Poisson deaths */
    int n_positive, n_negative;
    NormalTest signs;
    int n_runs; /* of one sign, through the ages of each year in turn */
    NormalTest runs;
} Diagnostics;

/* Fails with ERROR_UNIDENTIFIABLE where no cell counts. */
bool diagnostics_compute(Context *context, const FittedCells *fitted, double n_parameters,
                         Diagnostics *diagnostics);

#endif
