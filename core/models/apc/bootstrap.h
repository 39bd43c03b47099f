/* Refits to deaths that are drawn anew. */
#ifndef CORE_MODELS_APC_BOOTSTRAP_H
#define CORE_MODELS_APC_BOOTSTRAP_H

#include <stdint.h>

#include "core/models/apc/apc.h"

/* Poisson deaths around the observed ones (Brouhns, Denuit and Van Keilegom 2005), or the deaths
 * that resampled deviance residuals stand for (Koissi, Shapiro and Hognas 2006). */
typedef enum { RESAMPLE_POISSON, RESAMPLE_RESIDUALS } Resampling;

typedef struct {
    Resampling resampling;
    uint64_t seed;
    uint32_t part; /* tells apart the sexes and populations of one seed */
} Redraw;

/* The cells of one replicate, which are the same on any worker. Of `fit` it reads the cells, the
 * rates and the dispersion. */
bool apc_redraw(Context *context, Likelihood likelihood, const ApcFit *fit, Redraw redraw,
                uint32_t replicate, Cells *cells);

#endif
