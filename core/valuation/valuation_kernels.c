#include "core/valuation/valuation_kernels.h"
#include "core/numerics/vector.h"

enum { VECTORS = LANES / VECTOR_WIDTH };

static inline Vector part(const Lanes *lanes, int i) {
    return vector_load(lanes->lane + i * VECTOR_WIDTH);
}

static inline void set_part(Lanes *lanes, int i, Vector value) {
    vector_store(lanes->lane + i * VECTOR_WIDTH, value);
}

static void spread_forces(const Lanes *m, const Lanes *m_next, double fraction, int n,
                          const int *start, Lanes *force) {
    for (int life = 0; life < n; life++)
        for (int i = 0; i < VECTORS; i++)
            set_part(&force[start[life]], i,
                     (1 - fraction) * part(&m[life], i) + fraction * part(&m_next[life], i));
}

static void survive(const Lanes *force, double factor, int n, Lanes *alive) {
    alive[0] = lanes_of(1);
    for (int k = 1; k < n; k++)
        for (int i = 0; i < VECTORS; i++)
            set_part(&alive[k], i,
                     part(&alive[k - 1], i) * vector_exp(-factor * part(&force[k], i)));
}

/* The sum over k of weights[k] S_life(k) (1 - S_after(k)). */
static inline void value_annuity(const Annuity *annuity, const Survival *survival,
                                 Vector value[VECTORS]) {
    const Lanes *alive = survival_of(survival, annuity->life);
    for (int i = 0; i < VECTORS; i++)
        value[i] = vector_of(0);
    int k = annuity->first_year;
    if (annuity->after != NO_LIFE) {
        const Lanes *other = survival_of(survival, annuity->after);
        int both = min_int(annuity->n_years, life_span(survival->valuation, annuity->after));
        for (; k < both; k++) {
            for (int i = 0; i < VECTORS; i++) {
                Vector widowed = part(&alive[k], i) * (1.0 - part(&other[k], i));
                value[i] = vector_fma(vector_of(annuity->weights[k]), widowed, value[i]);
            }
        }
    }
    for (; k < annuity->n_years; k++)
        for (int i = 0; i < VECTORS; i++)
            value[i] = vector_fma(vector_of(annuity->weights[k]), part(&alive[k], i), value[i]);
}

static void add_annuities(const Annuity *annuities, size_t n, const Survival *survival,
                          Lanes *slots) {
    for (const Annuity *annuity = annuities; annuity < annuities + n; annuity++) {
        Vector value[VECTORS];
        value_annuity(annuity, survival, value);
        for (int j = 0; j < annuity->n_shares; j++) {
            Share share = annuity->shares[j];
            for (int i = 0; i < VECTORS; i++)
                set_part(
                    &slots[share.slot], i,
                    vector_fma(vector_of(share.amount), value[i], part(&slots[share.slot], i)));
        }
    }
}

const ValuationKernels KERNEL_TABLE(valuation_kernels) = {spread_forces, survive, add_annuities};
