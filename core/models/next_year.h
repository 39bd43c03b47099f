/* One more year of deaths and exposures, made up from given rates. */
#ifndef CORE_MODELS_NEXT_YEAR_H
#define CORE_MODELS_NEXT_YEAR_H

#include "core/data/dataset.h"
#include "core/models/likelihood.h"
#include "core/numerics/random.h"

/* One sex in one year, indexed by the age itself. */
typedef struct {
    Range ages;
    double deaths[MAX_AGE + 1], exposure[MAX_AGE + 1];
} YearOfData;

/* No deaths yet, and at each age the latest exposure that `cells` has. */
YearOfData next_year_start(const Cells *cells);

/* Draws the deaths at the rates in one lane of m[age]. `dispersion` is as for death_law(). With
 * `random` NULL they are the expected ones. */
void next_year_draw(YearOfData *year, const Lanes *m, int lane, Likelihood likelihood,
                    double dispersion, Random *random);

/* A copy of `cells` with `year` after its last. */
bool next_year_append(Context *context, const Cells *cells, const YearOfData *year, Cells *longer);

#endif
