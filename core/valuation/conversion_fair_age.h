/* The retirement age at which a given conversion rate is fair. */
#ifndef CORE_VALUATION_CONVERSION_FAIR_AGE_H
#define CORE_VALUATION_CONVERSION_FAIR_AGE_H

#include "core/valuation/conversion.h"

typedef struct {
    double rate;
    bool same_generation; /* another age moves the year of retirement; else the year of birth */
} FairAgeTarget;

/* For retirements at one age that conversion_require() has passed, the nearest age at which the
 * annuity is 1 / rate, taken as linear between whole ages. NAN where that lies outside
 * conversion_ages() or before the basis's first year. */
bool conversion_fair_ages(Context *context, const Basis *basis, const Conversion *conversion,
                          FairAgeTarget target, const Retirement *retirements, int n, double *ages);

#endif
