/* One smooth function of a graduation, laid over the cells. For graduation.c alone. */
#ifndef CORE_MODELS_EXPERIENCE_GRADUATION_TERM_H
#define CORE_MODELS_EXPERIENCE_GRADUATION_TERM_H

#include "core/models/experience/graduation.h"

typedef struct {
    const Cells *cells;
    LocalData data;
    size_t *cell_of;  /* each point's index in a surface */
    double *expected; /* what data.expected points to */
    LocalFit *fits;   /* by point */
    double *values;   /* by cell */
    Smoothing *smoothing;
} SmoothTerm;

/* A function of age and year, or of `abscissa` (by cell) where that is not NULL. */
bool smooth_term_create(Context *context, const Cells *cells, const double *abscissa,
                        Smoothing *smoothing, SmoothTerm *term);

/* Fits ln m = offset + term with the grid's best tuning. `offset` is by cell; NULL for none. */
bool smooth_term_search(Context *context, SmoothTerm *term, const TuningGrid *grid,
                        const double *offset);

/* Fits it again, with the same tuning, on another offset. */
bool smooth_term_update(Context *context, SmoothTerm *term, const double *offset);

#endif
