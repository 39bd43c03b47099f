/* The inner loops of a valuation, over one block of scenarios. */
#ifndef CORE_VALUATION_VALUATION_KERNELS_H
#define CORE_VALUATION_VALUATION_KERNELS_H

#include "core/valuation/fold.h"

typedef struct {
    /* force[start[i]] = (1 - fraction) m[i] + fraction m_next[i], for i < n. */
    void (*spread_forces)(const Lanes *m, const Lanes *m_next, double fraction, int n,
                          const int *start, Lanes *force);

    /* alive[0] = 1, and alive[k] = alive[k - 1] exp(-factor force[k]) for k < n. The arrays may be
     * the same. */
    void (*survive)(const Lanes *force, double factor, int n, Lanes *alive);

    /* Values the annuities, and adds each one's shares to their slots. */
    void (*add_annuities)(const Annuity *annuities, size_t n, const Survival *survival,
                          Lanes *slots);

    /* In each lane, the number of years from 1 on at which survival is above the uniform number. */
    void (*count_years)(const Lifetime *lifetime, const Lanes *uniform, int years[LANES]);
} ValuationKernels;

DECLARE_KERNELS(ValuationKernels, valuation_kernels);

#endif
