/* The central value of each row of a portfolio: all its `count` members, with their spouses. */
#ifndef CORE_VALUATION_MEMBER_VALUES_H
#define CORE_VALUATION_MEMBER_VALUES_H

#include "core/valuation/survival.h"

/* Sets n_members figures. */
bool member_values(Context *context, const Valuation *valuation, const CentralSurvival *survival,
                   double *values);

#endif
