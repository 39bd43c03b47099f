/* A dataset's observed rates as a source. */
#ifndef CORE_BASIS_DATASET_SOURCE_H
#define CORE_BASIS_DATASET_SOURCE_H

#include "core/basis/source.h"
#include "core/data/dataset.h"

/* Later years keep the last one's rates. Cells without exposure are holes. */
bool dataset_source(Context *context, const Dataset *dataset, Source *source);

#endif
