#include <math.h>

#include "core/models/heligman_pollard/loss.h"
#include "core/numerics/vector.h"

enum { MOST_VECTORS = HP_MOST_AGES / VECTOR_WIDTH };

/* A term below e^-100 is held there, as subnormal numbers are slow. */
static inline Vector exp_of_term(Vector exponent) {
    return vector_exp(vector_max(exponent, vector_of(-100)));
}

/* Each term is returned with its derivatives by theta in `slope`. */
static inline Vector childhood(Vector age, double log_a, double b, double c, Vector *slope) {
    Vector log_shifted = vector_log(age + b);
    Vector power = vector_exp(c * log_shifted);
    Vector term = exp_of_term(log_a * power);
    slope[HP_A] = term * power;
    slope[HP_B] = slope[HP_A] * (log_a * c * b) / (age + b);
    slope[HP_C] = slope[HP_A] * (log_a * c) * log_shifted;
    return term;
}

static inline Vector hump(Vector age, Vector log_age, const double *theta, double e,
                          Vector *slope) {
    Vector distance = log_age - theta[HP_F];
    Vector spread = e * distance * distance;
    Vector term =
        vector_select((VectorMask)(age > 0), exp_of_term(theta[HP_D] - spread), vector_of(0));
    slope[HP_D] = term;
    slope[HP_E] = -spread * term;
    slope[HP_F] = 2 * e * distance * term;
    return term;
}

/* The eight-parameter form has K = 0 here. */
static inline Vector old_age(Vector age, const double *theta, double k, Vector *slope) {
    Vector gompertz = exp_of_term(theta[HP_G] + theta[HP_H] * age);
    Vector damping = 1 / (1 + k * gompertz);
    Vector term = gompertz * damping;
    slope[HP_G] = term * damping;
    slope[HP_H] = slope[HP_G] * age;
    slope[HP_K] = -term * term;
    return term;
}

static inline bool has_pole(const HpObservations *observations, const double *theta, double k) {
    double steepest = observations->age[theta[HP_H] > 0 ? observations->n_ages - 1 : 0];
    return k < 0 && 1 + k * exp(theta[HP_G] + theta[HP_H] * steepest) <= 0;
}

/* Row v holds the Jacobian of a vector of ages, and then their residuals. */
typedef Vector Rows[MOST_VECTORS][HP_COUNT + 1];

static inline void sum_products(Rows rows, int n_vectors, HpPoint *point) {
#pragma GCC unroll 10
    for (int i = 0; i <= HP_COUNT; i++) {
        Vector sums[HP_COUNT + 1] = {0};
        for (int v = 0; v < n_vectors; v++)
#pragma GCC unroll 10
            for (int j = 0; j <= i; j++)
                sums[j] = vector_fma(rows[v][i], rows[v][j], sums[j]);
        double *out = i < HP_COUNT ? point->curvature[i] : point->gradient;
        for (int j = 0; j <= i && j < HP_COUNT; j++)
            out[j] = vector_sum(sums[j]);
        if (i == HP_COUNT)
            point->loss = vector_sum(sums[i]);
    }
}

static void evaluate(const HpObservations *observations, HpPoint *point) {
    const double *theta = point->theta;
    bool of_odds = observations->form == HP_EIGHT;
    double b = exp(theta[HP_B]);
    double c = exp(theta[HP_C]);
    double e = exp(theta[HP_E]);
    double k = of_odds ? 0 : theta[HP_K];
    Rows rows;
    int n_vectors = 0;
    for (int i = 0; i < observations->n_ages; i += VECTOR_WIDTH) {
        Vector *row = rows[n_vectors++];
        Vector age = vector_load(&observations->age[i]);
        Vector inverse_q = vector_load(&observations->inverse_q[i]);
        Vector sum = childhood(age, theta[HP_A], b, c, row) +
                     hump(age, vector_load(&observations->log_age[i]), theta, e, row) +
                     old_age(age, theta, k, row);
        Vector survival = of_odds ? 1 / (1 + sum) : vector_of(1);
        for (int j = 0; j < HP_COUNT; j++)
            row[j] *= inverse_q * survival * survival;
        row[HP_COUNT] = vector_select((VectorMask)(inverse_q > 0), sum * survival * inverse_q - 1,
                                      vector_of(0));
    }
    sum_products(rows, n_vectors, point);
    if (isnan(point->loss) || has_pole(observations, theta, k))
        point->loss = INFINITY;
}

const HpKernels KERNEL_TABLE(hp_kernels) = {evaluate};
