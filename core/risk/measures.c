#include "core/risk/measures.h"

#include <math.h>
#include <string.h>

#include "core/numerics/distributions.h"
#include "core/numerics/statistics.h"
#include "core/risk/order_statistics.h"

const double reported_quantiles[N_REPORTED_QUANTILES] = {0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995};

/* Bofinger's window about a level, over which the quantile function's slope is estimated. */
static Interval slope_window(double level, size_t n) {
    double z = normal_quantile(level);
    double density = exp(-z * z / 2) / sqrt(2 * M_PI);
    double half = pow(4.5 * pow(density, 4) / pow(2 * z * z + 1, 2) / (double)n, 0.2);
    return (Interval){fmax(level - half, 0), fmin(level + half, 1)};
}

/* Puts in place all that quantile_of() reads for these levels and for the median. */
static void settle(double *values, size_t n, const double *levels, int n_levels) {
    double wanted[3 * (MAX_LEVELS + 1)];
    int count = 0;
    for (int i = 0; i <= n_levels; i++) {
        double level = i < n_levels ? levels[i] : 0.5;
        Interval window = slope_window(level, n);
        wanted[count++] = window.lower;
        wanted[count++] = level;
        wanted[count++] = window.upper;
    }
    settle_quantiles(values, n, wanted, count);
}

typedef struct {
    double value;
    double slope; /* of the quantile function: 1 / density */
} Quantile;

static Quantile quantile_of(const double *settled, size_t n, double level) {
    Interval window = slope_window(level, n);
    double rise =
        sorted_quantile(settled, n, window.upper) - sorted_quantile(settled, n, window.lower);
    return (Quantile){sorted_quantile(settled, n, level), rise / (window.upper - window.lower)};
}

static Estimate estimate(double value, double variance, size_t n) {
    return (Estimate){value, sqrt(fmax(variance, 0) / (double)n)};
}

/* Counted by rank, so that ties at the quantile do not move the level. */
static size_t tail_size(size_t n, double level) {
    size_t beyond = n - 1 - (size_t)(level * (double)(n - 1));
    return beyond > 0 ? beyond : 1;
}

/* With s the slopes, the errors are those of the influence functions
 *   var:  s_median 1(X <= median) - s_quantile 1(X <= quantile)
 *   cvar: s_median 1(X <= median) + max(X - quantile, 0) / (1 - level). */
static RiskMeasure measure_at(const double *settled, size_t n, double level, Quantile median) {
    Quantile quantile = quantile_of(settled, n, level);
    size_t n_tail = tail_size(n, level);
    const double *tail = settled + n - n_tail;
    double tail_mean = fmax(sample_mean(tail, n_tail), quantile.value);
    double excess = tail_mean - quantile.value;
    double of_median = median.slope * median.slope / 4;
    double of_var = (1 - level) * quantile.slope * (level * quantile.slope - median.slope);
    double of_cvar =
        (sample_covariance(tail, tail, n_tail) + level * excess * excess) / (1 - level) -
        median.slope * excess;
    return (RiskMeasure){.level = level,
                         .quantile = quantile.value,
                         .var = estimate(quantile.value - median.value, of_median + of_var, n),
                         .cvar = estimate(tail_mean - median.value, of_median + of_cvar, n)};
}

void risk_measure(double *values, size_t n, const Levels *levels, RiskMeasure *measures) {
    settle(values, n, levels->values, levels->count);
    Quantile median = quantile_of(values, n, 0.5);
    for (int i = 0; i < levels->count; i++)
        measures[i] = measure_at(values, n, levels->values[i], median);
}

/* The variance of the standard deviation is std^2 (kurtosis - 1) / 4n. */
static void describe_moments(const double *values, size_t n, Distribution *distribution) {
    double mean = sample_mean(values, n);
    double std = sample_std(values, n);
    double kurtosis = 0;
    for (size_t i = 0; std > 0 && i < n; i++) {
        double z = (values[i] - mean) / std;
        kurtosis += z * z * z * z / (double)n;
    }
    distribution->mean = estimate(mean, std * std, n);
    distribution->std = estimate(std, std * std * (kurtosis - 1) / 4, n);
}

static void count_bins(const double *values, size_t n, Histogram *histogram) {
    double least = values[0];
    double greatest = values[0];
    for (size_t i = 1; i < n; i++) {
        least = values[i] < least ? values[i] : least;
        greatest = values[i] > greatest ? values[i] : greatest;
    }
    int n_bins = greatest > least ? HISTOGRAM_BINS : 1;
    *histogram = (Histogram){.n_bins = n_bins};
    for (int bin = 0; bin < n_bins; bin++)
        histogram->edges[bin] = least + (greatest - least) * bin / n_bins;
    histogram->edges[n_bins] = greatest;
    for (size_t i = 0; i < n; i++) {
        int bin = n_bins > 1 ? (int)((values[i] - least) / (greatest - least) * n_bins) : 0;
        histogram->counts[bin < n_bins ? bin : n_bins - 1]++;
    }
}

static Estimate quantile_estimate(const double *settled, size_t n, double level) {
    Quantile quantile = quantile_of(settled, n, level);
    return estimate(quantile.value, level * (1 - level) * quantile.slope * quantile.slope, n);
}

bool distribution_describe(Context *context, const double *values, size_t n, const Levels *levels,
                           Distribution *distribution) {
    double *copy = context_copy(context, values, n, sizeof *values);
    if (!copy)
        return false;
    describe_moments(values, n, distribution);
    count_bins(values, n, &distribution->histogram);
    risk_measure(copy, n, levels, distribution->measures);
    settle(copy, n, reported_quantiles, N_REPORTED_QUANTILES);
    distribution->median = quantile_estimate(copy, n, 0.5);
    for (int i = 0; i < N_REPORTED_QUANTILES; i++)
        distribution->quantiles[i] = quantile_estimate(copy, n, reported_quantiles[i]);
    arena_free(context->arena, copy);
    return true;
}

/* Those above the quantile, then the first of those that equal it. */
static void list_tail(const double *values, size_t n, double quantile, uint32_t *tail,
                      size_t n_tail) {
    size_t count = 0;
    for (size_t i = 0; i < n && count < n_tail; i++)
        if (values[i] > quantile)
            tail[count++] = i;
    for (size_t i = 0; i < n && count < n_tail; i++)
        if (values[i] == quantile)
            tail[count++] = i;
}

bool tails_find(Context *context, const double *values, size_t n, const Levels *levels,
                const Distribution *distribution, Tails *tails) {
    *tails = (Tails){values, n, levels, distribution};
    for (int i = 0; i < levels->count; i++) {
        size_t n_tail = tail_size(n, levels->values[i]);
        tails->scenarios[i] = NEW_ARRAY(context, uint32_t, n_tail);
        if (!tails->scenarios[i])
            return false;
        list_tail(values, n, distribution->measures[i].quantile, tails->scenarios[i], n_tail);
    }
    return true;
}

/* part = mean + beta (total - its mean) + residual, so the contribution is beta times the CVaR,
 * plus the residual's mean in the tail. */
void cvar_contributions(const Tails *tails, const double *part, Estimate *contributions) {
    const Distribution *total = tails->distribution;
    double mean = sample_mean(part, tails->n);
    double product = 0;
    for (size_t i = 0; i < tails->n; i++)
        product += (part[i] - mean) * (tails->values[i] - total->mean.value);
    double squares = total->std.value * total->std.value * (double)(tails->n - 1);
    double beta = squares > 0 ? product / squares : 0;
    for (int level = 0; level < tails->levels->count; level++) {
        size_t n_tail = tail_size(tails->n, tails->levels->values[level]);
        double first = 0;
        double second = 0;
        for (size_t i = 0; i < n_tail; i++) {
            uint32_t at = tails->scenarios[level][i];
            double residual = part[at] - mean - beta * (tails->values[at] - total->mean.value);
            first += residual / (double)n_tail;
            second += residual * residual / (double)n_tail;
        }
        Estimate cvar = total->measures[level].cvar;
        Estimate own = estimate(first, second - first * first, n_tail);
        contributions[level] = (Estimate){beta * cvar.value + own.value,
                                          hypot(beta * cvar.standard_error, own.standard_error)};
    }
}
