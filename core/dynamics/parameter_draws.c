#include <math.h>
#include <string.h>

#include "core/dynamics/arma.h"
#include "core/dynamics/scenarios.h"

/* After this many draws outside the stationary region, the estimate itself is kept. */
enum { MAX_ATTEMPTS = 200 };

static void draw_coefficients(const Series *series, Random *random, ProcessParameters *drawn) {
    int n = series_n_coefficients(series);
    memcpy(drawn->coefficients, series->estimate.coefficients, sizeof drawn->coefficients);
    for (int j = 0; j < n; j++) {
        double z = random_normal(random);
        for (int i = 0; i < n; i++)
            drawn->coefficients[i] += series->error_root[i * n + j] * z;
    }
}

/* An estimate that is projected as explosive is never made more so. */
static bool is_admissible(const Panel *panel, int index, const ProcessParameters *drawn) {
    const Series *series = &panel->series[index];
    double partials[MAX_ORDER];
    if (series->drivers)
        return series_damping(series) * panel_growth(panel, index, drawn) <
               fmax(1, series_damping(series) * series->growth);
    return ar_to_partials(drawn[index].coefficients, series->spec.p, partials);
}

/* The rows of a full var1 are stationary only together, so the first of them draws for all. */
static void draw_process(const Panel *panel, int index, Random *random, ProcessParameters *drawn) {
    const Series *series = &panel->series[index];
    Recursion rows = {.n_links = 1, .source = {index}};
    if (series->drivers)
        rows = series_recursion(panel, index, &series->estimate);
    if (rows.source[0] != index)
        return;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        for (int j = 0; j < rows.n_links; j++)
            draw_coefficients(&panel->series[rows.source[j]], random, &drawn[rows.source[j]]);
        if (is_admissible(panel, index, drawn))
            return;
    }
    for (int j = 0; j < rows.n_links; j++)
        memcpy(drawn[rows.source[j]].coefficients,
               panel->series[rows.source[j]].estimate.coefficients, sizeof drawn->coefficients);
}

/* A drift is a mean of innovations, so the drifts' errors have the innovations' correlation. */
void panel_draw_parameters(const Panel *panel, RandomKey key, ProcessParameters *drawn) {
    double z[MAX_SERIES];
    for (int i = 0; i < panel->count; i++) {
        const Series *series = &panel->series[i];
        Random random = random_start((RandomKey){key.seed, STREAM_PARAMETERS,
                                                 (uint32_t)key.stream << 16 | series_part(series),
                                                 key.scenario});
        z[i] = random_normal(&random);
        drawn[i].constant = series->estimate.constant;
        for (int j = 0; j <= i; j++)
            drawn[i].constant +=
                series->constant_error * panel->loadings[i * panel->count + j] * z[j];
        draw_process(panel, i, &random, drawn);
    }
}
