/* What the steps of a basis do to rates, over the lanes of a block. Arrays are indexed by the age
 * itself. A rate of FORCE_CERTAIN_DEATH stays, no rate passes it, and NAN stays NAN. */
#ifndef CORE_BASIS_RATE_KERNELS_H
#define CORE_BASIS_RATE_KERNELS_H

#include "core/basis/source.h"

typedef struct {
    /* m *= scale by_age[age], where `by_age` may be NULL. */
    void (*scale)(Lanes *m, Range ages, double scale, const double *by_age);
    /* m *= scale[age]. */
    void (*scale_lanes)(Lanes *m, Range ages, const Lanes *scale);
    /* q *= scale, within 0..1. */
    void (*scale_q)(Lanes *m, Range ages, double scale);
    /* m *= (m / central[age])^share. */
    void (*widen)(Lanes *m, Range ages, const double *central, double share);
    /* Turns q, which may exceed 1, into m. */
    void (*force_of_q)(Lanes *q, Range ages);
    /* q[age] *= 1 - weight improvement, where the weight falls linearly from 1 at the age `top` to
     * 0 at the age `limit`, and stays there. */
    void (*taper)(Lanes *q, Range ages, const Lanes *improvement, int top, double limit);
} RateKernels;

DECLARE_KERNELS(RateKernels, rate_kernels);

static inline const RateKernels *rate_kernels(Isa isa) {
    return KERNELS(rate_kernels, isa);
}

#endif
