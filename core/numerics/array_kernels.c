#include "core/numerics/array.h"
#include "core/numerics/vector.h"

static inline void apply(Vector (*function)(Vector), double *out, const double *in, size_t n) {
    size_t i = 0;
    for (; i + VECTOR_WIDTH <= n; i += VECTOR_WIDTH)
        vector_store(out + i, function(vector_load(in + i)));
    if (i == n)
        return;
    Vector tail = vector_of(0.5);
    memcpy(&tail, in + i, (n - i) * sizeof *in);
    tail = function(tail);
    memcpy(out + i, &tail, (n - i) * sizeof *out);
}

/* A function that is always inlined cannot be passed by pointer. */
static inline Vector exponential(Vector x) {
    return vector_exp(x);
}

static inline Vector logarithm(Vector x) {
    return vector_log(x);
}

static inline Vector logit(Vector x) {
    return vector_log(x / (1.0 - x));
}

static inline Vector logistic(Vector x) {
    return 1.0 / (1.0 + vector_exp(-x));
}

static inline Vector q_of_m(Vector m) {
    return 0.0 - vector_expm1(-m);
}

static inline Vector m_of_q(Vector q) {
    return 0.0 - vector_log1p(-q);
}

#define ARRAY_FUNCTION(name, function)                                                             \
    static void name(double *out, const double *in, size_t n) {                                    \
        apply(function, out, in, n);                                                               \
    }

ARRAY_FUNCTION(array_exp, exponential)
ARRAY_FUNCTION(array_log, logarithm)
ARRAY_FUNCTION(array_logit, logit)
ARRAY_FUNCTION(array_logistic, logistic)
ARRAY_FUNCTION(array_q_of_m, q_of_m)
ARRAY_FUNCTION(array_m_of_q, m_of_q)

const ArrayKernels KERNEL_TABLE(array_kernels) = {array_exp,      array_log,    array_logit,
                                                  array_logistic, array_q_of_m, array_m_of_q};
