/* Starting values. */
#ifndef CORE_MODELS_APC_START_H
#define CORE_MODELS_APC_START_H

#include "core/models/apc/problem.h"

/* A likelihood with products of parameters can have several maxima. The first `always` starts are
 * tried for every fit, and the rest until one converges. */
typedef struct {
    int always, most;
} StartCount;

StartCount count_starts(const Problem *problem);

/* Sets theta to the start of this index, with the terms in their final roles. Fails with
 * ERROR_UNIDENTIFIABLE where the cells leave even the linear part of the model undetermined. */
bool start_cold(Problem *problem, int index);

/* Sets theta from an earlier fit. A year or cohort that it lacks takes its neighbour's value. */
void start_warm(Problem *problem, const Predictor *earlier);

#endif
