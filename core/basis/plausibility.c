#include "core/basis/plausibility.h"

#include <math.h>

enum { FIRST_AGE = 60, LAST_AGE = 90, TOP_AGES = 5, LEAST_YEARS = 10, MOST_YEARS = 50 };

/* Of the geometric mean over the ages: its rise in all, and its fall a year. */
#define LARGEST_RISE 0.2
#define FASTEST_FALL 0.05

static double mean_log_change(const Source *source, const void *paths, Sex sex, Range ages,
                              Range years) {
    Lanes first[MAX_AGE + 1], last[MAX_AGE + 1];
    source->rates(paths, sex, years.first, ages, first);
    source->rates(paths, sex, years.last, ages, last);
    double sum = 0;
    for (int age = ages.first; age <= ages.last; age++)
        sum += log(last[age].lane[0]) - log(first[age].lane[0]);
    return sum / range_length(ages);
}

static void warn_of_change(Context *context, Sex sex, Range ages, Range years, double log_change) {
    warn(context, "implausible_trend",
         "the fit projects %s mortality at the ages %d-%d in %d as %.3g times that of %d; "
         "check its dynamics before you rely on this result",
         sex_names[sex], ages.first, ages.last, years.last, exp(log_change), years.first);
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
    /* The top ages set the closure's slope, so their fall counts even where the mean hides it. */
    Range top = {max_int(ages.first, ages.last - TOP_AGES + 1), ages.last};
    Range years = {start, start + n_years};
    double least = n_years * log1p(-FASTEST_FALL);
    double change = mean_log_change(source, paths, sex, ages, years);
    double top_change = mean_log_change(source, paths, sex, top, years);
    if (change > log1p(LARGEST_RISE) || change < least)
        warn_of_change(context, sex, ages, years, change);
    else if (top_change < least)
        warn_of_change(context, sex, top, years, top_change);
    return true;
}
