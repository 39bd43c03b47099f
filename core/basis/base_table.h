/* A source's improvements, carried onto a table:
 *   q(x,t) = q(x,t-1) (1 - improvement(x,t)), from the table's q in one year. */
#ifndef CORE_BASIS_BASE_TABLE_H
#define CORE_BASIS_BASE_TABLE_H

#include "core/basis/source.h"

/* The improvement that is tapered above the source's ages. */
typedef enum { TAPER_FROM_TOP_AGE, TAPER_FROM_TOP_FIVE } TaperFrom;

typedef struct {
    Source table;
    int year;                    /* 0 for the table's base year, or else the source's */
    int limiting_age[SEX_COUNT]; /* the taper's end in `year`; 0 for the table's age with q = 1 */
    double limiting_age_rise;    /* in years of age a calendar year */
    TaperFrom taper_from;
} BaseTable;

/* Fills in the defaults for this source and checks the rest. Faults point at "/base_table". */
bool base_table_resolve(Context *context, const Source *inner, BaseTable *base);

/* The table's ages and the sexes that both have, from base->year on. Ages below the source's take
 * the improvement of its first. It borrows the resolved `base`, and `source` may be `inner`. */
bool base_table_source(Context *context, const Source *inner, const BaseTable *base,
                       Source *source);

#endif
