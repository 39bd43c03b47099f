/* Sample statistics. No argument holds a NaN, and n is at least 1. */
#ifndef CORE_NUMERICS_STATISTICS_H
#define CORE_NUMERICS_STATISTICS_H

#include <stddef.h>

double sample_mean(const double *values, size_t n);

/* With the divisor n - 1; 0 for a single value. */
double sample_covariance(const double *x, const double *y, size_t n);
double sample_std(const double *values, size_t n);

/* Ascending, in place. */
void sort_doubles(double *values, size_t n);

/* Linear between the order statistics (type 7 of Hyndman and Fan); `level` is in 0..1. */
double sorted_quantile(const double *sorted, size_t n, double level);

/* Sorts `values` on the way. */
double sample_median(double *values, size_t n);

/* y = intercept + slope x, by least squares. */
typedef struct {
    double intercept, slope;
    double slope_error; /* standard error; 0 with fewer than three points */
    double r_squared;   /* 1 where y is constant */
} Line;

/* The slope is 0 where x is constant. */
Line line_fit(const double *x, const double *y, size_t n);

#endif
