#include "core/models/apc/start.h"

#include <math.h>
#include <string.h>

#include <cblas.h>

#include "core/models/apc/gauge.h"
#include "core/models/apc/search.h"
#include "core/models/apc/system.h"
#include "core/numerics/array.h"
#include "core/numerics/random.h"

enum { SWEEPS = 4, LATER_SWEEPS = 12 };

/* The eta that each cell shows on its own, and the weight that it deserves in least squares. */
typedef struct {
    double *eta, *weight;
} Crude;

/* Half a death at the age's mean rate is added to each cell, so that one without any has a rate. */
static bool crude_create(const Problem *problem, Crude *crude) {
    Grid grid = problem->grid;
    const double *deaths = problem->observed.deaths, *exposure = problem->observed.exposure;
    crude->eta = NEW_ARRAY(problem->context, double, 2 * grid_size(grid));
    if (!crude->eta)
        return false;
    crude->weight = crude->eta + grid_size(grid);
    Product one = age_product(problem, problem->ones);
    double age_deaths[MAX_AGES], age_exposure[MAX_AGES];
    problem_sums(problem, AXIS_AGE, deaths, one, one, age_deaths);
    problem_sums(problem, AXIS_AGE, exposure, one, one, age_exposure);
    for (int x = 0; x < grid.n_ages; x++) {
        double added = 0.5 * (age_exposure[x] + 1) / (age_deaths[x] + 0.5);
        for (int i = x * grid.stride; i < (x + 1) * grid.stride; i++) {
            crude->eta[i] = (deaths[i] + 0.5) / (exposure[i] + added);
            crude->weight[i] = exposure[i] > 0 ? deaths[i] + 0.5 : 0;
        }
    }
    array_kernels(problem->context->isa)->log(crude->eta, crude->eta, grid_size(grid));
    return true;
}

/* The score and curvature of weighted least squares on the crude eta. */
static void set_least_squares(Problem *problem, Crude crude) {
    problem_predict(problem);
    for (size_t i = 0; i < grid_size(problem->grid); i++) {
        double weight = problem->curvature[i] = crude.weight[i];
        problem->score[i] = weight > 0 ? weight * (crude.eta[i] - problem->eta[i]) : 0;
    }
}

/* Fits alpha and the series of the fixed terms, which takes one step. */
static bool fit_linear_part(Problem *problem, Crude crude, bool *determined) {
    bool any = problem->alpha != NULL;
    for (int i = 0; i < problem->n_terms; i++)
        any = any || (problem->terms[i].role == ROLE_FIXED && problem->terms[i].axis == AXIS_YEAR);
    *determined = true;
    if (!any)
        return true;
    System system;
    double *step = NEW_ARRAY(problem->context, double, problem->n_theta);
    if (!step || !system_create(problem, &system))
        return false;
    set_least_squares(problem, crude);
    system_build(&system, false);
    *determined = system_factor(&system, 0) && !system.flat;
    if (*determined) {
        system_solve(&system, step);
        cblas_daxpy(problem->n_theta, 1, step, 1, problem->theta, 1);
    }
    return true;
}

/* values = the regression of the residuals on `given`, at each place of the axis. */
static void regress(const Problem *problem, Axis axis, Product given, double *values) {
    double above[MAX_AXIS], below[MAX_AXIS];
    problem_sums(problem, axis, problem->score, given, age_product(problem, problem->ones), above);
    problem_sums(problem, axis, problem->curvature, given, given, below);
    for (int i = 0; i < problem->length[axis]; i++)
        values[i] = below[i] > 0 ? above[i] / below[i] : 0;
}

/* Fits a free term to what the others leave, by alternating least squares. */
static void fit_free_term(Problem *problem, Crude crude, Term *term, bool first) {
    set_least_squares(problem, crude);
    for (int x = 0; x < problem->grid.n_ages; x++)
        term->beta[x] = first ? 1 : 1 + 3 * cos(2.0 + 5.0 * x / problem->grid.n_ages);
    for (int i = 0; i < (first ? SWEEPS : LATER_SWEEPS); i++) {
        regress(problem, AXIS_YEAR, age_product(problem, term->beta), term->series);
        regress(problem, AXIS_AGE, series_product(problem, term), term->beta);
    }
    term->role = ROLE_FREE;
}

static void remove_cohort_trend(Problem *problem) {
    double centre = cohort_centre(problem), along = 0, size = 0, *gamma = problem->cohort->series;
    for (int c = 0; c < problem->length[AXIS_COHORT]; c++) {
        if (problem->n_cells[AXIS_COHORT][c] > 0) {
            along += gamma[c] * (c - centre);
            size += (c - centre) * (c - centre);
        }
    }
    if (size == 0)
        return;
    if (absorbed_powers(problem) >= 2)
        add_cohort_power(problem, 1, -along / size, problem->theta);
    else
        for (int c = 0; c < problem->length[AXIS_COHORT]; c++)
            gamma[c] -= along / size * (c - centre);
}

StartCount count_starts(const Problem *problem) {
    bool bilinear = false;
    for (int i = 0; i < problem->n_terms; i++)
        bilinear = bilinear || final_role(problem, &problem->terms[i]) != ROLE_FIXED;
    if (!bilinear || !problem->cohort)
        return (StartCount){1, 1};
    return (StartCount){2, 8};
}

bool start_cold(Problem *problem, int index) {
    Context *context = problem->context;
    ArenaMark mark = arena_mark(context->arena);
    Crude crude;
    if (!crude_create(problem, &crude))
        return false;
    problem_reset(problem);
    Term *cohort = problem->cohort;
    int n_free = 0, n_fixed = 0;
    for (int i = 0; i < problem->spec->n_terms; i++) {
        Term *term = &problem->terms[i];
        n_fixed += term->role == ROLE_FIXED;
        if (term->role == ROLE_FREE)
            term->role = ROLE_ABSENT, n_free++;
    }
    Random random = random_start((RandomKey){1, STREAM_SEARCH, 0, index});
    bool cohort_first = n_free == 0 || index % 2 == 1;
    if (cohort) {
        double n = problem->grid.n_ages;
        if (cohort->role == ROLE_LINE) {
            static const double slopes[] = {-1.5, 1.5, -0.5, 0.5, -2.5, 2.5, -10, 10};
            for (int x = 0; x < n; x++)
                cohort->beta[x] = 1 + slopes[index % 8] * problem->centred_age[x] / n;
        }
        if (cohort->role == ROLE_FREE && index >= 2) {
            double a = random_normal(&random), b = random_normal(&random);
            for (int x = 0; x < n; x++) {
                double u = 2 * problem->centred_age[x] / n;
                cohort->beta[x] = exp(a * u + b * u * u);
            }
        }
        cohort->role = cohort_first ? ROLE_FIXED : ROLE_ABSENT;
    }
    bool level = cohort && cohort_first && n_fixed == 0;
    if (level)
        problem->terms[0].role = ROLE_FIXED;
    bool determined = false;
    if (!fit_linear_part(problem, crude, &determined))
        return false;
    if (!determined && index == 0)
        return fail_at(
            context, ERROR_UNIDENTIFIABLE, "/years",
            "the cells with weight cannot tell the model's terms apart; widen `years` or "
            "`ages`, or exclude fewer years");
    if (cohort && cohort_first && (problem->spec->no_cohort_trend || level))
        remove_cohort_trend(problem);
    if (level)
        memset(problem->terms[0].series, 0, problem->grid.n_years * sizeof(double));
    bool first = n_fixed == 0;
    for (int i = 0; i < problem->spec->n_terms; i++) {
        if (problem->terms[i].shape == AGE_FREE) {
            fit_free_term(problem, crude, &problem->terms[i], first);
            first = false;
        }
    }
    arena_release(context->arena, mark);
    if (!cohort || final_role(problem, cohort) == ROLE_FIXED) {
        if (cohort)
            cohort->role = ROLE_FIXED;
        return true;
    }
    SearchResult result;
    cohort->role = ROLE_FIXED;
    bool ok = cohort_first || search_maximum(problem, true, &result);
    cohort->role = final_role(problem, cohort);
    return ok;
}

/* Copies a series onto other years. */
static void carry_over(const double *from, Range held, double *to, Range wanted) {
    double last = 0;
    for (int i = range_length(held) - 1; i >= 0; i--)
        last = isnan(from[i]) ? last : from[i];
    for (int year = wanted.first; year <= wanted.last; year++) {
        double value = from[range_clamp(held, year) - held.first];
        to[year - wanted.first] = last = isnan(value) ? last : value;
    }
}

void start_warm(Problem *problem, const Predictor *earlier) {
    size_t n_bytes = problem->grid.n_ages * sizeof(double);
    if (problem->alpha)
        memcpy(problem->alpha, earlier->alpha, n_bytes);
    for (int i = 0; i < problem->spec->n_terms; i++) {
        memcpy(problem->terms[i].beta, earlier->beta[i], n_bytes);
        carry_over(earlier->kappa[i], earlier->years, problem->terms[i].series, problem->years);
    }
    if (!problem->cohort)
        return;
    Predictor window = {.ages = problem->ages, .years = problem->years};
    memcpy(problem->cohort->beta, earlier->beta_cohort, n_bytes);
    carry_over(earlier->gamma, predictor_cohorts(earlier), problem->cohort->series,
               predictor_cohorts(&window));
    if (restricts_cohort_trend(problem))
        remove_cohort_trend(problem);
}
