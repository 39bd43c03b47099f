/* The paths of a panel's series in the scenarios of one block. */
#ifndef CORE_DYNAMICS_SCENARIOS_H
#define CORE_DYNAMICS_SCENARIOS_H

#include "core/dynamics/series.h"
#include "core/numerics/random.h"

typedef struct {
    const Panel *lanes[LANES]; /* all of one shape */
    const int *last_known;     /* by series: the projection starts after it in every lane */
    int last_time;
    RandomKey key; /* of the first lane's innovations */
    bool innovations, draw_parameters;
} PanelDraw;

typedef struct {
    Range times;
    Lanes *values; /* a row over `times` for each series */
} PanelPaths;

/* For a time after the series' last known one. */
static inline const Lanes *panel_path_at(const PanelPaths *paths, int index, int time) {
    return &paths->values[index * range_length(paths->times) + (time - paths->times.first)];
}

bool panel_draw(Context *context, const PanelDraw *draw, PanelPaths *paths);

/* Tells apart the series' random numbers. It does not depend on what else was fitted. */
static inline uint32_t series_part(const Series *series) {
    return (uint32_t)series->sex << 8 | (uint32_t)series->term;
}

/* One scenario's parameters for all the panel, from their normal approximation. `key` is that of
 * the scenario's innovations. */
void panel_draw_parameters(const Panel *panel, RandomKey key, ProcessParameters *drawn);

#endif
