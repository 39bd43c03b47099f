#include "core/basis/life_kernels.h"

#include "core/basis/source.h"
#include "core/numerics/vector.h"

/* The part of the year that is lived under a constant force: 1 at m = 0, and 0 at q = 1. */
static inline Vector lived_exactly(Vector q, Vector m) {
    Vector lived = vector_select((VectorMask)(m == 0.0), vector_of(1), q / m);
    return vector_select((VectorMask)(m >= FORCE_CERTAIN_DEATH), vector_of(0), lived);
}

static void expectancy(double *out, const double *older, const double *q, const double *m,
                       size_t n) {
    for (size_t i = 0; i < n; i += VECTOR_WIDTH) {
        Vector dying = vector_load(q + i);
        Vector lived = m ? lived_exactly(dying, vector_load(m + i)) : 1.0 - 0.5 * dying;
        vector_store(out + i, lived + (1.0 - dying) * vector_load(older + i));
    }
}

static void annuity(double *out, const double *older, const double *q, double discount, size_t n) {
    for (size_t i = 0; i < n; i += VECTOR_WIDTH)
        vector_store(out + i, 1.0 + discount * (1.0 - vector_load(q + i)) * vector_load(older + i));
}

static void improvement(double *out, const double *later, const double *earlier, size_t n) {
    for (size_t i = 0; i < n; i += VECTOR_WIDTH) {
        Vector before = vector_load(earlier + i);
        Vector fall = 1.0 - vector_load(later + i) / before;
        vector_store(out + i, vector_select((VectorMask)(before == 0.0), vector_of(0), fall));
    }
}

const LifeKernels KERNEL_TABLE(life_kernels) = {expectancy, annuity, improvement};
