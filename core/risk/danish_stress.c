#include "core/risk/danish_stress.h"

bool danish_losses(Context *context, const Fold *fold, const Basis *basis, DanishParts stress,
                   int base_year, DanishParts *losses) {
    const Stress steps[] = {
        {0},
        {.level = stress.level},
        {.level = stress.level, .trend = stress.trend, .base_year = base_year},
        {.level = 1 - (1 - stress.level) * (1 - stress.non_systematic),
         .trend = stress.trend,
         .base_year = base_year},
    };
    double values[COUNT_OF(steps)];
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const Basis *stressed = basis_stressed(context, basis, steps[i]);
        if (!stressed || !fold_value_central(context, fold, stressed, &values[i]))
            return false;
    }
    *losses = (DanishParts){values[1] - values[0], values[2] - values[1], values[3] - values[2]};
    return true;
}
