/* Newton's method, damped after Levenberg and Marquardt. */
#ifndef CORE_MODELS_APC_SEARCH_H
#define CORE_MODELS_APC_SEARCH_H

#include "core/models/apc/problem.h"

typedef enum {
    SEARCH_CONVERGED, /* the Hessian is negative definite, and a full step changes nothing */
    SEARCH_RUNAWAY,   /* the likelihood rises as some parameters grow without bound */
    SEARCH_FLAT,      /* no step helps, yet the Hessian is not negative definite */
    SEARCH_EXHAUSTED, /* out of iterations, or too slow to catch its rival */
} SearchEnd;

/* Moves theta to a maximum for the terms' present roles, and leaves the problem evaluated there.
 * `rival` is the log-likelihood of a maximum that is already known, or -INFINITY. Fails only where
 * the context does. */
bool search_maximum(Problem *problem, double rival, SearchEnd *end);

/* A few steps towards one, for a stage that only gives the next one its start. */
bool search_roughly(Problem *problem);

/* Why a search did not converge, with what to do about it; NULL where it did. */
const char *search_failure(SearchEnd end);

#endif
