/* The picture of model risk: tables as points in the plane of two robust principal components,
 * with the highest-density regions of Hyndman's boxplot. */
#ifndef CORE_RISK_MODEL_RISK_H
#define CORE_RISK_MODEL_RISK_H

#include "core/numerics/robust_components.h"

enum { MODEL_RISK_LEAST_TABLES = 3, MODEL_RISK_MOST_TABLES = 200, DENSITY_GRID = 48 };

typedef enum { REGION_INNER, REGION_OUTER, REGION_COUNT } Region;

/* 0.5 and 0.99. */
extern const double region_coverages[REGION_COUNT];

typedef struct {
    double density;
    bool inside[REGION_COUNT]; /* an outlier is outside the outer region */
    /* From the centre, in robust standard deviations. A table beyond 3.03, the normal's 99%, adds
     * nothing to the density. */
    double distance;
} TablePlace;

typedef struct {
    RobustComponents components; /* its scores are the tables' coordinates */
    TablePlace *places;
    /* Of the Gaussian kernel: each component's scale times n^(-1/6). */
    double bandwidths[ROBUST_COMPONENTS];
    /* A region is where the density is at least this. The inner one holds half of the tables. The
     * outer one holds 99% of the density's mass, as 99% of a few tables would always drop one. */
    double thresholds[REGION_COUNT];
    double mode[ROBUST_COMPONENTS];
    int modal_table; /* the one of highest density */
    /* For drawing the regions: density[i][j] is at (axes[0][i], axes[1][j]), evenly spaced. */
    double axes[ROBUST_COMPONENTS][DENSITY_GRID];
    double density[DENSITY_GRID][DENSITY_GRID];
} ModelRisk;

/* `figures` has a row per table, such as its partial life expectancies at several ages. Fails with
 * ERROR_INVALID for too few or too many tables, and ERROR_UNIDENTIFIABLE where all are alike. */
bool model_risk(Context *context, const double *figures, int n_tables, int n_figures,
                ModelRisk *risk);

#endif
