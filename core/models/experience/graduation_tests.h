/* Tests of a graduation, beyond those of diagnostics.h (chi-squared, R squared, MAPE, large
 * residuals, signs and runs). They take deaths as Poisson, and suit the rates of any model. */
#ifndef CORE_MODELS_EXPERIENCE_GRADUATION_TESTS_H
#define CORE_MODELS_EXPERIENCE_GRADUATION_TESTS_H

#include "core/models/experience/actual_expected.h"

/* Both NAN where the cells cannot give them. */
typedef struct {
    double statistic, p_value;
} TestStatistic;

typedef struct {
    RatioTest smr; /* actual over expected deaths, at 95% */
    /* The deviance, against chi-squared on observations less parameters. */
    TestStatistic likelihood_ratio;
    /* Signed ranks of observed less fitted m: z with corrections for ties and continuity. */
    TestStatistic wilcoxon;
    /* The largest gap between the shares of actual and of expected deaths up to an age. Its p-value
     * is the asymptotic one, which is too high for rates fitted to the same deaths. */
    TestStatistic kolmogorov_smirnov;
    /* The correlation r of the Pearson residuals at neighbouring ages of a year. The p-value is
     * one-sided, of r sqrt(pairs): a positive r marks too smooth a graduation. */
    TestStatistic serial_correlation;
} GraduationTests;

/* `m` is on the cells' ages and years, and above 0 where they have weight. Fails where none has. */
bool graduation_tests(Context *context, const Cells *cells, const Surface *m, double n_parameters,
                      GraduationTests *tests);

#endif
