/* The spread of the parameters over a bootstrap's refits. */
#include <math.h>

#include "core/models/apc/bootstrap.h"
#include "core/numerics/statistics.h"

/* The arrays of a predictor, numbered from 0; an absent one has no length. */
static double *array_of(const Predictor *predictor, int number, int *length) {
    int n_ages = range_length(predictor->ages), n_terms = predictor->n_terms;
    if (number < 2 * n_terms) {
        *length = number < n_terms ? n_ages : range_length(predictor->years);
        return number < n_terms ? predictor->beta[number] : predictor->kappa[number - n_terms];
    }
    double *others[] = {predictor->alpha, predictor->beta_cohort, predictor->gamma};
    double *array = others[number - 2 * n_terms];
    *length = array == predictor->gamma ? range_length(predictor_cohorts(predictor)) : n_ages;
    *length = array ? *length : 0;
    return array;
}

typedef struct {
    const Refits *refits;
    Sex sex;
    double level;
    ParameterSpread *spread;
} Summary;

static bool summarise_array(Context *context, void *data, size_t number) {
    const Summary *summary = data;
    const Refits *refits = summary->refits;
    int length = 0;
    double *lower = array_of(&summary->spread->lower, number, &length);
    double *upper = array_of(&summary->spread->upper, number, &length);
    double *error = array_of(&summary->spread->standard_error, number, &length);
    double *sample = NEW_ARRAY(context, double, refits->count);
    if (!sample)
        return false;
    for (int i = 0; i < length; i++) {
        size_t n = 0;
        for (size_t k = 0; k < refits->count; k++) {
            sample[n] = array_of(&refits->models[k].predictors[summary->sex], number, &length)[i];
            n += !isnan(sample[n]);
        }
        lower[i] = upper[i] = error[i] = NAN;
        if (n < 2)
            continue;
        sort_doubles(sample, n);
        lower[i] = sorted_quantile(sample, n, (1 - summary->level) / 2);
        upper[i] = sorted_quantile(sample, n, (1 + summary->level) / 2);
        error[i] = sample[0] == sample[n - 1] ? 0 : sample_std(sample, n);
        if (!checkpoint(context, 0))
            return false;
    }
    return true;
}

bool refits_spread(Context *context, const Refits *refits, Sex sex, double level,
                   ParameterSpread *spread) {
    const Predictor *shape = &refits->models[0].predictors[sex];
    Summary summary = {refits, sex, level, spread};
    return predictor_copy(context, shape, &spread->lower) &&
           predictor_copy(context, shape, &spread->upper) &&
           predictor_copy(context, shape, &spread->standard_error) &&
           parallel_for(context, 2 * shape->n_terms + 3, summarise_array, &summary);
}
