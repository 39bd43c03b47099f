/* Small factor models whose factors can be read back from their rates. */
#ifndef TESTS_CORE_DYNAMICS_FACTORS_H
#define TESTS_CORE_DYNAMICS_FACTORS_H

#include <string.h>

#include "core/dynamics/series.h"
#include "core/numerics/statistics.h"
#include "tests/support/suite.h"

enum { N = 48, FIRST = 1972, LAST = FIRST + N - 1 };

/* An ARIMA(2,1,1) with drift, from R's arima.sim(). */
static const double sample[N] = {
    15.82, 17.15, 18.02, 16.87, 14.88, 13.63, 14.11, 15.47, 16.58, 17.83, 16.77, 16.11,
    16.31, 16.95, 17.63, 16.55, 14.65, 12.57, 11.99, 12.24, 12.02, 10.91, 9.21,  8.98,
    8.19,  6.8,   6.12,  7.06,  7.05,  5.71,  3.14,  0.86,  -0.54, 0.15,  1.57,  1.92,
    2.17,  1.81,  0.97,  0.54,  1.95,  3.71,  4.46,  2.45,  0.43,  -0.16, -1.17, -2.25};

static inline double sample_step(int t) {
    return sample[t] - (t > 0 ? sample[t - 1] : 14);
}

/* Age i has ln m = kappa_i / 100, and one more age has gamma / 100. Each kappa is the sample. */
static inline FactorModel factors(Context *context, SexSet sexes, int n_terms, bool has_cohort) {
    FactorModel model = {.sexes = sexes};
    for (Sex sex = 0; sex < SEX_COUNT; sex++) {
        Predictor *predictor = &model.predictors[sex];
        *predictor = (Predictor){LINK_LOG, {0, n_terms}, {FIRST, LAST}, .n_terms = n_terms};
        assert_ok(context, predictor_allocate(context, predictor, false, has_cohort));
        for (int term = 0; term < n_terms; term++) {
            predictor->beta[term][term] = 0.01;
            memcpy(predictor->kappa[term], sample, sizeof sample);
        }
        if (has_cohort)
            predictor->beta_cohort[n_terms] = 0.01;
    }
    return model;
}

static inline DynamicsSpec spec_of(ProcessSpec period) {
    DynamicsSpec spec = {
        .cohort = {PROCESS_AR1}, .trend_years = RANGE_EMPTY, .correlate_sexes = true};
    for (int term = 0; term < MAX_TERMS; term++)
        spec.period[term] = period;
    return spec;
}

static inline ProcessSpec arima(int p, int d, int q) {
    return (ProcessSpec){PROCESS_ARIMA, .p = p, .d = d, .q = q};
}

static inline Source source_of(Context *context, FactorSourceSpec spec) {
    Source source;
    assert_ok(context, factor_source(context, &spec, &source));
    return source;
}

/* The factor that `age` shows, in each lane. */
static inline Lanes read_block(Context *context, const Source *source, Block block, Sex sex,
                               int age, int year) {
    ArenaMark mark = arena_mark(context->arena);
    const void *paths = source->draw(context, source->self, block);
    if (!paths)
        ck_abort_msg("%s", context->error->faults[0].message);
    Lanes m[MAX_AGE + 1];
    source->rates(paths, sex, year, source->ages[sex], m);
    arena_release(context->arena, mark);
    for (int lane = 0; lane < LANES; lane++)
        m[age].lane[lane] = 100 * log(m[age].lane[lane]);
    return m[age];
}

static inline double central(Context *context, const FactorModel *model, int age, int year) {
    Source source = source_of(context, (FactorSourceSpec){model});
    Block block = {.central = true, .last_year = year};
    return read_block(context, &source, block, SEX_MALE, age, year).lane[LANES - 1];
}

enum { SCENARIOS = 8000 };

static inline double *simulate(Context *context, FactorSourceSpec spec, Sex sex, int age,
                               int year) {
    Source source = source_of(context, spec);
    Lanes *values = NEW_ARRAY(context, Lanes, SCENARIOS / LANES);
    for (uint32_t first = 0; first < SCENARIOS; first += LANES)
        values[first / LANES] =
            read_block(context, &source, (Block){false, 1, first, year}, sex, age, year);
    return lanes_flat(values);
}

/* A sample's standard deviation is good to this share, at 3.5 standard errors. */
#define STD_TOLERANCE (3.5 / sqrt(2.0 * SCENARIOS))

#endif
