#include "core/models/next_year.h"

#include <math.h>

YearOfData next_year_start(const Cells *cells) {
    const Surface *exposure = &cells->exposure;
    YearOfData next = {.ages = exposure->ages};
    for (int age = next.ages.first; age <= next.ages.last; age++)
        for (int year = exposure->years.first; year <= exposure->years.last; year++)
            if (*surface_at(exposure, age, year) > 0)
                next.exposure[age] = *surface_at(exposure, age, year);
    return next;
}

/* The central exposure is held, so a binomial's trials E + D/2 move with the deaths. Poisson deaths
 * around E q / (1 - q/2) then give D / trials the binomial's mean and, closely, its variance. */
void next_year_draw(YearOfData *year, const Lanes *m, int lane, Likelihood likelihood,
                    double dispersion, Random *random) {
    for (int age = year->ages.first; age <= year->ages.last; age++) {
        double rate = m[age].lane[lane];
        if (likelihood == LIKELIHOOD_BINOMIAL)
            rate = 2 * tanh(rate / 2);
        if (likelihood == LIKELIHOOD_NEGATIVE_BINOMIAL && random)
            rate *= random_gamma(random, dispersion) / dispersion;
        double expected = rate * year->exposure[age];
        year->deaths[age] = random ? random_poisson(random, expected) : expected;
        if (likelihood == LIKELIHOOD_BINOMIAL) /* no more deaths than trials */
            year->deaths[age] = fmin(year->deaths[age], 2 * year->exposure[age]);
    }
}

bool next_year_append(Context *context, const Cells *cells, const YearOfData *year, Cells *longer) {
    Range ages = year->ages;
    Range years = {cells->deaths.years.first, cells->deaths.years.last + 1};
    longer->n_missing = cells->n_missing;
    if (!surface_window(context, &cells->deaths, ages, years, &longer->deaths) ||
        !surface_window(context, &cells->exposure, ages, years, &longer->exposure) ||
        !surface_window(context, &cells->weight, ages, years, &longer->weight))
        return false;
    for (int age = ages.first; age <= ages.last; age++) {
        *surface_at(&longer->deaths, age, years.last) = year->deaths[age];
        *surface_at(&longer->exposure, age, years.last) = year->exposure[age];
        *surface_at(&longer->weight, age, years.last) = year->exposure[age] > 0;
    }
    return true;
}
