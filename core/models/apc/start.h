/* Starting values. */
#ifndef CORE_MODELS_APC_START_H
#define CORE_MODELS_APC_START_H

#include "core/models/apc/crude.h"

typedef struct Recipe Recipe;

/* A likelihood with products of parameters can have several maxima. At least `least` starts are
 * tried, and then up to `most`, until `agreeing` of them have reached the highest one. */
typedef struct {
    int least, most, agreeing;
    const Recipe *recipes;
    Crude crude;
} Starts;

bool starts_create(Problem *problem, Starts *starts);

/* Sets theta to the start of this index, with the terms in their final roles. Fails with
 * ERROR_UNIDENTIFIABLE where the cells leave even the linear part of the model undetermined. */
bool start_cold(Problem *problem, const Starts *starts, int index);

/* Sets theta from an earlier fit. A year or cohort that it lacks takes its neighbour's value. */
void start_warm(Problem *problem, const Predictor *earlier);

#endif
