#include "core/models/experience/local_kernels.h"

#include "core/numerics/vector.h"

/* The degree is a constant at each call, so the loops unroll and the sums stay in registers. */
#define UNROLLED _Pragma("GCC unroll 7")
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED Vector evaluate(const Polynomial *polynomial, int degree, Vector u, Vector v) {
    Vector value = vector_of(0);
    UNROLLED
    for (int i = degree; i >= 0; i--) {
        Vector factor = vector_of(polynomial->of[i][degree - i]);
        UNROLLED
        for (int j = degree - i - 1; j >= 0; j--)
            factor = vector_fma(factor, v, vector_of(polynomial->of[i][j]));
        value = vector_fma(value, u, factor);
    }
    return value;
}

SPECIALISED void sum_moments(const MassPoints *points, const Polynomial *polynomial, int degree,
                             Moments *moments) {
    Vector sums[LOCAL_MOMENTS][LOCAL_MOMENTS] = {0};
    for (size_t k = 0; k < points->n; k += VECTOR_WIDTH) {
        Vector u = vector_load(points->u + k);
        Vector v = vector_load(points->v + k);
        Vector mean =
            vector_load(points->mass + k) * vector_exp(evaluate(polynomial, degree, u, v));
        UNROLLED
        for (int i = 0; i <= 2 * degree; i++) {
            Vector term = mean;
            UNROLLED
            for (int j = 0; i + j <= 2 * degree; j++) {
                sums[i][j] += term;
                term *= v;
            }
            mean *= u;
        }
    }
    UNROLLED
    for (int i = 0; i <= 2 * degree; i++) {
        UNROLLED
        for (int j = 0; i + j <= 2 * degree; j++)
            moments->of[i][j] = vector_sum(sums[i][j]);
    }
}

#define MOMENTS_OF_DEGREE(degree)                                                                  \
    static void moments_##degree(const MassPoints *points, const Polynomial *polynomial,           \
                                 Moments *moments) {                                               \
        sum_moments(points, polynomial, degree, moments);                                          \
    }

MOMENTS_OF_DEGREE(0)
MOMENTS_OF_DEGREE(1)
MOMENTS_OF_DEGREE(2)
MOMENTS_OF_DEGREE(3)

const LocalKernels KERNEL_TABLE(local_kernels) = {{moments_0, moments_1, moments_2, moments_3}};
