/* The portfolio run off life by life: each member's and each spouse's time of death is drawn from
 * its scenario's survival, and the payments until then are discounted. A row stands for `count`
 * lives, and a fractional rest for one more life with that share of the pension.
 *
 * The mean is exactly the folded value. For that, a couple's two deaths fall at the same point of
 * their years, which makes the chance of a spouse's pension linear between whole years. */
#ifndef CORE_RISK_RUN_OFF_H
#define CORE_RISK_RUN_OFF_H

#include "core/valuation/selection.h"
#include "core/valuation/survival.h"

typedef struct RunOff RunOff;

/* The caller bounds the sum of the counts. Immutable once made; NULL with a fault. */
const RunOff *run_off_create(Context *context, const Valuation *valuation);

/* Sets the selection's slots for the block that `survival` has just read. A life's fate depends on
 * the seed, the scenario and the portfolio, not on the selection. */
bool run_off_value(Context *context, const RunOff *run_off, const Selection *selection,
                   Survival *survival, Block block, Lanes *values);

#endif
