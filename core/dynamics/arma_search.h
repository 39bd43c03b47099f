/* Finds the ARMA of the highest likelihood, and chooses orders. */
#ifndef CORE_DYNAMICS_ARMA_SEARCH_H
#define CORE_DYNAMICS_ARMA_SEARCH_H

#include "core/dynamics/arma.h"

/* Each leaves a stationary and invertible process in `arma`, and the sample evaluated at it. */

/* For the orders in `arma`, from many starts. */
bool arma_search(Context *context, ArmaSample *sample, Arma *arma);

/* From the coefficients in `arma` alone, for a refit. */
bool arma_refine(Context *context, ArmaSample *sample, Arma *arma);

/* The lowest BIC over p, q <= 4, among the fits with no root near the unit circle. */
bool arma_select(Context *context, ArmaSample *sample, Arma *arma);

/* Of the last evaluation. Sigma and the constant count as parameters. */
double arma_bic(const ArmaSample *sample, const Arma *arma);

/* How often to difference until the KPSS test accepts a constant level at 5%; at most twice.
 * `values` has NAN for a gap, and is overwritten. */
int kpss_differences(double *values, int n);

#endif
