#include "core/valuation/survival.h"

#include <string.h>

#include "core/valuation/valuation_kernels.h"

static int lay_out(const Valuation *valuation, int start[N_LIVES]) {
    int n_points = 0;
    for (Sex sex = SEX_MALE; sex < (Sex)MEMBER_SEXES; sex++) {
        for (int age = valuation->ages[sex].first; age <= valuation->ages[sex].last; age++) {
            start[life_index(sex, age)] = n_points;
            n_points += life_span(valuation, life_index(sex, age)) + 1;
        }
    }
    return n_points;
}

Survival *survival_create(Context *context, const Valuation *valuation) {
    Survival *survival = NEW(context, Survival);
    if (!survival)
        return NULL;
    survival->valuation = valuation;
    survival->isa = context->isa;
    survival->n_points = lay_out(valuation, survival->start);
    survival->force = survival->alive = NEW_ARRAY(context, Lanes, survival->n_points);
    if (survival->force && valuation->n_classes > 1)
        survival->alive = NEW_ARRAY(context, Lanes, survival->n_points);
    return survival->alive ? survival : NULL;
}

const BasisPaths *survival_draw(Context *context, const Valuation *valuation, const Basis *basis,
                                Block block) {
    for (Sex sex = SEX_MALE; sex < (Sex)MEMBER_SEXES; sex++) {
        if (range_length(valuation->ages[sex]) > 0 &&
            (!sex_set_has(basis->sexes, sex) || basis->max_age[sex] != valuation->max_age[sex])) {
            fail(context, ERROR_INTERNAL, "the members were placed on a basis with other ages");
            return NULL;
        }
    }
    block.last_year = valuation->years.last;
    return basis_draw(context, basis, block);
}

/* Only the ages that someone can still have are read: a triangle, not the whole surface. */
static void read_sex(Survival *survival, const BasisPaths *paths, Sex sex) {
    const Valuation *valuation = survival->valuation;
    const ValuationKernels *kernels = KERNELS(valuation_kernels, survival->isa);
    Range ages = valuation->ages[sex];
    int max_age = valuation->max_age[sex];
    double fraction = valuation_fraction(valuation);
    for (int k = 0; range_length(ages) > 0 && ages.first + k < max_age; k++) {
        int year = valuation->years.first + k;
        int youngest = ages.first + k;
        Lanes *m = survival->m[k % 2];
        Lanes *m_next = fraction > 0 ? survival->m[(k + 1) % 2] : m;
        if (k == 0 || fraction == 0)
            basis_rates(paths, sex, year, youngest, m);
        if (fraction > 0)
            basis_rates(paths, sex, year + 1, youngest, m_next);
        kernels->spread_forces(m + youngest, m_next + youngest, fraction,
                               min_int(range_length(ages), max_age - youngest),
                               survival->start + life_index(sex, ages.first),
                               survival->force + k + 1);
    }
}

void survival_read(Survival *survival, const BasisPaths *male, const BasisPaths *female) {
    read_sex(survival, male, SEX_MALE);
    read_sex(survival, female, SEX_FEMALE);
}

bool survival_load(Context *context, Survival *survival, const Basis *basis, Block block) {
    ArenaMark mark = arena_mark(context->arena);
    const BasisPaths *paths = survival_draw(context, survival->valuation, basis, block);
    if (paths)
        survival_read(survival, paths, paths);
    arena_release(context->arena, mark);
    return paths != NULL;
}

void survival_compute(Survival *survival, int mortality_class) {
    const Valuation *valuation = survival->valuation;
    const ValuationKernels *kernels = KERNELS(valuation_kernels, survival->isa);
    for (Sex sex = SEX_MALE; sex < (Sex)MEMBER_SEXES; sex++) {
        for (int age = valuation->ages[sex].first; age <= valuation->ages[sex].last; age++) {
            int life = life_index(sex, age);
            int start = survival->start[life];
            kernels->survive(survival->force + start, valuation->class_factors[mortality_class],
                             life_span(valuation, life), survival->alive + start);
        }
    }
}

static bool copy_central(Context *context, const Valuation *valuation, const Basis *basis,
                         CentralSurvival *central) {
    Survival *survival = survival_create(context, valuation);
    if (!survival || !survival_load(context, survival, basis, (Block){.central = true}))
        return false;
    double *alive = central->alive;
    for (int mortality_class = 0; mortality_class < valuation->n_classes; mortality_class++) {
        survival_compute(survival, mortality_class);
        for (int i = 0; i < survival->n_points; i++)
            *alive++ = survival->alive[i].lane[0];
    }
    return true;
}

bool survival_central(Context *context, const Valuation *valuation, const Basis *basis,
                      CentralSurvival *central) {
    central->n_points = lay_out(valuation, central->start);
    central->alive = NEW_ARRAY(context, double, (size_t)valuation->n_classes * central->n_points);
    ArenaMark mark = arena_mark(context->arena);
    bool ok = central->alive && copy_central(context, valuation, basis, central);
    arena_release(context->arena, mark);
    return ok;
}

int central_chances(const Valuation *valuation, const CentralSurvival *central, int mortality_class,
                    int life, int after, double *chances) {
    int span = life_span(valuation, life);
    memcpy(chances, central_survival_of(central, mortality_class, life), span * sizeof *chances);
    if (after == NO_LIFE)
        return span;
    const double *other = central_survival_of(central, mortality_class, after);
    int both = min_int(span, life_span(valuation, after));
    for (int k = 0; k < both; k++)
        chances[k] *= 1 - other[k];
    return span;
}
