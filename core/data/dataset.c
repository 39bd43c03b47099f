#include "core/data/dataset.h"

#include <math.h>

/* NAN for a cell without weight. */
static inline double central_exposure(const Dataset *dataset, Sex sex, int age, int year) {
    double deaths = *surface_at(&dataset->deaths[sex], age, year);
    double exposure = *surface_at(&dataset->exposure[sex], age, year);
    if (dataset->exposure_type == EXPOSURE_INITIAL)
        exposure -= deaths / 2;
    return exposure > 0 && !isnan(deaths) ? exposure : NAN;
}

Range dataset_default_ages(const Dataset *dataset) {
    enum { TOP_AGE = 100 };
    Range ages = dataset->ages;
    if (dataset->open_last_age)
        ages.last = range_clamp(ages, min_int(ages.last - 1, TOP_AGE));
    return ages;
}

static bool check_range(Context *context, const char *pointer, Range asked, Range held) {
    return (range_length(asked) > 0 && range_covers(held, asked)) ||
           fail_at(context, ERROR_INVALID, pointer, "the dataset covers the %s %d-%d, not %d-%d",
                   pointer + 1, held.first, held.last, asked.first, asked.last);
}

bool dataset_cells(Context *context, const Dataset *dataset, Sex sex, Range ages, Range years,
                   Cells *cells) {
    if (!sex_set_has(dataset->sexes, sex))
        return fail_at(context, ERROR_INVALID, "/sexes", "the dataset has no figures for \"%s\"",
                       sex_names[sex]);
    cells->n_missing = 0;
    if (!check_range(context, "/ages", ages, dataset->ages) ||
        !check_range(context, "/years", years, dataset->years) ||
        !surface_create(context, ages, years, 0, &cells->deaths) ||
        !surface_create(context, ages, years, 0, &cells->exposure) ||
        !surface_create(context, ages, years, 0, &cells->weight))
        return false;
    for (int age = ages.first; age <= ages.last; age++) {
        for (int year = years.first; year <= years.last; year++) {
            double exposure = central_exposure(dataset, sex, age, year);
            if (isnan(exposure)) {
                cells->n_missing++;
                continue;
            }
            *surface_at(&cells->deaths, age, year) = *surface_at(&dataset->deaths[sex], age, year);
            *surface_at(&cells->exposure, age, year) = exposure;
            *surface_at(&cells->weight, age, year) = 1;
        }
    }
    return true;
}

bool dataset_rates(Context *context, const Dataset *dataset, Sex sex, Surface *m) {
    if (!surface_create(context, dataset->ages, dataset->years, NAN, m))
        return false;
    for (int age = m->ages.first; age <= m->ages.last; age++)
        for (int year = m->years.first; year <= m->years.last; year++)
            *surface_at(m, age, year) = *surface_at(&dataset->deaths[sex], age, year) /
                                        central_exposure(dataset, sex, age, year);
    return true;
}
