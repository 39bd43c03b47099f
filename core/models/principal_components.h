/* A smooth surface as a few factors, after Hyndman and Ullah. */
#ifndef CORE_MODELS_PRINCIPAL_COMPONENTS_H
#define CORE_MODELS_PRINCIPAL_COMPONENTS_H

#include "core/models/predictor.h"

typedef struct {
    /* ln m = alpha + sum beta kappa: alpha is the mean over the years, the betas are orthonormal
     * with sums of at least 0, and each kappa sums to 0. */
    Predictor predictor;
    double shares[MAX_TERMS]; /* of the variance about alpha */
    int rank;                 /* how many of the terms are more than rounding; the rest are 0 */
} Components;

/* `m` is above 0, and has at least `n_terms` ages and years. */
bool principal_components(Context *context, const Surface *m, int n_terms, Components *components);

#endif
