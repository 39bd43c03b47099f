/* Stored datasets, for the jobs that read them. */
#ifndef API_RESOURCES_DATASETS_H
#define API_RESOURCES_DATASETS_H

#include "api/call.h"
#include "core/data/dataset.h"

/* Resolves `node`, which is an id, a name or a dataset inline, and loads it. */
bool dataset_read(Call *call, Node node, Dataset *dataset);

bool dataset_load(Call *call, const Thing *thing, Dataset *dataset);

/* The same in two steps: all but the surfaces, and then those of a sex that the dataset has. */
bool dataset_load_outline(Call *call, const Thing *thing, Dataset *dataset);
bool dataset_load_sex(Call *call, const Thing *thing, Sex sex, Dataset *dataset);

#endif
