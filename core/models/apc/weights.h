/* Which cells count, and whether they can identify the model. */
#ifndef CORE_MODELS_APC_WEIGHTS_H
#define CORE_MODELS_APC_WEIGHTS_H

#include "core/models/apc/problem.h"

/* Sets `used` and the problem's counts of cells. Fails with ERROR_UNIDENTIFIABLE and the cause. */
bool weigh_cells(Problem *problem, const Cells *cells, const Surface *offset, Cells *used);

#endif
