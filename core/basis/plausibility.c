#include "core/basis/plausibility.h"

#include <math.h>

enum { FIRST_AGE = 60, LAST_AGE = 90, LEAST_YEARS = 10, MOST_YEARS = 50 };

/* Of the geometric mean over the ages: its rise in all, and its fall a year. */
#define LARGEST_RISE 0.2
#define FASTEST_FALL 0.05

static double mean_log_rate(const Source *source, const void *paths, Sex sex, Range ages,
                            int year) {
    Lanes m[MAX_AGE + 1];
    source->rates(paths, sex, year, ages, m);
    double sum = 0;
    for (int age = ages.first; age <= ages.last; age++)
        sum += log(m[age].lane[0]);
    return sum / range_length(ages);
}

bool plausibility_check(Context *context, const Source *source, Sex sex, int last_year) {
    Range ages = range_overlap(source->ages[sex], (Range){FIRST_AGE, LAST_AGE});
    int start = max_int(source->base_year, source->first_year);
    int n_years = min_int(last_year - start, MOST_YEARS);
    if (source->kind != SOURCE_FIT || range_length(ages) == 0 || n_years < LEAST_YEARS)
        return true;
    Block block = {.central = true, .last_year = start + n_years};
    const void *paths = source->draw(context, source->self, block);
    if (!paths)
        return false;
    double change = mean_log_rate(source, paths, sex, ages, start + n_years) -
                    mean_log_rate(source, paths, sex, ages, start);
    if (change > log1p(LARGEST_RISE) || change < n_years * log1p(-FASTEST_FALL))
        warn(context, "implausible_trend",
             "the fit projects %s mortality at the ages %d-%d in %d as %.3g times that of %d; "
             "check its dynamics before you rely on this result",
             sex_names[sex], ages.first, ages.last, start + n_years, exp(change), start);
    return true;
}
