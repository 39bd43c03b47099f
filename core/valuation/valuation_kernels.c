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
    Lanes product = lanes_of(1);
    alive[0] = product;
    for (int k = 1; k < n; k++) {
        for (int i = 0; i < VECTORS; i++) {
            set_part(&product, i, part(&product, i) * vector_exp(-factor * part(&force[k], i)));
            set_part(&alive[k], i, part(&product, i));
        }
    }
}

/* `other` is NULL where nobody else must have died. */
static inline void add_year(const double *weights, const Lanes *alive, const Lanes *other, int k,
                            Vector sum[VECTORS]) {
    for (int i = 0; i < VECTORS; i++) {
        Vector chance = part(&alive[k], i);
        if (other)
            chance *= 1.0 - part(&other[k], i);
        sum[i] = vector_fma(vector_of(weights[k]), chance, sum[i]);
    }
}

/* Odd and even years have their own sums, so that one addition need not wait for the last. */
static inline void add_years(const double *weights, const Lanes *alive, const Lanes *other,
                             int first, int end, Vector sums[2][VECTORS]) {
    for (int k = first; k + 1 < end; k += 2) {
        add_year(weights, alive, other, k, sums[0]);
        add_year(weights, alive, other, k + 1, sums[1]);
    }
    if ((end - first) % 2 == 1)
        add_year(weights, alive, other, end - 1, sums[0]);
}

static inline void value_annuity(const Annuity *annuity, const Survival *survival,
                                 Vector value[VECTORS]) {
    const Lanes *alive = survival_of(survival, annuity->life);
    Vector sums[2][VECTORS] = {0};
    int alone = annuity->first_year;
    if (annuity->after != NO_LIFE) {
        alone = range_clamp((Range){annuity->first_year, annuity->n_years},
                            life_span(survival->valuation, annuity->after));
        add_years(annuity->weights, alive, survival_of(survival, annuity->after),
                  annuity->first_year, alone, sums);
    }
    add_years(annuity->weights, alive, NULL, alone, annuity->n_years, sums);
    for (int i = 0; i < VECTORS; i++)
        value[i] = sums[0][i] + sums[1][i];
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

/* Counting along the years reads memory in order, which beats a binary search in each lane. */
static void count_years(const Lifetime *lifetime, const Lanes *uniform, int years[LANES]) {
    double older = lifetime->older_share;
    VectorMask count[VECTORS] = {0};
    for (int k = 1; k < lifetime->span; k++) {
        VectorMask any = {0};
        for (int i = 0; i < VECTORS; i++) {
            Vector alive =
                (1 - older) * part(&lifetime->younger[k], i) + older * part(&lifetime->older[k], i);
            VectorMask living = (VectorMask)(alive > part(uniform, i));
            count[i] -= living;
            any |= living;
        }
        if (k % 4 == 0 && vector_all(~any))
            break;
    }
    for (int lane = 0; lane < LANES; lane++)
        years[lane] = (int)count[lane / VECTOR_WIDTH][lane % VECTOR_WIDTH];
}

const ValuationKernels KERNEL_TABLE(valuation_kernels) = {spread_forces, survive, add_annuities,
                                                          count_years};
