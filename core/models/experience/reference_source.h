/* Fitted rates that a reference basis carries into the future, in each of its scenarios. */
#ifndef CORE_MODELS_EXPERIENCE_REFERENCE_SOURCE_H
#define CORE_MODELS_EXPERIENCE_REFERENCE_SOURCE_H

#include "core/basis/basis.h"
#include "core/models/experience/relational.h"

/* The rates after the last fitted year T. */
typedef enum {
    FOLLOW_NOTHING,      /* m(x,T) */
    FOLLOW_IMPROVEMENTS, /* m(x,T) m_ref(x,t) / m_ref(x,T) */
    FOLLOW_RELATION,     /* the relation applied to m_ref(x,t) */
} Following;

/* What a fit, or a refit of it, hands to the future. */
typedef struct {
    Relation relations[SEX_COUNT];
    double last_rates[SEX_COUNT][MAX_AGE + 1]; /* m(x,T), by age */
} FollowerVariant;

typedef struct {
    SexSet sexes;
    Surface fitted[SEX_COUNT]; /* m; the sexes share their ages and years */
    Following following;
    const Basis *reference; /* with m_ref above 0 on the fitted cells; NULL to follow nothing */
    Relation relations[SEX_COUNT];
    /* Optional refits. Scenario n follows variants[n % n_variants]. */
    const FollowerVariant *variants;
    size_t n_variants;
} ReferenceSourceSpec;

/* Copies `spec`, and borrows what it points to. Fitted years keep their rates in every scenario. */
bool reference_source(Context *context, const ReferenceSourceSpec *spec, Source *source);

#endif
