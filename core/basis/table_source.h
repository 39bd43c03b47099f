/* A table as the source of a basis. */
#ifndef CORE_BASIS_TABLE_SOURCE_H
#define CORE_BASIS_TABLE_SOURCE_H

#include "core/basis/source.h"
#include "core/data/table.h"

/* Borrows the grids' values, and may be called inside a task. Fails where table_check() does, and
 * for a table without rates.
 *
 * Rates by age follow m(x,t) = m(x) (1 - R(x))^(t - base_year), or the same on q, in earlier years
 * too; q never passes 1, and a q of 1 stays. Rates by year keep their last year's, and rates by
 * generation take the nearest generation's. */
bool table_source(Context *context, const Table *table, Source *source);

/* The m that `source`, made by table_source(), gives within its ages and from its first year on. */
bool table_source_surface(Context *context, const Source *source, Sex sex, Range ages, Range years,
                          Surface *m);

#endif
