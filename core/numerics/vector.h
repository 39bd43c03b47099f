/* The register type of a NAME_kernels.c file, at the width that it is being compiled for. The
 * operators + - * / work on it, also with a double on one side. Include it only from such files. */
#ifndef CORE_NUMERICS_VECTOR_H
#define CORE_NUMERICS_VECTOR_H

#include <stdint.h>
#include <string.h>

#include <sleef.h>

#include "core/base/isa.h"
#include "core/numerics/lanes.h"

#if defined(__AVX512F__)
#define VECTOR_WIDTH 8
#define X86_CALL(name) _mm512_##name##_pd
#define SLEEF_CALL(name) Sleef_##name##d8_u10avx512f
#elif defined(__AVX2__)
#define VECTOR_WIDTH 4
#define X86_CALL(name) _mm256_##name##_pd
#define SLEEF_CALL(name) Sleef_##name##d4_u10avx2
#else
#define VECTOR_WIDTH 2
#define SLEEF_CALL(name) Sleef_##name##d2_u10
#endif

typedef double Vector __attribute__((vector_size(VECTOR_WIDTH * sizeof(double))));
/* What a comparison of vectors gives: all ones where it holds. */
typedef int64_t VectorMask __attribute__((vector_size(VECTOR_WIDTH * sizeof(double))));

/* Loads and stores need no alignment. */
static inline Vector vector_load(const double *from) {
    Vector value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void vector_store(double *to, Vector value) {
    memcpy(to, &value, sizeof value);
}

static inline Vector vector_of(double value) {
    return value - (Vector){0};
}

/* a b + c, rounded once where the set can. */
static inline Vector vector_fma(Vector a, Vector b, Vector c) {
#ifdef X86_CALL
    return X86_CALL(fmadd)(a, b, c);
#else
    return a * b + c;
#endif
}

static inline Vector vector_select(VectorMask where, Vector then, Vector otherwise) {
    return (Vector)((where & (VectorMask)then) | (~where & (VectorMask)otherwise));
}

/* Both give `a` where either is NaN, so that a NaN in `a` is not hidden. */
static inline Vector vector_min(Vector a, Vector b) {
#ifdef X86_CALL
    return X86_CALL(min)(b, a);
#else
    return vector_select((VectorMask)(b < a), b, a);
#endif
}

static inline Vector vector_max(Vector a, Vector b) {
#ifdef X86_CALL
    return X86_CALL(max)(b, a);
#else
    return vector_select((VectorMask)(b > a), b, a);
#endif
}

/* The last bits of a sum across a register depend on the width. */
static inline double vector_sum(Vector value) {
    double sum = 0;
    for (int i = 0; i < VECTOR_WIDTH; i++)
        sum += value[i];
    return sum;
}

static inline bool vector_all(VectorMask holds) {
#if defined(__AVX512F__)
    return _mm512_movepi64_mask((__m512i)holds) == 0xFF;
#elif defined(__AVX2__)
    return _mm256_movemask_pd((Vector)holds) == 0xF;
#else
    return (holds[0] & holds[1]) != 0;
#endif
}

static inline Vector vector_sqrt(Vector x) {
    for (int i = 0; i < VECTOR_WIDTH; i++)
        x[i] = __builtin_sqrt(x[i]);
    return x;
}

#include "core/numerics/vector_maths.h"

#endif
