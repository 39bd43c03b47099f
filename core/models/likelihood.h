/* The distributions of deaths. */
#ifndef CORE_MODELS_LIKELIHOOD_H
#define CORE_MODELS_LIKELIHOOD_H

#include "core/data/dataset.h"

/* The binomial is on initial exposure, and the others on central. Stored by number: only append. */
typedef enum { LIKELIHOOD_POISSON, LIKELIHOOD_BINOMIAL, LIKELIHOOD_NEGATIVE_BINOMIAL } Likelihood;

/* "poisson", "binomial", "negative_binomial", then NULL. */
extern const char *const likelihood_names[];

/* The binomial's trials: initial exposure, but never fewer than the deaths. */
static inline double initial_exposure(double deaths, double exposure) {
    return deaths > 2 * exposure ? deaths : exposure + deaths / 2;
}

/* The distribution of one cell's deaths. */
typedef struct {
    Likelihood likelihood;
    double expected;
    double size; /* the binomial's trials, or the negative binomial's size */
} DeathLaw;

/* Twice the log-likelihood that `law` loses against one that expects exactly these deaths. */
double death_deviance(DeathLaw law, double deaths);

/* A cell counts where it has a weight and a rate. */
typedef struct {
    const Cells *cells;
    const Surface *rates; /* m, on the cells' ages and years */
    Likelihood likelihood;
    double dispersion; /* the negative binomial's size */
} FittedCells;

/* Every array has a value for each cell. */
typedef struct {
    /* The expected deaths, and the Pearson and deviance residuals; NAN where a cell does not count.
     */
    void (*residuals)(const FittedCells *fitted, double *expected, double *pearson,
                      double *deviance);
    /* The log-likelihood, with every constant, of laws that expect exactly the observed deaths. */
    double (*saturated_loglik)(const FittedCells *fitted);
    /* Replaces deviance residuals by the deaths that would have them, or the nearest number that
     * the law allows. A cell that does not count gets its observed deaths. */
    void (*deaths_of_residuals)(const FittedCells *fitted, double *values);
    double (*deviance)(DeathLaw law, double deaths);
} LikelihoodKernels;

DECLARE_KERNELS(LikelihoodKernels, likelihood_kernels);

static inline const LikelihoodKernels *likelihood_kernels(Isa isa) {
    return KERNELS(likelihood_kernels, isa);
}

#endif
