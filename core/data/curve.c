#include "core/data/curve.h"

#include <math.h>

static double log_discount(const Curve *curve, int term) {
    return term == 0 ? 0 : -term * log1p(curve->spot_rates[term - 1]);
}

double curve_discount(const Curve *curve, double years) {
    int term = years < curve->n_terms ? (int)years : curve->n_terms - 1;
    double start = log_discount(curve, term);
    return exp(start + (years - term) * (log_discount(curve, term + 1) - start));
}
