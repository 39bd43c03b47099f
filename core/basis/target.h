/* Bends the trend of a basis until a life expectancy is met:
 *   m(x,t) (1 - extra improvement)^(t - base_year), with t at most until_year.
 * The bend is solved on the central scenario, ahead of the factor and the stresses, and every
 * scenario takes the same one. */
#ifndef CORE_BASIS_TARGET_H
#define CORE_BASIS_TARGET_H

#include "core/basis/life_table.h"

/* The largest extra improvement a year, in either direction. */
#define MAX_EXTRA_IMPROVEMENT 0.1

typedef struct {
    SexSet sexes; /* the others are not bent */
    int age, year;
    LifeKind kind;
    double life_expectancy[SEX_COUNT];
    int base_year;  /* the last year without a bend; 0 for the basis's own */
    int until_year; /* later years improve as before; 0 for the last that the target reads */
} Target;

typedef struct {
    Target target; /* with its defaults filled in */
    double extra_improvement[SEX_COUNT];
    double unbent_life_expectancy[SEX_COUNT];
} Bend;

/* `basis` with this target in place of its own, or with none for NULL. NULL with a fault at
 * "/target", which is ERROR_UNREACHABLE and names the reachable range where no bend meets it. */
const Basis *basis_with_target(Context *context, const Basis *basis, const Target *target);

/* The same with given extra improvements, by sex, for a caller that solves for something else.
 * The target's life_expectancy is not read: basis_bend() gives the one that results. */
const Basis *basis_with_bend(Context *context, const Basis *basis, const Target *target,
                             const double extra_improvement[SEX_COUNT]);

/* NULL where the basis has no target. */
const Bend *basis_bend(const Basis *basis);

#endif
