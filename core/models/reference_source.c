#include "core/models/reference_source.h"

typedef struct {
    ReferenceSourceSpec spec;
    Range ages, years;
    Isa isa;
} Follower;

typedef struct {
    const Follower *follower;
    const BasisPaths *reference;
    Lanes *ratios[SEX_COUNT]; /* m(x,T) / m_ref(x,T), from the first age on */
} FollowerPaths;

static bool find_ratios(Context *context, FollowerPaths *paths, Sex sex) {
    const Follower *follower = paths->follower;
    Range ages = follower->ages;
    Lanes *ratios = paths->ratios[sex] = NEW_ARRAY(context, Lanes, range_length(ages));
    if (!ratios)
        return false;
    Lanes reference[MAX_AGE + 1];
    basis_rates(paths->reference, sex, follower->years.last, ages.first, reference);
    for (int age = ages.first; age <= ages.last; age++) {
        double last = *surface_at(&follower->spec.fitted[sex], age, follower->years.last);
        for (int i = 0; i < LANES; i++)
            ratios[age - ages.first].lane[i] = last / reference[age].lane[i];
    }
    return true;
}

static const void *draw(Context *context, const void *self, Block block) {
    const Follower *follower = self;
    const ReferenceSourceSpec *spec = &follower->spec;
    FollowerPaths *paths = NEW(context, FollowerPaths);
    if (!paths)
        return NULL;
    paths->follower = follower;
    if (spec->following == FOLLOW_NOTHING || block.last_year <= follower->years.last)
        return paths;
    paths->reference = basis_draw(context, spec->reference, block);
    if (!paths->reference)
        return NULL;
    for (Sex sex = 0; sex < SEX_COUNT && spec->following == FOLLOW_IMPROVEMENTS; sex++)
        if (sex_set_has(spec->sexes, sex) && !find_ratios(context, paths, sex))
            return NULL;
    return paths;
}

static void projected_rates(const FollowerPaths *paths, Sex sex, int year, Range ages, Lanes *m) {
    const Follower *follower = paths->follower;
    Lanes reference[MAX_AGE + 1];
    basis_rates(paths->reference, sex, year, ages.first, reference);
    if (follower->spec.following == FOLLOW_RELATION) {
        relation_apply(follower->isa, follower->spec.relations[sex],
                       lanes_flat(&reference[ages.first]), lanes_flat(&m[ages.first]),
                       (size_t)range_length(ages) * LANES);
        return;
    }
    for (int age = ages.first; age <= ages.last; age++)
        for (int i = 0; i < LANES; i++)
            m[age].lane[i] =
                paths->ratios[sex][age - follower->ages.first].lane[i] * reference[age].lane[i];
}

static void rates(const void *drawn, Sex sex, int year, Range ages, Lanes *m) {
    const FollowerPaths *paths = drawn;
    const Follower *follower = paths->follower;
    if (paths->reference && year > follower->years.last) {
        projected_rates(paths, sex, year, ages, m);
        return;
    }
    for (int age = ages.first; age <= ages.last; age++)
        m[age] = lanes_of(
            *surface_at(&follower->spec.fitted[sex], age, range_clamp(follower->years, year)));
}

bool reference_source(Context *context, const ReferenceSourceSpec *spec, Source *source) {
    Follower *follower = NEW(context, Follower);
    if (!follower)
        return false;
    *follower = (Follower){.spec = *spec, .isa = context->isa};
    bool follows = spec->following != FOLLOW_NOTHING;
    *source = (Source){.kind = SOURCE_FIT,
                       .sexes = spec->sexes,
                       .stochastic = follows && spec->reference->stochastic,
                       .self = follower,
                       .draw = draw,
                       .rates = rates};
    for (Sex sex = 0; sex < SEX_COUNT; sex++) {
        if (!sex_set_has(spec->sexes, sex))
            continue;
        source->ages[sex] = follower->ages = spec->fitted[sex].ages;
        follower->years = spec->fitted[sex].years;
        Range ahead = {follower->years.last, follower->years.last + 1};
        Surface checked;
        if (follows &&
            !basis_central(context, spec->reference, sex, follower->ages, ahead, &checked))
            return false;
    }
    source->first_year = follower->years.first;
    source->base_year = follower->years.last;
    source->held_after = follows ? 0 : follower->years.last;
    return true;
}
