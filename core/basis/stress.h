/* A stress as a step of a basis, for the files of this folder alone. */
#ifndef CORE_BASIS_STRESS_H
#define CORE_BASIS_STRESS_H

#include "core/basis/basis.h"

/* One year of a trend stress, by age. */
typedef struct {
    double central[MAX_AGE + 1]; /* m before the stress */
    double scale[MAX_AGE + 1];   /* what the stress multiplies it by */
} TrendYear;

typedef struct {
    Stress stress; /* with its base year filled in, so that it keeps it on a refit */
    const TrendYear *trend[SEX_COUNT]; /* from base_year + 1 to MAX_YEAR; NULL for no trend */
} StressStep;

/* Works out `stress` on `basis`, for the base year that it names or else the basis's own. */
bool stress_prepare(Context *context, const Basis *basis, Stress stress, StressStep *step);

void stress_apply(const BasisPaths *paths, const StressStep *step, Sex sex, int year, Range ages,
                  Lanes *m);

#endif
