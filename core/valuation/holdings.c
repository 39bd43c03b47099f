#include "core/valuation/holdings.h"

#include <string.h>

enum { FIRST_CAPACITY = 1 << 9, CACHE_HOLDINGS = 1 << 18, CHECKPOINT_MEMBERS = 1 << 16 };

int position_holdings(const Position *position, Holding holdings[2]) {
    Contract contract = {.indexation = position->indexation,
                         .life = position->age.life,
                         .after = NO_LIFE,
                         .deferment = position->deferment,
                         .mortality_class = position->mortality_class};
    double u = position->age.older;
    int count = 0;
    double amount = position->count * position->pension;
    if (amount != 0)
        holdings[count++] = (Holding){contract, {amount * (1 - u), amount * u}};
    amount = position->count * position->spouse_pension * position->spouse_probability;
    if (amount == 0)
        return count;
    contract.life = position->spouse_age.life;
    contract.after = position->age.life;
    contract.deferment = 0;
    double older = amount * position->spouse_age.older;
    double younger = amount - older;
    holdings[count++] =
        (Holding){contract, {younger * (1 - u), older * (1 - u), younger * u, older * u}};
    return count;
}

static inline bool same_contract(const Contract *a, const Contract *b) {
    return a->life == b->life && a->after == b->after && a->deferment == b->deferment &&
           a->mortality_class == b->mortality_class && a->slot == b->slot &&
           a->indexation == b->indexation;
}

static inline uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

/* The place that holds the contract, or else the free one where it belongs. */
static inline uint32_t *place_of(const Holdings *table, const Contract *contract) {
    uint64_t indexation = 0;
    memcpy(&indexation, &contract->indexation, sizeof indexation);
    uint64_t lives = (uint64_t)contract->life << 48 | (uint64_t)(contract->after + 1) << 32 |
                     (uint64_t)contract->deferment << 16 | (uint64_t)contract->mortality_class;
    size_t mask = 2 * table->capacity - 1;
    size_t at = mix(mix(mix(0, indexation), lives), contract->slot) & mask;
    while (table->places[at] &&
           !same_contract(&table->items[table->places[at] - 1].contract, contract))
        at = (at + 1) & mask;
    return &table->places[at];
}

static bool grow(Context *context, Holdings *table) {
    Holdings larger = {.count = table->count,
                       .capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY};
    larger.items = NEW_ARRAY(context, Holding, larger.capacity);
    larger.places = NEW_ARRAY(context, uint32_t, 2 * larger.capacity);
    if (!larger.items || !larger.places)
        return false;
    for (size_t i = 0; i < table->count; i++) {
        larger.items[i] = table->items[i];
        *place_of(&larger, &table->items[i].contract) = i + 1;
    }
    holdings_free(context, table);
    *table = larger;
    return true;
}

Holding *holdings_find(Context *context, Holdings *table, const Contract *contract) {
    if (table->count == table->capacity && !grow(context, table))
        return NULL;
    uint32_t *place = place_of(table, contract);
    if (*place == 0) {
        table->items[table->count++] = (Holding){.contract = *contract};
        *place = table->count;
    }
    return &table->items[*place - 1];
}

static bool holdings_full(const Holdings *table) {
    return table->count + 2 * (size_t)MAX_SPLITS >= CACHE_HOLDINGS;
}

static void holdings_clear(Holdings *table) {
    if (table->count > 0)
        memset(table->places, 0, 2 * table->capacity * sizeof *table->places);
    table->count = 0;
}

void holdings_free(Context *context, Holdings *table) {
    arena_free(context->arena, table->items);
    arena_free(context->arena, table->places);
    *table = (Holdings){0};
}

static bool add_member(Context *context, Holdings *table, const Valuation *valuation,
                       const Selection *selection, size_t member) {
    Position position;
    valuation_position(valuation, member, &position);
    int slots[MAX_SPLITS];
    int n_slots = selection_slots(selection, member, &position, slots);
    Holding own[2];
    int n_own = n_slots > 0 ? position_holdings(&position, own) : 0;
    for (int i = 0; i < n_own; i++) {
        for (int j = 0; j < n_slots; j++) {
            own[i].contract.slot = slots[j];
            Holding *holding = holdings_find(context, table, &own[i].contract);
            if (!holding)
                return false;
            for (int corner = 0; corner < N_CORNERS; corner++)
                holding->amounts[corner] += own[i].amounts[corner];
        }
    }
    return true;
}

static bool drain(Context *context, Holdings *table, HoldingVisitor visit, void *data) {
    for (size_t i = 0; i < table->count; i++)
        if (!visit(context, data, &table->items[i]))
            return false;
    holdings_clear(table);
    return true;
}

bool holdings_visit(Context *context, const Valuation *valuation, const Selection *selection,
                    HoldingVisitor visit, void *data) {
    Holdings table = {0};
    size_t n_members = valuation->portfolio->n_members;
    for (size_t i = 0; i < n_members; i++) {
        if (i % CHECKPOINT_MEMBERS == 0 && !checkpoint(context, (double)i / (double)n_members))
            return false;
        if (!add_member(context, &table, valuation, selection, i) ||
            (holdings_full(&table) && !drain(context, &table, visit, data)))
            return false;
    }
    bool ok = drain(context, &table, visit, data);
    holdings_free(context, &table);
    return ok;
}
