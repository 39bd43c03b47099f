/* A few quantiles of many values, without sorting them all. */
#ifndef CORE_RISK_ORDER_STATISTICS_H
#define CORE_RISK_ORDER_STATISTICS_H

#include <stddef.h>

/* Reorders `values` so that sorted_quantile() is right at these levels: the two order statistics
 * about each stand in their sorted places, with nothing greater before them and nothing less after.
 * All values are finite. */
void settle_quantiles(double *values, size_t n, const double *levels, int n_levels);

#endif
