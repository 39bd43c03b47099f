/* Pensions in payment with a common indexation are shares of one annuity for each life or couple,
 * however many slots there are. All others add their weights to an annuity of their slot's own,
 * so that any number of deferments and indexations takes the same room. */
#include "core/valuation/fold.h"

#include <stdlib.h>

#include "core/valuation/holdings.h"

/* In a cell's contract, where the weights hold the true deferments and indexations. */
enum { OWN_WEIGHTS = 1 };
enum { POOL_WEIGHTS = 1 << 14 };

typedef struct {
    const Valuation *valuation;
    Holdings cells; /* of one corner each: amounts[0] of a share, or else weights */
    double *pool;
    int pool_left;
} Folding;

static double *new_weights(Context *context, Folding *folding, int count) {
    if (folding->pool_left < count) {
        folding->pool = NEW_ARRAY(context, double, POOL_WEIGHTS);
        folding->pool_left = POOL_WEIGHTS;
    }
    folding->pool_left -= count;
    return folding->pool ? folding->pool + folding->pool_left : NULL;
}

/* -1 for a contract that needs weights of its own. */
static int common_index(const Valuation *valuation, const Contract *contract) {
    for (int i = 0; contract->deferment == 0 && i < valuation->n_indexations; i++)
        if (valuation->indexations[i] == contract->indexation)
            return i;
    return -1;
}

static bool add_share(Context *context, Folding *folding, Contract contract, double amount) {
    Holding *cell = holdings_find(context, &folding->cells, &contract);
    if (cell)
        cell->amounts[0] += amount;
    return cell != NULL;
}

static bool add_weights(Context *context, Folding *folding, Contract contract, double amount,
                        const double *unit) {
    int span = life_span(folding->valuation, contract.life);
    int first_year = contract.deferment / MONTHS;
    contract.indexation = 0;
    contract.deferment = OWN_WEIGHTS;
    Holding *cell = holdings_find(context, &folding->cells, &contract);
    if (cell && !cell->weights)
        cell->weights = new_weights(context, folding, span);
    if (!cell || !cell->weights)
        return false;
    cell->amounts[0] = 1;
    for (int k = first_year; k < span; k++)
        cell->weights[k] += amount * unit[k];
    return true;
}

static bool fold_holding(Context *context, void *data, const Holding *holding) {
    Folding *folding = data;
    const Valuation *valuation = folding->valuation;
    const Contract *contract = &holding->contract;
    bool common = common_index(valuation, contract) >= 0;
    double unit[SCHEDULE_YEARS] = {0};
    if (!common)
        schedule_add_weights(&valuation->schedule, contract->deferment, contract->indexation, 1,
                             unit, life_span(valuation, contract->life));
    for (int corner = 0; corner < N_CORNERS; corner++) {
        double amount = holding->amounts[corner];
        Contract moved = contract_corner(*contract, corner);
        if (amount != 0 && !(common ? add_share(context, folding, moved, amount)
                                    : add_weights(context, folding, moved, amount, unit)))
            return false;
    }
    return true;
}

static int compare_annuities(const Contract *a, const Contract *b) {
    if (a->mortality_class != b->mortality_class)
        return a->mortality_class - b->mortality_class;
    if (a->after != b->after)
        return a->after - b->after;
    if (a->life != b->life)
        return a->life - b->life;
    if (a->deferment != b->deferment)
        return a->deferment - b->deferment;
    return (a->indexation > b->indexation) - (a->indexation < b->indexation);
}

/* Neighbours then read the same survival, from the cache. */
static int compare_cells(const void *left, const void *right) {
    const Contract *a = &((const Holding *)left)->contract;
    const Contract *b = &((const Holding *)right)->contract;
    int order = compare_annuities(a, b);
    return order != 0 ? order : a->slot - b->slot;
}

static bool starts_annuity(const Holding *cells, size_t i) {
    return i == 0 || cells[i].weights ||
           compare_annuities(&cells[i - 1].contract, &cells[i].contract) != 0;
}

static Annuity annuity_of(const Valuation *valuation, const Holding *cell, const double *common) {
    const Contract *contract = &cell->contract;
    Annuity annuity = {.life = contract->life,
                       .after = contract->after,
                       .n_years = life_span(valuation, contract->life),
                       .weights = cell->weights};
    if (!cell->weights)
        annuity.weights = common + common_index(valuation, contract) * SCHEDULE_YEARS;
    while (annuity.first_year < annuity.n_years && annuity.weights[annuity.first_year] == 0)
        annuity.first_year++;
    return annuity;
}

static bool make_annuities(Context *context, Holdings *cells, Fold *fold) {
    const Valuation *valuation = fold->valuation;
    if (cells->count > 0)
        qsort(cells->items, cells->count, sizeof *cells->items, compare_cells);
    size_t count = 0;
    for (size_t i = 0; i < cells->count; i++)
        count += starts_annuity(cells->items, i);
    fold->annuities = NEW_ARRAY(context, Annuity, count);
    Share *shares = NEW_ARRAY(context, Share, cells->count);
    double *common = NEW_ARRAY(context, double, (size_t)valuation->n_indexations *SCHEDULE_YEARS);
    if (!fold->annuities || !shares || !common)
        return false;
    for (int i = 0; i < valuation->n_indexations; i++)
        schedule_add_weights(&valuation->schedule, 0, valuation->indexations[i], 1,
                             common + i * SCHEDULE_YEARS, MAX_AGE + 1);
    count = 0;
    for (size_t i = 0; i < cells->count; i++) {
        const Holding *cell = &cells->items[i];
        if (starts_annuity(cells->items, i)) {
            fold->annuities[count] = annuity_of(valuation, cell, common);
            fold->annuities[count++].shares = &shares[i];
            fold->class_start[cell->contract.mortality_class + 1]++;
        }
        shares[i] = (Share){cell->amounts[0], cell->contract.slot};
        fold->annuities[count - 1].n_shares++;
    }
    for (int i = 0; i < valuation->n_classes; i++)
        fold->class_start[i + 1] += fold->class_start[i];
    return true;
}

const Fold *fold_create(Context *context, const Valuation *valuation, Selection selection) {
    Fold *fold = NEW(context, Fold);
    if (!fold)
        return NULL;
    fold->valuation = valuation;
    fold->n_slots = selection_size(&selection);
    Folding folding = {.valuation = valuation};
    bool ok = holdings_visit(context, valuation, &selection, fold_holding, &folding) &&
              make_annuities(context, &folding.cells, fold);
    holdings_free(context, &folding.cells);
    return ok ? fold : NULL;
}
