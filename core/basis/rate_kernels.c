#include "core/basis/rate_kernels.h"

#include "core/numerics/vector.h"

static inline void replace(double *at, Vector old, Vector changed) {
    Vector certain = vector_of(FORCE_CERTAIN_DEATH);
    vector_store(
        at, vector_select((VectorMask)(old >= certain), certain, vector_min(changed, certain)));
}

/* Infinite where q >= 1. */
static inline Vector force(Vector q) {
    return 0.0 - vector_log1p(-vector_min(vector_max(q, vector_of(0)), vector_of(1)));
}

static void scale_rates(Lanes *m, Range ages, double scale, const double *by_age) {
    for (int age = ages.first; age <= ages.last; age++) {
        double factor = by_age ? scale * by_age[age] : scale;
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector rate = vector_load(&m[age].lane[lane]);
            replace(&m[age].lane[lane], rate, rate * factor);
        }
    }
}

static void scale_lanes(Lanes *m, Range ages, const Lanes *scale) {
    for (int age = ages.first; age <= ages.last; age++) {
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector rate = vector_load(&m[age].lane[lane]);
            replace(&m[age].lane[lane], rate, rate * vector_load(&scale[age].lane[lane]));
        }
    }
}

static void scale_q(Lanes *m, Range ages, double scale) {
    for (int age = ages.first; age <= ages.last; age++) {
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector rate = vector_load(&m[age].lane[lane]);
            replace(&m[age].lane[lane], rate, force(-scale * vector_expm1(-rate)));
        }
    }
}

static void widen(Lanes *m, Range ages, const double *central, double share) {
    for (int age = ages.first; age <= ages.last; age++) {
        if (!(central[age] > 0))
            continue;
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector rate = vector_load(&m[age].lane[lane]);
            Vector widened = rate * vector_exp(share * vector_log(rate / central[age]));
            replace(&m[age].lane[lane], rate,
                    vector_select((VectorMask)(rate > 0.0), widened, rate));
        }
    }
}

static void force_of_q(Lanes *q, Range ages) {
    for (int age = ages.first; age <= ages.last; age++) {
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector rate = force(vector_load(&q[age].lane[lane]));
            replace(&q[age].lane[lane], rate, rate);
        }
    }
}

static void taper(Lanes *q, Range ages, const Lanes *improvement, int top, double limit) {
    double per_age = 1 / (limit - top);
    for (int age = ages.first; age <= ages.last && age < limit; age++) {
        double weight = (limit - age) * per_age;
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
            Vector ratio = 1.0 - weight * vector_load(&improvement->lane[lane]);
            vector_store(&q[age].lane[lane], vector_load(&q[age].lane[lane]) * ratio);
        }
    }
}

const RateKernels KERNEL_TABLE(rate_kernels) = {scale_rates, scale_lanes, scale_q,
                                                widen,       force_of_q,  taper};
