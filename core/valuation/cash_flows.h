/* The central scenario's expected payments. */
#ifndef CORE_VALUATION_CASH_FLOWS_H
#define CORE_VALUATION_CASH_FLOWS_H

#include "core/valuation/valuation.h"

/* The payments of twelve months. One that falls on the boundary counts in the year that it opens
 * when paid in advance, and in the year that it closes when paid in arrears. */
typedef struct {
    double member_pensions, spouse_pensions; /* indexed, not discounted */
    double present_value;                    /* of both, at the valuation date */
} CashFlow;

typedef struct {
    int n_years; /* up to the last payment */
    CashFlow years[SCHEDULE_YEARS];
    double present_value;
    double duration; /* Macaulay's, in years; NAN where nothing is paid */
} CashFlows;

/* `members` says whether each one counts; NULL for all. */
bool cash_flows_compute(Context *context, const Valuation *valuation, const Basis *basis,
                        const bool *members, CashFlows *flows);

#endif
