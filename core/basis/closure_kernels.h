/* The closure's two lines, over the lanes of a block. `m` is indexed by the age itself. */
#ifndef CORE_BASIS_CLOSURE_KERNELS_H
#define CORE_BASIS_CLOSURE_KERNELS_H

#include "core/basis/source.h"

typedef struct {
    /* kannisto_close() in each lane. */
    void (*close_old)(Lanes *m, Range window, int last_age);
    /* Sets the ages from `first_age` up to the window from the line of ln m through it. */
    void (*extend_young)(Lanes *m, Range window, int first_age);
} ClosureKernels;

DECLARE_KERNELS(ClosureKernels, closure_kernels);

#endif
