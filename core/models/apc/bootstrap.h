/* Refits to deaths that are drawn anew. */
#ifndef CORE_MODELS_APC_BOOTSTRAP_H
#define CORE_MODELS_APC_BOOTSTRAP_H

#include <stdint.h>

#include "core/dynamics/factor_model.h"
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

/* The refits that converged, in the order of their replicates. */
typedef struct {
    FactorModel *models;
    size_t count, n_failed;
    const char *first_failure; /* why the first of the others failed; NULL where none did */
} Refits;

/* Makes one replicate's model in the task's arena, or else sets `failure` to why there is none. */
typedef bool (*Replicate)(Context *context, const void *data, uint32_t replicate,
                          FactorModel *model, const char **failure);

/* Runs the replicates on idle workers. One that fails for a cause in its own data is counted. */
bool refits_collect(Context *context, size_t n_replicates, Replicate replicate, const void *data,
                    Refits *refits);

/* A finished fit of all its sexes. Of `fits`, only what apc_redraw() reads need be set. */
typedef struct {
    ApcSpec spec;
    ApcFit fits[SEX_COUNT];
    FactorModel model;
} ApcModel;

/* Refits every sex, and the dynamics, to each replicate's deaths. */
bool apc_bootstrap(Context *context, const ApcModel *fitted, Resampling resampling, uint64_t seed,
                   size_t n_replicates, Refits *refits);

/* The spread of each parameter over the refits: the ends of its central interval, and its standard
 * deviation. NAN where fewer than two refits have an estimate. */
typedef struct {
    Predictor lower, upper, standard_error;
} ParameterSpread;

bool refits_spread(Context *context, const Refits *refits, Sex sex, double level,
                   ParameterSpread *spread);

#endif
