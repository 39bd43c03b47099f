/* Local Poisson likelihood on points of a line or a plane: deaths ~ Poisson(expected exp f(u, v)),
 * with f a polynomial around each point. */
#ifndef CORE_MODELS_EXPERIENCE_LOCAL_SMOOTHER_H
#define CORE_MODELS_EXPERIENCE_LOCAL_SMOOTHER_H

#include "core/data/surface.h"
#include "core/models/experience/local_kernels.h"

/* A window in which f has a larger standard error is too sparse. */
#define LOCAL_LARGEST_ERROR 1.5

typedef struct {
    size_t n;
    const double *u; /* ascending */
    const double *v; /* all 0 on a line */
    const double *deaths;
    const double *expected; /* 0 at a point without weight, which still gets a value */
    /* Higher powers are left out: k distinct values determine no more than k - 1. */
    int highest_power_u, highest_power_v;
    double diameter; /* no two points are further apart */
} LocalData;

typedef struct {
    int degree;
    double bandwidth;
} Tuning;

typedef struct {
    Tuning tuning; /* as used here: wider than asked, or even lower, where the data are sparse */
    Polynomial polynomial;
    double influence; /* this point's entry on the smoother's diagonal */
    double variance;  /* of the value */
} LocalFit;

static inline double local_fit_value(const LocalFit *fit) {
    return fit->polynomial.of[0][0];
}

/* Fills `fits`, one for each point. A window that is too sparse widens until it holds all the data,
 * and then its degree falls. It fails only where there are no deaths at all. */
bool local_smooth(Context *context, const LocalData *data, Tuning tuning, LocalFit *fits);

/* The same after `expected` has changed a little: each point starts from its fit and its window. */
bool local_smooth_again(Context *context, const LocalData *data, LocalFit *fits);

#endif
