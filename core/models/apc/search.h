/* Newton's method, damped after Levenberg and Marquardt. */
#ifndef CORE_MODELS_APC_SEARCH_H
#define CORE_MODELS_APC_SEARCH_H

#include "core/models/apc/problem.h"

typedef enum {
    SEARCH_CONVERGED, /* the Hessian is negative definite, and a full step changes nothing */
    SEARCH_RUNAWAY,   /* the likelihood rises as some parameters grow without bound */
    SEARCH_FLAT,      /* no step helps, yet the Hessian is not negative definite */
    SEARCH_EXHAUSTED, /* out of iterations */
} SearchEnd;

/* Moves theta to a maximum for the terms' present roles, and leaves the problem evaluated there.
 * `rough` is for a stage that only gives the next one its start. Fails only where the context does.
 */
bool search_maximum(Problem *problem, bool rough, SearchEnd *end);

/* Why a search did not converge, with what to do about it; NULL where it did. */
const char *search_failure(SearchEnd end);

#endif
