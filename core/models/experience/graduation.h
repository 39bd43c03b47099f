/* A mortality surface by local likelihood, after Tomas and Planchet. */
#ifndef CORE_MODELS_EXPERIENCE_GRADUATION_H
#define CORE_MODELS_EXPERIENCE_GRADUATION_H

#include "core/data/dataset.h"
#include "core/models/experience/local_smoother.h"
#include "core/numerics/distributions.h"

/* f is smooth in age and year, and g in ln m_ref. */
typedef enum {
    FORM_SURFACE,    /* ln m = f */
    FORM_RELATIONAL, /* ln m = g */
    FORM_OFFSET,     /* ln m = ln m_ref + f */
    FORM_ADDITIVE,   /* ln m = f + g */
} GraduationForm;

/* Every pair of a degree and a bandwidth is tried, and the lowest AIC wins. */
typedef struct {
    const double *degrees; /* whole, from 0 to LOCAL_MAX_DEGREE */
    size_t n_degrees;
    const double *bandwidths; /* above 0 */
    size_t n_bandwidths;
} TuningGrid;

typedef struct {
    GraduationForm form;
    TuningGrid grid;           /* of f, or of g in the relational form */
    TuningGrid reference_grid; /* of g in the additive form */
} GraduationSpec;

typedef struct {
    Tuning tuning;
    double degrees_of_freedom; /* the smoother's trace */
    double aic;                /* -2 loglik + 2 degrees_of_freedom */
} Candidate;

/* How one smooth function was estimated. */
typedef struct {
    Tuning tuning;
    double degrees_of_freedom;
    int n_widened, n_lowered; /* cells whose window grew, and those whose degree also fell */
    double widest;            /* the largest bandwidth used */
    Candidate *candidates;
    size_t n_candidates;
} Smoothing;

typedef struct {
    Surface m;         /* above 0 in every cell, also without exposure */
    Surface log_error; /* the standard error of ln m */
    double degrees_of_freedom;
    Smoothing smoothing;           /* for spec->grid */
    Smoothing reference_smoothing; /* for spec->reference_grid */
    int sweeps;                    /* of backfitting; 1 for the other forms */
    bool converged;
} Graduation;

/* `reference` is m_ref on the same cells, above 0; the surface form does not read it. Fails where
 * the cells have no deaths. */
bool graduate(Context *context, const GraduationSpec *spec, const Cells *cells,
              const Surface *reference, Graduation *graduation);

/* The pointwise interval m exp(+-z log_error). */
bool graduation_interval(Context *context, const Graduation *graduation, double confidence,
                         Surface *lower, Surface *upper);

#endif
