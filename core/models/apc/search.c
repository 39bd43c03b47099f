#include "core/models/apc/search.h"

#include <math.h>
#include <string.h>

#include "core/models/apc/system.h"

/* All three are changes in eta. Newton's error is about the square of its last step. */
#define TOLERANCE 1e-4
#define ROUGH_TOLERANCE 2e-2
#define RUNAWAY_SIZE 2000.0

#define LEAST_DAMPING 1e-10
#define FIRST_DAMPING 1e-7
enum { MAX_TRIALS = 24, ROUGH_ITERATIONS = 12 };

typedef struct {
    Problem *problem;
    System system;
    double *base, *step, *polish; /* in theta's layout */
    bool bilinear;
    bool exact;      /* the present system is the exact Hessian */
    int inexact_for; /* iterations until that is tried again */
    double damping;
    double change; /* the most that the last step moved any term */
} Search;

static int largest_at(const double *values, int n) {
    int at = 0;
    for (int i = 1; i < n; i++)
        if (fabs(values[i]) > fabs(values[at]))
            at = i;
    return at;
}

static double largest(const double *values, int n) {
    return fabs(values[largest_at(values, n)]);
}

/* A bound on what `vector`, as a step, does to any one term. Along a ridge the terms move against
 * each other, so eta itself would hide it. */
static double term_change(const Problem *problem, double *vector) {
    int n_ages = problem->grid.n_ages;
    double change = problem->alpha ? largest(part_of(problem, vector, problem->alpha), n_ages) : 0;
    for (const Term *term = problem->terms; term < problem->terms + problem->n_terms; term++) {
        int length = problem->length[term->axis];
        double own =
            largest(term->beta, n_ages) * largest(part_of(problem, vector, term->series), length) +
            largest(part_of(problem, vector, term->beta), n_ages) * largest(term->series, length);
        change = own <= change ? change : own;
    }
    return change;
}

static void move(Problem *problem, const double *from, const double *step, double length) {
    for (size_t i = 0; i < problem->n_theta; i++)
        problem->theta[i] = from[i] + length * step[i];
    problem_evaluate(problem);
}

/* Builds and factors the exact Hessian where it is definite, and otherwise its first part. */
static bool prepare(Search *search) {
    search->exact = !search->bilinear || search->inexact_for-- <= 0;
    system_build(&search->system, search->exact);
    if (search->exact && system_factor(&search->system, search->damping))
        return true;
    if (search->exact && search->bilinear && 1) {
        search->exact = false;
        search->inexact_for = 2;
        system_build(&search->system, false);
    }
    for (int i = 0; i < MAX_TRIALS; i++) {
        if (system_factor(&search->system, search->damping))
            return true;
        search->damping = fmax(10 * search->damping, LEAST_DAMPING);
    }
    return false;
}

/* The share of the promised gain that the step makes. A step leaves a curved valley, and the
 * blocks' own Newton steps, which cost little, lead back into it. */
static double try_step(Search *search, Loglik before, double length, double promised) {
    Problem *problem = search->problem;
    move(problem, search->base, search->step, length);
    double gain = problem->loglik.value - before.value;
    if (promised < before.noise && gain > -before.noise)
        return 1;
    for (int i = 0; search->bilinear && i < 2 && gain < 0.9 * promised && isfinite(gain); i++) {
        system_step_blocks(&search->system, search->polish);
        Loglik unpolished = problem->loglik;
        move(problem, problem->theta, search->polish, 1);
        if (!(problem->loglik.value > unpolished.value)) {
            if (gain > 0)
                move(problem, search->base, search->step, length);
            break;
        }
        gain = problem->loglik.value - before.value;
    }
    return gain / promised;
}

/* Takes a step that raises the likelihood, damping and shortening it until one does. */
static bool advance(Search *search) {
    Problem *problem = search->problem;
    Loglik before = problem->loglik;
    double length = 1;
    memcpy(search->base, problem->theta, problem->n_theta * sizeof(double));
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        double slope = system_solve(&search->system, search->step);
        search->change = term_change(problem, search->step);
        double share = try_step(search, before, length, slope * length * (1 - length / 2));
        if (share > 1e-4) {
            search->damping *= share > 0.6 ? 0.1 : share < 0.25 ? 3 : 1;
            if (search->damping < LEAST_DAMPING || search->change < 100 * TOLERANCE)
                search->damping = 0;
            return true;
        }
        move(problem, search->base, search->step, 0);
        if (trial >= 2 || !search->bilinear)
            length /= 2;
        if (search->bilinear)
            search->damping = fmax(10 * search->damping, FIRST_DAMPING);
        system_build(&search->system, search->exact);
        if (!system_factor(&search->system, search->damping))
            break;
    }
    return false;
}

static void locate_change(Search *search, SearchResult *result) {
    Problem *problem = search->problem;
    (void)problem;
    (void)result;
}

static bool iterate(Search *search, bool rough, SearchResult *result) {
    Problem *problem = search->problem;
    int limit =
        problem->spec->max_iterations ? problem->spec->max_iterations : APC_DEFAULT_ITERATIONS;
    int n_idle = 0;
    result->end = SEARCH_EXHAUSTED;
    while (result->iterations < (rough ? min_int(limit, ROUGH_ITERATIONS) : limit)) {
        if (!checkpoint(problem->context, 0))
            return false;
        result->iterations++;
        problem->iterations++;
        bool prepared = prepare(search);
        bool newton = prepared && search->exact && search->damping == 0 && !search->system.flat;
        bool advanced = prepared && advance(search);
        bool still = advanced && search->change < (rough ? ROUGH_TOLERANCE : TOLERANCE);
        if (still && (newton || rough)) {
            result->end = SEARCH_CONVERGED;
            break;
        }
        n_idle = still ? n_idle + 1 : 0;
        if (still)
            search->inexact_for = 0;
        if (!advanced || n_idle > 5) {
            result->end = SEARCH_FLAT;
            break;
        }
        if (term_change(problem, problem->theta) > RUNAWAY_SIZE) {
            result->end = SEARCH_RUNAWAY;
            break;
        }
    }
    return true;
}

bool search_maximum(Problem *problem, bool rough, SearchResult *result) {
    Context *context = problem->context;
    ArenaMark mark = arena_mark(context->arena);
    Search search = {.problem = problem, .base = NEW_ARRAY(context, double, 3 * problem->n_theta)};
    if (!search.base || !system_create(problem, &search.system))
        return false;
    search.step = search.base + problem->n_theta;
    search.polish = search.step + problem->n_theta;
    for (int i = 0; i < problem->n_terms; i++)
        search.bilinear = search.bilinear || problem->terms[i].role >= ROLE_FREE;
    *result = (SearchResult){0};
    problem_evaluate(problem);
    bool ok = iterate(&search, rough, result);
    locate_change(&search, result);
    arena_release(context->arena, mark);
    return ok;
}

bool search_explain(Context *context, SearchResult result, const char **reason) {
    if (result.end == SEARCH_CONVERGED)
        *reason = NULL;
    else if (result.end == SEARCH_RUNAWAY)
        *reason = "the likelihood has no maximum, and keeps rising as some parameters grow without "
                  "bound; fit fewer terms, or a window with more deaths";
    else if (result.end == SEARCH_FLAT)
        *reason = "the likelihood is flat along some parameters, which the data do not determine; "
                  "fit fewer terms, or a window with more deaths";
    else if (!(*reason = context_format(context,
                                        "the parameters were still moving after %d iterations; "
                                        "raise `max_iterations`, or fit fewer terms",
                                        result.iterations)))
        return false;
    return true;
}
