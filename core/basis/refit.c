#include "core/basis/refit.h"

#include "core/basis/steps.h"

bool basis_population(Context *context, const Basis *basis, Source *population) {
    const BasisSteps *steps = basis->steps;
    *population = steps->origin;
    return !steps->jump_off || jump_off_source(context, population, steps->jump_off, population);
}

const Basis *basis_with_refit(Context *context, const Basis *basis, const Source *refit,
                              const JumpOff *latest) {
    BasisSteps *steps = NULL;
    const Basis *moved = basis_copy(context, basis, &steps);
    if (!moved)
        return NULL;
    if (steps->jump_off)
        steps->jump_off = latest;
    return basis_with_source(context, moved, refit);
}

bool basis_carries_refits(const Basis *basis) {
    for (int i = 0; i < basis->steps->n_stresses; i++)
        if (basis->steps->stresses[i].stress.trend != 0)
            return false;
    return !basis->steps->jump_off;
}
