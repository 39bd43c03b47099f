/* The exact Gaussian likelihood of an ARIMA with gaps. Ansley's transformation makes the covariance
 * banded, so one evaluation takes time in proportion to the length. The constant and each missing
 * value are regressors, which generalised least squares removes. */
#ifndef CORE_DYNAMICS_ARMA_H
#define CORE_DYNAMICS_ARMA_H

#include "core/dynamics/series.h"

/* w(t) = sum of ar_j w(t - j) + e(t) + sum of ma_j e(t - j). */
typedef struct {
    int p, q;
    double coefficients[MAX_COEFFICIENTS]; /* ar, then ma */
} Arma;

/* The AR coefficients that have these partial autocorrelations. */
void ar_from_partials(const double *partials, int n, double *ar);

/* The reverse. False where the process is not stationary. */
bool ar_to_partials(const double *ar, int n, double *partials);

/* Whether all roots of the AR polynomial, or of the MA one, lie beyond `modulus`. */
bool arma_ar_roots_beyond(const Arma *arma, double modulus);
bool arma_ma_roots_beyond(const Arma *arma, double modulus);

/* A differenced series with the workspace of its likelihood. */
typedef struct {
    int n; /* differences */
    int n_gaps;
    int n_columns;    /* a dummy for each gap, the constant where there is one, and the series */
    double *columns;  /* n_columns x n */
    double *whitened; /* the same, whitened and orthogonalised; the last is the residuals */
    double *triangle; /* n_columns x n_columns: R of that decomposition */
    double *band;     /* n x MAX_ORDER: L of the covariance L D L', by lag */
    double *inverse_d;
    double sum_of_squares, log_determinant; /* of the last evaluation */
} ArmaSample;

/* `values` has NAN for a gap, but not at either end. The constant is estimated where
 * `known_constant` is NAN. */
bool arma_sample_create(Context *context, const double *values, int n_values, int d,
                        double known_constant, ArmaSample *sample);

/* False where the AR part is not stationary. All below read the last evaluation. */
bool arma_evaluate(ArmaSample *sample, const Arma *arma);

static inline int arma_n_observations(const ArmaSample *sample) {
    return sample->n - sample->n_gaps;
}

/* n standardised one-step errors. */
static inline double *arma_residuals(const ArmaSample *sample) {
    return sample->whitened + (size_t)(sample->n_columns - 1) * sample->n;
}

/* At the best sigma. */
double arma_loglik(const ArmaSample *sample);

/* The expected value in each gap, then the constant where it is estimated. */
void arma_regression(const ArmaSample *sample, double *estimates);

/* The expected last q innovations, given the whole sample, oldest first. */
void arma_last_shocks(const ArmaSample *sample, const Arma *arma, double *shocks);

#endif
