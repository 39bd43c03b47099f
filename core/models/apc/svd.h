/* Lee and Carter's own estimator (1992): least squares on the observed eta. */
#ifndef CORE_MODELS_APC_SVD_H
#define CORE_MODELS_APC_SVD_H

#include "core/models/apc/problem.h"

/* It needs deaths in every cell of the years that have weight. */
bool svd_check(const Problem *problem);

/* Sets theta and eta. */
bool svd_estimate(Problem *problem);

#endif
