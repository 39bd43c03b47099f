/* The sums over one window of a local likelihood, on the vector path. */
#ifndef CORE_MODELS_EXPERIENCE_LOCAL_KERNELS_H
#define CORE_MODELS_EXPERIENCE_LOCAL_KERNELS_H

#include <stddef.h>

#include "core/base/isa.h"

enum {
    LOCAL_MAX_DEGREE = 3,
    LOCAL_POWERS = LOCAL_MAX_DEGREE + 1,
    LOCAL_MOMENTS = 2 * LOCAL_MAX_DEGREE + 1,
    LOCAL_PADDING = 8, /* the widest register, in doubles */
};

/* The sum of of[i][j] u^i v^j. */
typedef struct {
    double of[LOCAL_POWERS][LOCAL_POWERS];
} Polynomial;

/* of[i][j] is a sum of something times u^i v^j. */
typedef struct {
    double of[LOCAL_MOMENTS][LOCAL_MOMENTS];
} Moments;

/* Points about a centre. `n` is a multiple of LOCAL_PADDING, filled up with zeros. */
typedef struct {
    size_t n;
    const double *u, *v;
    const double *mass;
} MassPoints;

typedef struct {
    /* Sums mass exp(polynomial) u^i v^j for i + j <= 2 degree. */
    void (*moments[LOCAL_POWERS])(const MassPoints *points, const Polynomial *polynomial,
                                  Moments *moments);
} LocalKernels;

DECLARE_KERNELS(LocalKernels, local_kernels);

#endif
