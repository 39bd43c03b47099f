/* Of all the parameters that give the same rates, the one set that is reported. */
#ifndef CORE_MODELS_APC_CONSTRAINTS_H
#define CORE_MODELS_APC_CONSTRAINTS_H

#include "core/models/apc/problem.h"

/* Clears gamma of the polynomial that the other terms absorb, centres each kappa where there is an
 * alpha, makes each free term's kappa orthogonal to all others, and has each free beta sum to 1.
 * It needs eta, and sets it anew. `moved` gets the largest change in a cell with weight. */
bool apply_constraints(Problem *problem, double *moved);

#endif
