/* Several populations as one. */
#ifndef CORE_DATA_POOL_H
#define CORE_DATA_POOL_H

#include "core/data/dataset.h"

/* Adds deaths and exposures, times the weights, over the sexes, ages and years that all parts
 * cover. A cell that one part lacks is missing. The exposure is initial where that of every part
 * is, and else central. Fails, pointing at "/pool", where the parts have nothing in common. */
bool dataset_pool(Context *context, const Dataset *parts, const double *weights, size_t n_parts,
                  Dataset *pool);

#endif
