/* A mortality table: rates as they were published, and the improvements that carry them on. */
#ifndef CORE_DATA_TABLE_H
#define CORE_DATA_TABLE_H

#include "core/data/surface.h"

/* What the columns of a grid stand for. Stored by number: only append. */
typedef enum { GRID_BY_AGE, GRID_BY_YEAR, GRID_BY_GENERATION } TableAxis;

/* Figures with a row per age. `cells.years` holds calendar years, birth years, or the single
 * column GRID_ONE_COLUMN. A zeroed TableGrid is absent. */
typedef struct {
    TableAxis axis;
    Surface cells;
} TableGrid;

#define GRID_ONE_COLUMN ((Range){0, 0})

static inline bool grid_present(const TableGrid *grid) {
    return grid->cells.values != NULL;
}

/* One sex of a table. Either grid may be absent. */
typedef struct {
    TableGrid rates; /* NAN where there is none */
    bool in_q;       /* the rates are q, and improvements apply to q; else both are about m */
    /* R(x), or R(x,t), which leads from the year t - 1 to t. Below 1, and never NAN. Ages beyond
     * it take the nearest age's, and later years the last year's. */
    TableGrid improvement;
} TablePart;

typedef struct {
    int base_year; /* the year in which rates by age hold; 0 for none */
    TablePart parts[SEX_COUNT];
} Table;

/* The sexes with rates, and those with improvements. */
SexSet table_sexes(const Table *table);
SexSet table_improved_sexes(const Table *table);

/* Fails unless the parts fit together: improvements need rates by age and a base year that they
 * reach. Improvements without rates pass. The base year's faults point at `base_year_pointer`. */
bool table_check(Context *context, const Table *table, const char *base_year_pointer);

/* q(x) = 1 - l(x+1) / l(x) down each column of survivors l. q is 1 once nobody is left, and
 * the last age, which has no q, is dropped. */
bool grid_q_of_survivors(Context *context, const TableGrid *survivors, TableGrid *q);

#endif
