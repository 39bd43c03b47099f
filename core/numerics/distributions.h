/* Distribution functions, good to about 1e-10. Levels lie strictly between 0 and 1. */
#ifndef CORE_NUMERICS_DISTRIBUTIONS_H
#define CORE_NUMERICS_DISTRIBUTIONS_H

/* ln Γ(x), safe on several threads. */
double log_gamma(double x);

double normal_cdf(double z);
double normal_quantile(double level);

/* P(X > x) for X chi-squared with `df` > 0 degrees of freedom. */
double chi_squared_tail(double x, double df);
double chi_squared_quantile(double level, double df);

/* P(|T| > |t|) for Student's T. */
double student_two_sided(double t, double df);

/* P(X > f) for Fisher's F. */
double fisher_tail(double f, double df_numerator, double df_denominator);

typedef struct {
    double lower, upper;
} Interval;

/* Garwood's exact interval for the mean of a Poisson count, which may be fractional. */
Interval poisson_interval(double count, double confidence);

#endif
