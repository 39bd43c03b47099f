/* A fit from end to end: start, search, constrain, report. */
#include <math.h>
#include <string.h>

#include "core/models/apc/constraints.h"
#include "core/models/apc/dispersion.h"
#include "core/models/apc/gauge.h"
#include "core/models/apc/start.h"
#include "core/models/apc/svd.h"

/* The most that the constraints may move eta, through rounding. */
#define CONSTRAINT_TOLERANCE 1e-7

/* The negative binomial starts as Poisson. */
static bool prepare(Context *context, const ApcSpec *spec, const Cells *cells,
                    const Surface *offset, Problem *problem, Cells *used) {
    if (!problem_create(context, spec, cells, offset, problem, used))
        return false;
    if (spec->likelihood == LIKELIHOOD_NEGATIVE_BINOMIAL)
        problem->observed.likelihood = LIKELIHOOD_POISSON;
    return spec->estimator != ESTIMATOR_SVD || svd_check(problem);
}

bool apc_check(Context *context, const ApcSpec *spec, const Cells *cells) {
    ArenaMark mark = arena_mark(context->arena);
    Problem problem;
    Cells used;
    bool ok = prepare(context, spec, cells, NULL, &problem, &used);
    arena_release(context->arena, mark);
    return ok;
}

/* Keeps the highest maximum; where there is none, the highest point. */
static bool search_from_cold(Problem *problem, SearchResult *best) {
    size_t n_bytes = problem->n_theta * sizeof *problem->theta;
    double *best_theta = NEW_ARRAY(problem->context, double, problem->n_theta);
    if (!best_theta)
        return false;
    StartCount starts = count_starts(problem);
    double highest = -INFINITY;
    bool found = false;
    for (int i = 0; i < (found ? starts.always : starts.most); i++) {
        SearchResult result;
        if (!start_cold(problem, i) || !search_maximum(problem, false, &result))
            return false;
        bool converged = result.end == SEARCH_CONVERGED;
        bool higher = problem->loglik.value > highest + problem->loglik.noise;
        if (i == 0 || (converged == found ? higher : converged)) {
            memcpy(best_theta, problem->theta, n_bytes);
            highest = problem->loglik.value;
            found = converged;
            *best = result;
        }
    }
    memcpy(problem->theta, best_theta, n_bytes);
    problem_predict(problem);
    return true;
}

static bool estimate(Problem *problem, const Predictor *start, SearchResult *result) {
    *result = (SearchResult){SEARCH_CONVERGED};
    if (problem->spec->estimator == ESTIMATOR_SVD)
        return svd_estimate(problem);
    if (start)
        start_warm(problem, start);
    if (!(start ? search_maximum(problem, false, result) : search_from_cold(problem, result)))
        return false;
    return problem->spec->likelihood != LIKELIHOOD_NEGATIVE_BINOMIAL ||
           fit_dispersion(problem, result);
}

static void export_term(const Problem *problem, const Term *term, double *beta, double *series) {
    memcpy(beta, term->beta, problem->grid.n_ages * sizeof *beta);
    for (int i = 0; i < problem->length[term->axis]; i++)
        series[i] = problem->n_cells[term->axis][i] > 0 ? term->series[i] : NAN;
}

static bool export_fit(const Problem *problem, ApcFit *fit) {
    const ApcSpec *spec = problem->spec;
    Predictor *predictor = &fit->predictor;
    *predictor = (Predictor){.link = spec->link,
                             .ages = problem->ages,
                             .years = problem->years,
                             .n_terms = spec->n_terms};
    if (!predictor_allocate(problem->context, predictor, spec->has_alpha, problem->cohort != NULL))
        return false;
    if (problem->alpha)
        memcpy(predictor->alpha, problem->alpha, problem->grid.n_ages * sizeof(double));
    for (int i = 0; i < spec->n_terms; i++)
        export_term(problem, &problem->terms[i], predictor->beta[i], predictor->kappa[i]);
    if (problem->cohort) {
        export_term(problem, problem->cohort, predictor->beta_cohort, predictor->gamma);
        fit->x_c = spec->estimate_x_c ? problem->ages.first + problem->cohort->beta[0] : spec->x_c;
    }
    fit->dispersion = problem->observed.dispersion;
    fit->n_parameters =
        count_parameters(problem) + (spec->likelihood == LIKELIHOOD_NEGATIVE_BINOMIAL);
    fit->iterations = problem->iterations;
    return problem_rates(problem, &fit->rates);
}

static bool fit_from(Context *context, const ApcSpec *spec, const Cells *cells,
                     const Surface *offset, const Predictor *start, ApcFit *fit) {
    Context quiet = *context;
    quiet.progress_width = 0; /* the number of iterations is not known beforehand */
    Problem problem;
    SearchResult result;
    double moved = 0;
    *fit = (ApcFit){0};
    if (!prepare(&quiet, spec, cells, offset, &problem, &fit->cells) ||
        !estimate(&problem, start, &result) || !apply_constraints(&problem, &moved))
        return false;
    if (!(moved <= CONSTRAINT_TOLERANCE))
        return fail(context, ERROR_NUMERICAL,
                    "the constraints would change the fitted rates; fit fewer terms");
    return search_explain(context, result, &fit->not_converged) && export_fit(&problem, fit);
}

bool apc_fit(Context *context, const ApcSpec *spec, const Cells *cells, const Surface *offset,
             ApcFit *fit) {
    return fit_from(context, spec, cells, offset, NULL, fit);
}

bool apc_refit(Context *context, const ApcSpec *spec, const Cells *cells, const Surface *offset,
               const Predictor *start, ApcFit *fit) {
    Error error;
    error_clear(&error);
    Context trial = *context;
    trial.error = &error;
    trial.warnings = NULL;
    if (fit_from(&trial, spec, cells, offset, start, fit))
        return true;
    if (!is_fault_of_data(error.code)) {
        error_merge(context->error, &error);
        return false;
    }
    *fit = (ApcFit){.not_converged = context_format(context, "%s", error.faults[0].message)};
    return fit->not_converged != NULL;
}
