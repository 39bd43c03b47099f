/* The survival of every life of a valuation to each whole year. With the valuation a fraction f
 * into year Y, a life aged x has in year k the force (1 - f) m(x + k, Y + k) + f m(x + k, Y + k +
 * 1), times the factor of its mortality class. */
#ifndef CORE_VALUATION_SURVIVAL_H
#define CORE_VALUATION_SURVIVAL_H

#include "core/valuation/valuation.h"

/* A workspace for one block of scenarios and one class at a time. Each life has life_span() + 1
 * points: survival to years 0, 1, ..., the last of them 0. */
typedef struct {
    const Valuation *valuation;
    Isa isa;
    int start[N_LIVES]; /* of each life's points */
    int n_points;
    Lanes *force; /* of the year that leads to each point, before the factor */
    Lanes *alive; /* the same memory where there is only one class */
    Lanes m[2][MAX_AGE + 1];
} Survival;

/* NULL with a fault. */
Survival *survival_create(Context *context, const Valuation *valuation);

/* Draws a block; NULL with a fault. It sets the block's last_year itself. */
const BasisPaths *survival_draw(Context *context, const Valuation *valuation, const Basis *basis,
                                Block block);

/* Reads the forces of both sexes, each from its own paths. */
void survival_read(Survival *survival, const BasisPaths *male, const BasisPaths *female);

/* Draws a block and reads it, and leaves nothing in the arena. */
bool survival_load(Context *context, Survival *survival, const Basis *basis, Block block);

/* Sets `alive` for one class. Call it once for each class after a read. */
void survival_compute(Survival *survival, int mortality_class);

static inline const Lanes *survival_of(const Survival *survival, int life) {
    return survival->alive + survival->start[life];
}

/* The survival of an age between two whole ones. */
typedef struct {
    const Lanes *younger, *older;
    double older_share;
    int span;
} Lifetime;

static inline Lifetime lifetime_of(const Survival *survival, Age age) {
    const Lanes *younger = survival_of(survival, age.life);
    return (Lifetime){younger, age.older > 0 ? survival_of(survival, age.life + 1) : younger,
                      age.older, life_span(survival->valuation, age.life)};
}

/* The older life has one point fewer, and its last is 0. */
static inline double lifetime_alive(const Lifetime *lifetime, int k, int lane) {
    double younger = lifetime->younger[k].lane[lane];
    double older = lifetime->older[k - (k == lifetime->span)].lane[lane];
    return (1 - lifetime->older_share) * younger + lifetime->older_share * older;
}

/* The central scenario's survival in all classes. */
typedef struct {
    int start[N_LIVES];
    int n_points;
    double *alive;
} CentralSurvival;

bool survival_central(Context *context, const Valuation *valuation, const Basis *basis,
                      CentralSurvival *central);

static inline const double *central_survival_of(const CentralSurvival *central, int mortality_class,
                                                int life) {
    return central->alive + (size_t)mortality_class * central->n_points + central->start[life];
}

/* Sets chances[k], for k below the span of `life`, to the chance that it is alive at year k and
 * that `after`, unless it is NO_LIFE, is dead. Returns the span. */
int central_chances(const Valuation *valuation, const CentralSurvival *central, int mortality_class,
                    int life, int after, double *chances);

#endif
