/* Deaths and exposures by sex, age and year. */
#ifndef CORE_DATA_DATASET_H
#define CORE_DATA_DATASET_H

#include "core/data/surface.h"

/* Initial exposure is central exposure + deaths / 2. */
typedef enum { EXPOSURE_CENTRAL, EXPOSURE_INITIAL } ExposureType;

typedef struct {
    SexSet sexes;
    Range ages, years; /* of every surface */
    ExposureType exposure_type;
    bool open_last_age;                             /* the last age stands for all above it too */
    Surface deaths[SEX_COUNT], exposure[SEX_COUNT]; /* NAN where missing */
} Dataset;

/* The cells of one sex that a model is fitted to. Never NAN: a cell with a missing value or no
 * exposure has 0 in all three surfaces. */
typedef struct {
    Surface deaths;
    Surface exposure; /* central, in years */
    Surface weight;   /* 1, or 0 for a cell that does not count */
    int n_missing;    /* cells without a value or an exposure */
} Cells;

/* The ages to use where none are given: all, but with an open last age neither that nor any above
 * 100, where national data is thin. */
Range dataset_default_ages(const Dataset *dataset);

/* Copies a window. Fails, pointing at "/sexes", "/ages" or "/years", outside the dataset. */
bool dataset_cells(Context *context, const Dataset *dataset, Sex sex, Range ages, Range years,
                   Cells *cells);

/* Observed m = deaths / central exposure over the whole dataset; NAN where there is none. */
bool dataset_rates(Context *context, const Dataset *dataset, Sex sex, Surface *m);

#endif
