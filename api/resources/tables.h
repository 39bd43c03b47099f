/* Stored mortality tables, for the bases that rest on them. */
#ifndef API_RESOURCES_TABLES_H
#define API_RESOURCES_TABLES_H

#include "api/call.h"
#include "core/basis/source.h"
#include "core/data/table.h"

bool table_load(Call *call, const Thing *thing, Table *table);

/* Fails, without a pointer, for an improvement scale that has no rates. */
bool table_load_source(Call *call, const Thing *table, Source *source);

#endif
