#include "core/dynamics/factor_kernels.h"

#include "core/numerics/vector.h"

enum { VECTORS = LANES / VECTOR_WIDTH };

static inline void add_product(Vector *sum, const Lanes *a, const Lanes *b) {
    for (int v = 0; v < VECTORS; v++)
        sum[v] = vector_fma(vector_load(a->lane + v * VECTOR_WIDTH),
                            vector_load(b->lane + v * VECTOR_WIDTH), sum[v]);
}

static inline void step_series(const LaneSeries *all, int index, int step) {
    const LaneSeries *series = &all[index];
    const Recursion *shape = &series->shape;
    Vector sum[VECTORS] = {0};
    for (int j = 0; series->normals && j <= index; j++)
        add_product(sum, &series->loadings[j], &all[j].normals[step]);
    if (shape->n_ma > 0)
        memcpy(&series->shocks[step], sum, sizeof sum);
    for (int j = 0; j < shape->n_ma; j++)
        add_product(sum, &series->ma[j], &series->shocks[step - 1 - j]);
    for (int j = 0; j < shape->n_links; j++)
        add_product(sum, &series->weight[j], &all[shape->source[j]].values[step - shape->lag[j]]);
    for (int v = 0; v < VECTORS; v++)
        vector_store(series->values[step].lane + v * VECTOR_WIDTH,
                     sum[v] + vector_load(series->constant.lane + v * VECTOR_WIDTH));
}

static void advance(const LaneSeries *series, int count, int n_steps) {
    for (int step = 0; step < n_steps; step++)
        for (int i = 0; i < count; i++)
            if (step >= series[i].first_step)
                step_series(series, i, step);
}

/* m = exp(eta), or -ln(1 - q) = ln(1 + exp(eta)) under the logit link. */
static void invert_link(Link link, double *eta, int n) {
    Vector most = vector_of(FORCE_CERTAIN_DEATH);
    for (int i = 0; i < n; i += VECTOR_WIDTH)
        vector_store(eta + i, vector_min(vector_exp(vector_load(eta + i)), most));
    for (int i = 0; link == LINK_LOGIT && i < n; i += VECTOR_WIDTH)
        vector_store(eta + i, vector_log1p(vector_load(eta + i)));
}

/* Where all lanes are alike, the vectors run over the ages. */
static void shared_rates(const EtaColumns *columns, int n_ages, Lanes *m) {
    double eta[MAX_AGE + VECTOR_WIDTH] = {0};
    for (int x = 0; x < n_ages; x++)
        eta[x] = columns->alpha.at[x * columns->alpha.step];
    for (int j = 0; j < columns->n_products; j++) {
        Column part = columns->age_part[j];
        Column factor = columns->factor[j];
        for (int x = 0; x < n_ages; x++)
            eta[x] += part.at[x * part.step] * factor.at[x * factor.step];
    }
    invert_link(columns->link, eta, n_ages);
    for (int x = 0; x < n_ages; x++)
        m[x] = lanes_of(eta[x]);
}

static inline Vector column_vector(Column column, int x, int lane) {
    const double *at = column.at + x * column.step;
    return column.by_lane ? vector_load(at + lane) : vector_of(*at);
}

static inline void add_term(Column sum, Column part, Column factor, int n_ages, Lanes *eta) {
    for (int x = 0; x < n_ages; x++)
        for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH)
            vector_store(eta[x].lane + lane,
                         vector_fma(column_vector(part, x, lane), column_vector(factor, x, lane),
                                    column_vector(sum, x, lane)));
}

static void rates(const EtaColumns *columns, int n_ages, Lanes *m) {
    bool by_lane = false;
    for (int j = 0; j < columns->n_products; j++)
        by_lane |= columns->factor[j].by_lane;
    if (!by_lane) {
        shared_rates(columns, n_ages, m);
        return;
    }
    add_term(columns->alpha, columns->age_part[0], columns->factor[0], n_ages, m);
    Column so_far = {lanes_flat(m), LANES, true};
    for (int j = 1; j < columns->n_products; j++)
        add_term(so_far, columns->age_part[j], columns->factor[j], n_ages, m);
    invert_link(columns->link, lanes_flat(m), n_ages * LANES);
}

const FactorKernels KERNEL_TABLE(factor_kernels) = {advance, rates};
