#include <math.h>

#include "core/models/diagnostics.h"

bool fitted_law(const FittedCells *fitted, size_t index, DeathLaw *law) {
    const Cells *cells = fitted->cells;
    double m = fitted->rates->values[index];
    if (cells->weight.values[index] == 0 || isnan(m))
        return false;
    *law = death_law(fitted->likelihood, fitted->dispersion, cells->deaths.values[index],
                     cells->exposure.values[index], m);
    return true;
}

bool residuals_compute(Context *context, const FittedCells *fitted, Residuals *residuals) {
    const Cells *cells = fitted->cells;
    Range ages = cells->deaths.ages, years = cells->deaths.years;
    if (!surface_create(context, ages, years, NAN, &residuals->expected) ||
        !surface_create(context, ages, years, NAN, &residuals->pearson) ||
        !surface_create(context, ages, years, NAN, &residuals->deviance))
        return false;
    for (size_t i = 0; i < surface_size(&cells->deaths); i++) {
        DeathLaw law;
        if (!fitted_law(fitted, i, &law))
            continue;
        double deaths = cells->deaths.values[i], excess = deaths - law.expected;
        residuals->expected.values[i] = law.expected;
        residuals->pearson.values[i] = excess == 0 ? 0 : excess / sqrt(death_variance(law));
        residuals->deviance.values[i] = death_residual(law, deaths);
    }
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
