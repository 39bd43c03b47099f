/* Weighted least squares on the eta that each cell shows on its own, for starting values. */
#ifndef CORE_MODELS_APC_CRUDE_H
#define CORE_MODELS_APC_CRUDE_H

#include "core/models/apc/problem.h"

typedef struct {
    double *eta, *weight;
} Crude;

bool crude_create(const Problem *problem, Crude *crude);

/* Fits alpha and the series of the fixed terms; no term may be free. `determined` is false, and
 * nothing moves, where the cells cannot tell them apart. */
bool crude_fit_linear(Problem *problem, Crude crude, bool *determined);

/* Fits an absent period term, as a free one, to what the others leave. `leading` says that the
 * trend common to all ages is still there for it to take. */
void crude_fit_free(Problem *problem, Crude crude, Term *term, bool leading);

#endif
