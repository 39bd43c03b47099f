/* Elementwise functions of arrays, on the vector path. `out` may be `in`. */
#ifndef CORE_NUMERICS_ARRAY_H
#define CORE_NUMERICS_ARRAY_H

#include <stddef.h>

#include "core/base/isa.h"

typedef struct {
    void (*exp)(double *out, const double *in, size_t n);
    void (*log)(double *out, const double *in, size_t n);
    void (*logit)(double *out, const double *in, size_t n);    /* ln(x / (1 - x)) */
    void (*logistic)(double *out, const double *in, size_t n); /* 1 / (1 + exp(-x)) */
    void (*q_of_m)(double *out, const double *in, size_t n);   /* 1 - exp(-x) */
    void (*m_of_q)(double *out, const double *in, size_t n);   /* -ln(1 - x) */
} ArrayKernels;

DECLARE_KERNELS(ArrayKernels, array_kernels);

static inline const ArrayKernels *array_kernels(Isa isa) {
    return KERNELS(array_kernels, isa);
}

#endif
