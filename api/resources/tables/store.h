/* A table as a stored thing. table_load() reads it back. */
#ifndef API_RESOURCES_TABLES_STORE_H
#define API_RESOURCES_TABLES_STORE_H

#include "api/resources/tables.h"

/* Attaches the arrays, and describes the table in the thing's document and warnings. */
bool table_store(Call *call, const Table *table, Thing *thing);

#endif
