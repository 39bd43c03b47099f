#include "api/models/coherent/options.h"

#include "api/models/dynamics.h"
#include "api/models/excluded_years.h"

/* The reference takes up to two of the predictor's terms. */
enum { MAX_SPREAD_TERMS = MAX_TERMS - 2 };

const char *const spread_estimator_names[] = {"auto", "svd", "poisson", NULL};

static const Field common_fields[] = {
    {FIELD(CoherentOptions, reference_dataset, FIELD_NODE), .required = true,
     .help = "the large population, often a pool"},
    {FIELD(CoherentOptions, spread_estimator, FIELD_CHOICE), .fallback = "\"auto\"",
     .choices = spread_estimator_names,
     .help = "auto is the SVD, or Poisson likelihood where a cell has no deaths"},
    {FIELD(CoherentOptions, exclude_years, FIELD_NUMBERS), FIELD_YEARS, .fallback = "[]",
     .help = "years that get no weight in either stage, and that the dynamics bridge"},
    {FIELD(CoherentOptions, max_iterations, FIELD_INTEGER), .fallback = "300", .min = 1,
     .max = 10000, .help = "the most Newton steps from one start"},
    DYNAMICS_FIELD(CoherentOptions),
    {0},
};

const Field coherent_fields[] = {
    {FIELD(CoherentOptions, terms, FIELD_INTEGER), .fallback = "3", .min = 1,
     .max = MAX_SPREAD_TERMS, .help = "the number of terms in the spread"},
    {FIELD(CoherentOptions, clip_cohorts, FIELD_INTEGER), .fallback = "3", .min = 0, .max = MAX_AGE,
     .help = "birth years at each end that get no weight in the reference's fit"},
    {.type = FIELD_INCLUDE, .fields = common_fields},
    {0},
};

const Field li_lee_fields[] = {
    {FIELD(CoherentOptions, terms, FIELD_INTEGER), .fallback = "1", .min = 1,
     .max = MAX_SPREAD_TERMS, .help = "the number of terms in the spread"},
    {FIELD(CoherentOptions, clip_cohorts, FIELD_INTEGER), .fallback = "0", .min = 0, .max = MAX_AGE,
     .help = "birth years at each end that get no weight in the reference's fit"},
    {.type = FIELD_INCLUDE, .fields = common_fields},
    {0},
};

static bool share_range(Call *call, Node request, const char *name, Range held, Range *range) {
    Node given = node_member(call, request, name);
    Range asked = *range;
    if (!given.json)
        *range = range_overlap(asked, held);
    return (range_length(*range) > 0 && range_covers(held, *range)) ||
           fail_at(call->context, ERROR_INVALID, given.pointer,
                   "the reference dataset covers the %s %d-%d, not %d-%d", name, held.first,
                   held.last, asked.first, asked.last);
}

static bool read_cells(Call *call, FitPlan *plan, const Dataset *reference, CoherentCells *cells) {
    /* An open age group can be set only beside the same group. */
    Range ages = reference->ages;
    if (reference->open_last_age &&
        !(plan->dataset.open_last_age && plan->dataset.ages.last == ages.last))
        ages.last--;
    if (!share_range(call, plan->request, "ages", ages, &plan->ages) ||
        !share_range(call, plan->request, "years", reference->years, &plan->years))
        return false;
    cells->sexes = plan->sexes;
    for (Sex sex = 0; sex < SEX_COUNT; sex++) {
        if (!sex_set_has(plan->sexes, sex))
            continue;
        if (!sex_set_has(reference->sexes, sex))
            return fail_at(call->context, ERROR_INVALID,
                           node_member(call, plan->request, "sexes").pointer,
                           "the reference dataset has no figures for \"%s\"", sex_names[sex]);
        if (!dataset_cells(call->context, &plan->dataset, sex, plan->ages, plan->years,
                           &cells->own[sex]) ||
            !dataset_cells(call->context, reference, sex, plan->ages, plan->years,
                           &cells->reference[sex]))
            return false;
    }
    return true;
}

static bool read_dynamics(Call *call, const FitPlan *plan, CoherentOptions *options) {
    const CoherentPreset *preset = plan->model->preset;
    DynamicsShape shape = {.n_terms = preset->reference->n_terms,
                           .n_spread = options->terms,
                           .has_cohort = preset->reference->cohort.shape != AGE_NONE,
                           .ages = plan->ages,
                           .years = plan->years,
                           .period_fallback = preset->period_fallback};
    return dynamics_read(call, options->dynamics, &shape, &options->spec.dynamics);
}

bool coherent_options_resolve(Call *call, FitPlan *plan, const Dataset *reference) {
    CoherentOptions *options = plan->options;
    const CoherentPreset *preset = plan->model->preset;
    CoherentSpec *spec = &options->spec;
    *spec = (CoherentSpec){*preset->reference, options->terms, options->spread_estimator};
    spec->reference.clip_cohorts = options->clip_cohorts;
    spec->reference.max_iterations = options->max_iterations;
    return read_cells(call, plan, reference, &options->cells) &&
           excluded_years_read(call, plan, options->exclude_years, &spec->reference.exclude_years,
                               &spec->reference.n_excluded) &&
           read_dynamics(call, plan, options);
}
