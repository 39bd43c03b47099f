/* What a calculation needs of a basis in order to refit its source to later data. */
#ifndef CORE_BASIS_REFIT_H
#define CORE_BASIS_REFIT_H

#include "core/basis/basis.h"
#include "core/basis/jump_off.h"

/* The rates of the population that the source was fitted to: the source after its jump-off, and
 * without the later steps, which describe a fund. */
bool basis_population(Context *context, const Basis *basis, Source *population);

/* basis_with_source(), where an observed jump-off moves on to `latest`, which it borrows. */
const Basis *basis_with_refit(Context *context, const Basis *basis, const Source *refit,
                              const JumpOff *latest);

/* Whether one basis can carry a different refit in each lane. An observed jump-off and a trend
 * stress rule that out, as they are worked out once for all lanes. */
bool basis_carries_refits(const Basis *basis);

#endif
