/* The first two principal components of a few points, which a minority of outliers cannot turn:
 * the projection pursuit of Croux and Ruiz-Gazen, about the spatial median, with the scale Qn. */
#ifndef CORE_NUMERICS_ROBUST_COMPONENTS_H
#define CORE_NUMERICS_ROBUST_COMPONENTS_H

#include "core/base/context.h"

enum { ROBUST_COMPONENTS = 2 };

typedef struct {
    double *centre; /* n_columns */
    /* n_columns each: orthonormal, with a sum of at least 0. Like the scores and the scale, all 0
     * where the points have no such direction. */
    double *loadings[ROBUST_COMPONENTS];
    double *scores[ROBUST_COMPONENTS]; /* n_rows each */
    /* Qn of the scores, or their standard deviation where so many coincide that Qn is 0. */
    double scales[ROBUST_COMPONENTS];
} RobustComponents;

/* `points` has a row per point, at least two. The time grows with the cube of the rows. */
bool robust_components(Context *context, const double *points, int n_rows, int n_columns,
                       RobustComponents *components);

#endif
