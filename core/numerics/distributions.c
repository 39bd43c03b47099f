#include "core/numerics/distributions.h"

#include <float.h>
#include <math.h>

/* Near the mode the expansions need some sqrt(shape) terms, and shapes reach counts of deaths. */
enum { MAX_EXPANSION_TERMS = 2000000, MAX_QUANTILE_STEPS = 200 };

double log_gamma(double x) {
    int sign = 0;
    return lgamma_r(x, &sign);
}

double normal_cdf(double z) {
    return erfc(-z * M_SQRT1_2) / 2;
}

/* Halley's method from Abramowitz and Stegun's 26.2.23. */
double normal_quantile(double level) {
    double tail = fmin(level, 1 - level);
    double t = sqrt(-2 * log(tail));
    double z = (2.515517 + t * (0.802853 + t * 0.010328)) /
                   (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
               t;
    for (int i = 0; i < 3; i++) {
        double step = (normal_cdf(z) - tail) * sqrt(2 * M_PI) * exp(z * z / 2);
        z -= step / (1 + z * step / 2);
    }
    return level > 0.5 ? -z : z;
}

/* b0 + a1 / (b1 + a2 / (b2 + ...)), term by term, by Lentz's method. */
typedef struct {
    double value, c, d;
} Fraction;

static double off_zero(double x) {
    return fabs(x) < 1e-300 ? 1e-300 : x;
}

static Fraction fraction_start(double b0) {
    return (Fraction){off_zero(b0), off_zero(b0), 0};
}

/* Whether the term still changed the value. */
static int fraction_add(Fraction *fraction, double a, double b) {
    fraction->d = 1 / off_zero(b + a * fraction->d);
    fraction->c = off_zero(b + a / fraction->c);
    fraction->value *= fraction->c * fraction->d;
    return fabs(fraction->c * fraction->d - 1) > 4 * DBL_EPSILON;
}

/* The regularised upper incomplete gamma function (DLMF 8.7.1 and 8.9.2). */
static double gamma_tail(double shape, double x) {
    if (x <= 0)
        return 1;
    double scale = exp(shape * log(x) - x - log_gamma(shape));
    if (x < shape + 1) {
        double term = 1 / shape;
        double sum = term;
        for (int k = 1; k < MAX_EXPANSION_TERMS && term > sum * DBL_EPSILON; k++) {
            term *= x / (shape + k);
            sum += term;
        }
        return fmax(1 - scale * sum, 0);
    }
    Fraction fraction = fraction_start(x + 1 - shape);
    for (int k = 1; k < MAX_EXPANSION_TERMS; k++)
        if (!fraction_add(&fraction, k * (shape - k), x + 2.0 * k + 1 - shape))
            break;
    return scale / fraction.value;
}

/* The regularised incomplete beta function (DLMF 8.17.22), where its fraction converges fast. */
static double beta_lower_part(double a, double b, double x) {
    if (x <= 0)
        return 0;
    Fraction fraction = fraction_start(1);
    for (int m = 0; m < MAX_EXPANSION_TERMS; m++) {
        double n = a + 2.0 * m;
        fraction_add(&fraction, -(a + m) * (a + b + m) * x / (n * (n + 1)), 1);
        if (!fraction_add(&fraction, (m + 1) * (b - m - 1) * x / ((n + 1) * (n + 2)), 1))
            break;
    }
    double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
    return exp(a * log(x) + b * log1p(-x) - log_beta) / (a * fraction.value);
}

static double beta_cdf(double a, double b, double x) {
    return x < (a + 1) / (a + b + 2) ? beta_lower_part(a, b, x) : 1 - beta_lower_part(b, a, 1 - x);
}

double chi_squared_tail(double x, double df) {
    return gamma_tail(df / 2, x / 2);
}

/* Newton's method from Wilson and Hilferty's approximation, kept inside a bracket. */
double chi_squared_quantile(double level, double df) {
    double spread = 2 / (9 * df);
    double x = df * pow(fmax(1 - spread + normal_quantile(level) * sqrt(spread), 0.01), 3);
    if (df > 1e6) /* the approximation is then good to 1e-10, and each tail costs milliseconds */
        return x;
    double low = 0;
    double high = INFINITY;
    for (int i = 0; i < MAX_QUANTILE_STEPS; i++) {
        double excess = 1 - level - chi_squared_tail(x, df);
        *(excess > 0 ? &high : &low) = x;
        double density = exp((df / 2 - 1) * log(x / 2) - x / 2 - log_gamma(df / 2)) / 2;
        double next = x - excess / density;
        if (fabs(next - x) <= 1e-9 * x)
            return next;
        if (!(next > low && next < high))
            next = isinf(high) ? 2 * x : (low + high) / 2;
        x = next;
    }
    return x;
}

double student_two_sided(double t, double df) {
    return fisher_tail(t * t, 1, df);
}

double fisher_tail(double f, double df_numerator, double df_denominator) {
    double x = df_denominator / (df_denominator + df_numerator * fmax(f, 0));
    return beta_cdf(df_denominator / 2, df_numerator / 2, x);
}

Interval poisson_interval(double count, double confidence) {
    double tail = (1 - confidence) / 2;
    return (Interval){count > 0 ? chi_squared_quantile(tail, 2 * count) / 2 : 0,
                      chi_squared_quantile(1 - tail, 2 * count + 2) / 2};
}
