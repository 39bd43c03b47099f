/* Mortality as a function of a reference's, with one or two parameters. */
#ifndef CORE_MODELS_EXPERIENCE_RELATIONAL_H
#define CORE_MODELS_EXPERIENCE_RELATIONAL_H

#include "core/data/dataset.h"

typedef enum {
    RELATION_SMR,   /* m = alpha m_ref */
    RELATION_BRASS, /* logit m = alpha + beta logit m_ref */
} RelationKind;

typedef struct {
    RelationKind kind;
    double alpha, beta;
} Relation;

/* m for n reference rates above 0; `m` may be `reference`. Under Brass, an m_ref of 1 or more,
 * which has no logit, is kept as it is. */
void relation_apply(Isa isa, Relation relation, const double *reference, double *m, size_t n);

typedef enum {
    BRASS_DISTANCE, /* the least sum of |D - E m| */
    BRASS_POISSON,  /* maximum likelihood */
} BrassEstimator;

typedef struct {
    Relation relation;
    Surface m;
    double loss; /* sum |D - E m| */
    int iterations;
    const char *not_converged; /* why; NULL for a fit that converged */
} RelationalFit;

/* `reference` is m_ref on the same cells, above 0, and for Brass below 1. Both fail where the cells
 * have no deaths. */
bool smr_fit(Context *context, const Cells *cells, const Surface *reference, RelationalFit *fit);
bool brass_fit(Context *context, const Cells *cells, const Surface *reference,
               BrassEstimator estimator, RelationalFit *fit);

#endif
