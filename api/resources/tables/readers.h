/* The forms in which a table arrives. */
#ifndef API_RESOURCES_TABLES_READERS_H
#define API_RESOURCES_TABLES_READERS_H

#include "api/fields.h"
#include "api/resource.h"
#include "api/resources/tables/piece.h"

/* What a user may say about any form of table. */
typedef struct {
    int base_year; /* 0 for none */
    Unit unit, improvement_unit;
    const char *description;
} TableOptions;

#define TABLE_OPTIONS_NONE                                                                         \
    ((TableOptions){.unit = UNIT_UNSTATED, .improvement_unit = UNIT_UNSTATED})

extern const Field table_option_fields[];

static inline Unit table_unit_of(const TableOptions *options, Figure figure) {
    if (figure == FIGURE_SURVIVORS)
        return UNIT_UNSTATED;
    return figure == FIGURE_IMPROVEMENT ? options->improvement_unit : options->unit;
}

/* Adds a JSON table's figures to `table`, and its own options to `options`. */
bool table_read_json(Call *call, Node body, TableOptions *options, Table *table);

#endif
