/* A local minimum of the loss within bounds, by Levenberg-Marquardt steps in a trust region. */
#ifndef CORE_MODELS_HELIGMAN_POLLARD_SEARCH_H
#define CORE_MODELS_HELIGMAN_POLLARD_SEARCH_H

#include "core/models/heligman_pollard/loss.h"

typedef struct {
    const HpObservations *observations;
    const HpKernels *kernels;
    HpBounds bounds; /* on theta */
    int iterations;  /* of all searches so far */
} HpSearch;

typedef struct {
    double tolerance; /* on the relative fall of the loss that is still to come */
    int most_iterations;
} HpEffort;

/* Moves `point` on from its theta, and is false where it ran out of iterations or could not start.
 * The loss never rises. */
bool hp_search(HpSearch *search, HpEffort effort, HpPoint *point);

#endif
