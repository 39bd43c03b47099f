#include "core/numerics/statistics.h"

#include <math.h>
#include <stdlib.h>

/* Summed about the first value, so that equal values give exactly themselves. */
double sample_mean(const double *values, size_t n) {
    double sum = 0;
    for (size_t i = 1; i < n; i++)
        sum += values[i] - values[0];
    return values[0] + sum / (double)n;
}

double sample_covariance(const double *x, const double *y, size_t n) {
    if (n < 2)
        return 0;
    double mean_x = sample_mean(x, n);
    double mean_y = sample_mean(y, n);
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += (x[i] - mean_x) * (y[i] - mean_y);
    return sum / (double)(n - 1);
}

double sample_std(const double *values, size_t n) {
    return sqrt(sample_covariance(values, values, n));
}

static int compare_doubles(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

void sort_doubles(double *values, size_t n) {
    qsort(values, n, sizeof *values, compare_doubles);
}

double sorted_quantile(const double *sorted, size_t n, double level) {
    double position = level * (double)(n - 1);
    size_t below = (size_t)position;
    if (below + 1 >= n)
        return sorted[n - 1];
    return sorted[below] + (position - (double)below) * (sorted[below + 1] - sorted[below]);
}

double sample_median(double *values, size_t n) {
    sort_doubles(values, n);
    return sorted_quantile(values, n, 0.5);
}

Line line_fit(const double *x, const double *y, size_t n) {
    double xx = sample_covariance(x, x, n);
    double xy = sample_covariance(x, y, n);
    double yy = sample_covariance(y, y, n);
    Line line = {.slope = xx > 0 ? xy / xx : 0};
    line.intercept = sample_mean(y, n) - line.slope * sample_mean(x, n);
    double unexplained = fmax(yy - line.slope * xy, 0);
    line.r_squared = yy > 0 ? 1 - unexplained / yy : 1;
    if (n > 2 && xx > 0)
        line.slope_error = sqrt(unexplained / xx / (double)(n - 2));
    return line;
}
