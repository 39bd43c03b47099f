/* Pensions added up by their terms. A liability is linear in the amounts, so members with the same
 * contract are valued once. For core/valuation alone. */
#ifndef CORE_VALUATION_HOLDINGS_H
#define CORE_VALUATION_HOLDINGS_H

#include "core/valuation/selection.h"

enum { N_CORNERS = 4 };

/* Pays `life` from `deferment` on, while it is alive and `after`, if there is one, is dead. */
typedef struct {
    double indexation;
    int16_t life, after;
    int16_t deferment, mortality_class;
    int32_t slot;
} Contract;

/* Ages lie between whole years, so a pension is shared among the contract's corners. */
typedef struct {
    Contract contract;
    double amounts[N_CORNERS]; /* a year */
    double *weights;           /* the user's own */
} Holding;

/* The contract with `life`, `after`, neither or both a year older. */
static inline Contract contract_corner(Contract contract, int corner) {
    contract.life += corner & 1;
    contract.after += corner >> 1;
    return contract;
}

/* Sets the member's own pension and the spouse's, where they are not 0, in slot 0, and returns
 * their number. */
int position_holdings(const Position *position, Holding holdings[2]);

/* A zeroed table is empty. */
typedef struct {
    Holding *items; /* in the order of their first use */
    size_t count, capacity;
    uint32_t *places; /* 1 + an index into items, or 0; twice the capacity */
} Holdings;

/* The contract's holding, zeroed if it is new, and valid until the next call; NULL with a fault. */
Holding *holdings_find(Context *context, Holdings *table, const Contract *contract);

void holdings_free(Context *context, Holdings *table);

typedef bool (*HoldingVisitor)(Context *context, void *data, const Holding *holding);

/* Visits the holdings of the selected members, in bounded memory: a contract may come again. */
bool holdings_visit(Context *context, const Valuation *valuation, const Selection *selection,
                    HoldingVisitor visit, void *data);

#endif
