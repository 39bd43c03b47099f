/* The root of a function of one variable. */
#ifndef CORE_NUMERICS_ROOTS_H
#define CORE_NUMERICS_ROOTS_H

#include "core/base/context.h"

typedef bool (*RootFunction)(Context *context, void *data, double x, double *y);

/* Two points whose values differ in sign, or of which one is 0. The caller evaluates them, since
 * only it can say what a missing change of sign means to the user. */
typedef struct {
    double x[2], y[2];
} Bracket;

/* Narrows the bracket to `tolerance` in x. Fails only where `function` does or is not finite. */
bool root_find(Context *context, RootFunction function, void *data, Bracket bracket,
               double tolerance, double *root);

#endif
