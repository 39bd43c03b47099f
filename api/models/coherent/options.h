/* The options of `coherent` and `li_lee`. */
#ifndef API_MODELS_COHERENT_OPTIONS_H
#define API_MODELS_COHERENT_OPTIONS_H

#include "api/models/model.h"
#include "core/models/coherent.h"

/* By SpreadEstimator, then NULL. */
extern const char *const spread_estimator_names[];

/* A row's preset. */
typedef struct {
    const ApcSpec *reference;
    const char *period_fallback; /* JSON text */
} CoherentPreset;

typedef struct {
    /* As the tables read them. */
    Node reference_dataset, dynamics;
    int terms, clip_cohorts, max_iterations;
    SpreadEstimator spread_estimator;
    Numbers exclude_years;
    /* What coherent_options_resolve() makes of those. */
    CoherentSpec spec;
    CoherentCells cells;
} CoherentOptions;

extern const Field coherent_fields[], li_lee_fields[];

/* Sets the spec and the cells of the plan's options, and writes the defaults back. Ages and years
 * that the request leaves open shrink to those that the reference has too. */
bool coherent_options_resolve(Call *call, FitPlan *plan, const Dataset *reference);

#endif
