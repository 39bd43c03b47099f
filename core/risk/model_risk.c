#include "core/risk/model_risk.h"

#include <math.h>

#include "core/numerics/statistics.h"

enum { MODE_STEPS = 500 };

/* The grid reaches this many bandwidths beyond the outermost tables. */
#define MARGIN 3.0

const double region_coverages[REGION_COUNT] = {0.5, 0.99};

/* Also sets `pull` to the mean of the tables, weighted by their kernels at the point. */
static double density_at(const ModelRisk *risk, int n_tables, const double *point, double *pull) {
    double *const *scores = risk->components.scores;
    double total = 0, sum_x = 0, sum_y = 0;
    for (int i = 0; i < n_tables; i++) {
        double x = (point[0] - scores[0][i]) / risk->bandwidths[0];
        double y = (point[1] - scores[1][i]) / risk->bandwidths[1];
        double kernel = exp(-(x * x + y * y) / 2);
        total += kernel;
        sum_x += kernel * scores[0][i];
        sum_y += kernel * scores[1][i];
    }
    if (pull) {
        pull[0] = sum_x / total;
        pull[1] = sum_y / total;
    }
    return total / (2 * M_PI * n_tables * risk->bandwidths[0] * risk->bandwidths[1]);
}

static void fill_grid(ModelRisk *risk, int n_tables) {
    for (int k = 0; k < ROBUST_COMPONENTS; k++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < n_tables; i++) {
            low = fmin(low, risk->components.scores[k][i] - MARGIN * risk->bandwidths[k]);
            high = fmax(high, risk->components.scores[k][i] + MARGIN * risk->bandwidths[k]);
        }
        for (int i = 0; i < DENSITY_GRID; i++)
            risk->axes[k][i] = low + (high - low) * i / (DENSITY_GRID - 1);
    }
    for (int i = 0; i < DENSITY_GRID; i++)
        for (int j = 0; j < DENSITY_GRID; j++)
            risk->density[i][j] =
                density_at(risk, n_tables, (double[]){risk->axes[0][i], risk->axes[1][j]}, NULL);
}

static void place_tables(ModelRisk *risk, int n_tables, const double *scales) {
    double sorted[MODEL_RISK_MOST_TABLES];
    for (int i = 0; i < n_tables; i++) {
        double point[] = {risk->components.scores[0][i], risk->components.scores[1][i]};
        sorted[i] = risk->places[i].density = density_at(risk, n_tables, point, NULL);
        risk->places[i].distance = hypot(point[0] / scales[0], point[1] / scales[1]);
        if (sorted[i] > sorted[risk->modal_table])
            risk->modal_table = i;
    }
    sort_doubles(sorted, n_tables);
    for (Region region = 0; region < REGION_COUNT; region++) {
        risk->thresholds[region] = sorted_quantile(sorted, n_tables, 1 - region_coverages[region]);
        for (int i = 0; i < n_tables; i++)
            risk->places[i].inside[region] = risk->places[i].density >= risk->thresholds[region];
    }
}

bool model_risk(Context *context, const double *figures, int n_tables, int n_figures,
                ModelRisk *risk) {
    if (n_tables < MODEL_RISK_LEAST_TABLES || n_tables > MODEL_RISK_MOST_TABLES)
        return fail(context, ERROR_INVALID, "the picture of model risk takes %d to %d tables",
                    MODEL_RISK_LEAST_TABLES, MODEL_RISK_MOST_TABLES);
    *risk = (ModelRisk){.places = NEW_ARRAY(context, TablePlace, n_tables)};
    RobustComponents *components = &risk->components;
    if (!risk->places || !robust_components(context, figures, n_tables, n_figures, components))
        return false;
    if (components->scales[0] == 0)
        return fail(context, ERROR_UNIDENTIFIABLE, "the tables give the same figures");
    /* Tables on one line still get regions of some height. */
    double scales[] = {components->scales[0],
                       components->scales[components->scales[1] > 0 ? 1 : 0]};
    for (int k = 0; k < ROBUST_COMPONENTS; k++)
        risk->bandwidths[k] = scales[k] * pow(n_tables, -1.0 / 6);
    place_tables(risk, n_tables, scales);
    fill_grid(risk, n_tables);
    /* The mean shift climbs to the mode. */
    for (int k = 0; k < ROBUST_COMPONENTS; k++)
        risk->mode[k] = components->scores[k][risk->modal_table];
    for (int step = 0; step < MODE_STEPS; step++)
        density_at(risk, n_tables, risk->mode, risk->mode);
    return true;
}
