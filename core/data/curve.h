/* Discounting. */
#ifndef CORE_DATA_CURVE_H
#define CORE_DATA_CURVE_H

/* Yearly compounded spot rates above -1, for the terms 1..n_terms. A flat rate has one term. */
typedef struct {
    int n_terms;
    const double *spot_rates;
} Curve;

/* The value now of 1 paid in `years` >= 0: log-linear between the terms, and at the last forward
 * rate beyond them. */
double curve_discount(const Curve *curve, double years);

#endif
