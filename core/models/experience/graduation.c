#include "core/models/experience/graduation.h"

#include <math.h>

#include "core/models/experience/graduation_term.h"
#include "core/numerics/array.h"

enum { MAX_SWEEPS = 200 };

/* Backfitting goes on while a sweep lowers the deviance by more than this share of 1 + itself. */
#define SWEEP_TOLERANCE 1e-4

/* Until finish(), `m` holds ln m and `log_error` its variance. */
static void add_term(const SmoothTerm *term, Graduation *graduation) {
    for (size_t k = 0; k < term->data.n; k++) {
        size_t cell = term->cell_of[k];
        graduation->m.values[cell] += term->values[cell];
        graduation->log_error.values[cell] += term->fits[k].variance;
    }
    graduation->degrees_of_freedom += term->smoothing->degrees_of_freedom;
}

static bool fit_single(Context *context, const GraduationSpec *spec, const Cells *cells,
                       const double *log_reference, Graduation *graduation) {
    const double *abscissa = spec->form == FORM_RELATIONAL ? log_reference : NULL;
    const double *offset = spec->form == FORM_OFFSET ? log_reference : NULL;
    SmoothTerm term;
    if (!smooth_term_create(context, cells, abscissa, &graduation->smoothing, &term) ||
        !smooth_term_search(context, &term, &spec->grid, offset))
        return false;
    for (size_t cell = 0; offset && cell < term.data.n; cell++)
        graduation->m.values[cell] = offset[cell];
    add_term(&term, graduation);
    graduation->sweeps = 1;
    graduation->converged = true;
    return true;
}

static double additive_deviance(const SmoothTerm *f) {
    double sum = 0;
    for (size_t k = 0; k < f->data.n; k++) {
        double deaths = f->data.deaths[k];
        double mean = f->data.expected[k] * exp(local_fit_value(&f->fits[k]));
        sum += (deaths > 0 ? deaths * log(deaths / mean) : 0) - deaths + mean;
    }
    return 2 * sum;
}

/* ln m_ref is itself nearly smooth in age and year, so the terms need not settle: they can drift
 * apart without bound while the fit slowly gets worse. Hence the rule on the deviance. */
static bool backfit(Context *context, SmoothTerm *f, SmoothTerm *g, Graduation *graduation) {
    double deviance = additive_deviance(f);
    for (graduation->sweeps = 1; !graduation->converged && graduation->sweeps < MAX_SWEEPS;
         graduation->sweeps++) {
        if (!smooth_term_update(context, g, f->values) ||
            !smooth_term_update(context, f, g->values))
            return false;
        double before = deviance;
        deviance = additive_deviance(f);
        graduation->converged = before - deviance <= SWEEP_TOLERANCE * (1 + deviance);
    }
    return true;
}

static bool fit_additive(Context *context, const GraduationSpec *spec, const Cells *cells,
                         const double *log_reference, Graduation *graduation) {
    Context first = context_stage(context, 0, 0.4), second = context_stage(context, 0.4, 0.8);
    Context last = context_stage(context, 0.8, 0.8);
    SmoothTerm f, g;
    if (!smooth_term_create(context, cells, log_reference, &graduation->reference_smoothing, &g) ||
        !smooth_term_create(context, cells, NULL, &graduation->smoothing, &f) ||
        !smooth_term_search(&first, &g, &spec->reference_grid, NULL) ||
        !smooth_term_search(&second, &f, &spec->grid, g.values) ||
        !backfit(&last, &f, &g, graduation))
        return false;
    add_term(&f, graduation);
    add_term(&g, graduation);
    /* Both terms hold the constant. */
    graduation->degrees_of_freedom -= 1;
    return true;
}

static bool finish(Context *context, Graduation *graduation) {
    for (size_t cell = 0; cell < surface_size(&graduation->m); cell++) {
        double m = graduation->m.values[cell] = exp(graduation->m.values[cell]);
        graduation->log_error.values[cell] = sqrt(graduation->log_error.values[cell]);
        if (!(m > 0) || !isfinite(m))
            return fail(context, ERROR_NUMERICAL,
                        "a graduated rate is 0 or infinite; try a lower degree or fewer ages");
    }
    return true;
}

bool graduate(Context *context, const GraduationSpec *spec, const Cells *cells,
              const Surface *reference, Graduation *graduation) {
    *graduation = (Graduation){0};
    Range ages = cells->deaths.ages, years = cells->deaths.years;
    size_t n = surface_size(&cells->deaths);
    double *log_reference = NEW_ARRAY(context, double, n);
    if (!log_reference || !surface_create(context, ages, years, 0, &graduation->m) ||
        !surface_create(context, ages, years, 0, &graduation->log_error))
        return false;
    if (spec->form != FORM_SURFACE)
        array_kernels(context->isa)->log(log_reference, reference->values, n);
    return (spec->form == FORM_ADDITIVE ? fit_additive : fit_single)(context, spec, cells,
                                                                     log_reference, graduation) &&
           finish(context, graduation);
}

bool graduation_interval(Context *context, const Graduation *graduation, double confidence,
                         Surface *lower, Surface *upper) {
    const Surface *m = &graduation->m;
    if (!surface_create(context, m->ages, m->years, 0, lower) ||
        !surface_create(context, m->ages, m->years, 0, upper))
        return false;
    double z = normal_quantile((1 + confidence) / 2);
    for (size_t cell = 0; cell < surface_size(m); cell++) {
        double factor = exp(z * graduation->log_error.values[cell]);
        lower->values[cell] = m->values[cell] / factor;
        upper->values[cell] = m->values[cell] * factor;
    }
    return true;
}
