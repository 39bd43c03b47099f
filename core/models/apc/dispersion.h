/* The negative binomial: deaths have the variance expected (1 + expected / size). */
#ifndef CORE_MODELS_APC_DISPERSION_H
#define CORE_MODELS_APC_DISPERSION_H

#include "core/models/apc/search.h"

/* From the present eta, maximises the likelihood in the size and in theta by turns. */
bool fit_dispersion(Problem *problem, SearchEnd *end);

#endif
