/* The central value of each row of a portfolio: all its `count` members, with their spouses. Both
 * functions set n_members figures. */
#ifndef CORE_VALUATION_MEMBER_VALUES_H
#define CORE_VALUATION_MEMBER_VALUES_H

#include "core/valuation/valuation.h"

bool member_values(Context *context, const Valuation *valuation, const Basis *basis,
                   double *values);

/* The value on `to` less the value on `from`. */
bool member_changes(Context *context, const Valuation *valuation, const Basis *from,
                    const Basis *to, double *changes);

#endif
