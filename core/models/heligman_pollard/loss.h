/* One year's loss, the sum of (fitted q / observed q - 1)^2, with its normal equations. They are in
 * theta, the logarithms of A to H and K itself, which makes the valleys nearly straight. */
#ifndef CORE_MODELS_HELIGMAN_POLLARD_LOSS_H
#define CORE_MODELS_HELIGMAN_POLLARD_LOSS_H

#include "core/models/heligman_pollard/law.h"

/* A multiple of every vector width. */
enum { HP_MOST_AGES = (MAX_AGE + LANES) / LANES * LANES };

/* The ages with q > 0, rising. The entries after the last are 0. */
typedef struct {
    HpForm form;
    int n_ages;
    double age[HP_MOST_AGES], log_age[HP_MOST_AGES], inverse_q[HP_MOST_AGES];
} HpObservations;

typedef struct {
    double theta[HP_COUNT];
    double loss;                          /* infinite where the law has a pole within the ages */
    double gradient[HP_COUNT];            /* J'r, for the residuals r and their Jacobian J */
    double curvature[HP_COUNT][HP_COUNT]; /* J'J, in the lower triangle */
} HpPoint;

typedef struct {
    /* Sets all the rest from point->theta. */
    void (*evaluate)(const HpObservations *observations, HpPoint *point);
} HpKernels;

DECLARE_KERNELS(HpKernels, hp_kernels);

#endif
