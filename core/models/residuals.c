#include <math.h>

#include "core/models/diagnostics.h"

bool residuals_compute(Context *context, const FittedCells *fitted, Residuals *residuals) {
    Surface *surfaces[] = {&residuals->expected, &residuals->pearson, &residuals->deviance};
    for (size_t i = 0; i < COUNT_OF(surfaces); i++) {
        *surfaces[i] = *fitted->rates;
        surfaces[i]->values = NEW_ARRAY(context, double, surface_size(fitted->rates));
        if (!surfaces[i]->values)
            return false;
    }
    likelihood_kernels(context->isa)
        ->residuals(fitted, residuals->expected.values, residuals->pearson.values,
                    residuals->deviance.values);
    return true;
}

static int group_key(Grouping by, int age, int year) {
    return by == GROUP_AGE ? age : by == GROUP_YEAR ? year : year - age;
}

bool residuals_group(Context *context, const Surface *residuals, const Surface *deaths,
                     const Surface *expected, Grouping by, ResidualGroup **groups, int *n_groups) {
    Range ages = residuals->ages, years = residuals->years;
    Range cohorts = {years.first - ages.last, years.last - ages.first};
    Range keys = by == GROUP_AGE ? ages : by == GROUP_YEAR ? years : cohorts;
    ResidualGroup *all = *groups = NEW_ARRAY(context, ResidualGroup, range_length(keys));
    if (!all)
        return false;
    for (int age = ages.first; age <= ages.last; age++) {
        for (int year = years.first; year <= years.last; year++) {
            double residual = *surface_at(residuals, age, year);
            if (isnan(residual))
                continue;
            ResidualGroup *group = &all[group_key(by, age, year) - keys.first];
            group->n_cells++;
            group->deaths += *surface_at(deaths, age, year);
            group->expected += *surface_at(expected, age, year);
            group->mean += residual;
            group->root_mean_square += residual * residual;
        }
    }
    *n_groups = 0;
    for (int key = keys.first; key <= keys.last; key++) {
        ResidualGroup group = all[key - keys.first];
        if (group.n_cells == 0)
            continue;
        group.key = key;
        group.mean /= group.n_cells;
        group.root_mean_square = sqrt(group.root_mean_square / group.n_cells);
        all[(*n_groups)++] = group;
    }
    return true;
}
