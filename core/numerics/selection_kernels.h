/* The pass of selection.c over a whole sample. */
#ifndef CORE_NUMERICS_SELECTION_KERNELS_H
#define CORE_NUMERICS_SELECTION_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/isa.h"

enum { MAX_BINS = 2048, BIN_GROUP = 16 };

/* A histogram whose bins are linked lists. A lower bin holds only smaller values. */
typedef struct {
    int n_bins; /* a multiple of BIN_GROUP */
    /* The bin's count in the upper half, and the index of its newest value in the lower. */
    uint64_t heads[MAX_BINS];
    uint32_t group_counts[MAX_BINS / BIN_GROUP];
    uint32_t *next; /* by index: the value that entered the same bin before */
} Bins;

typedef struct {
    /* False where a value is not finite. */
    bool (*fill)(Bins *bins, const double *values, size_t n);
} SelectionKernels;

DECLARE_KERNELS(SelectionKernels, selection_kernels);

#endif
