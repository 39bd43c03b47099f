#include "core/models/experience/reference_source.h"

typedef struct {
    ReferenceSourceSpec spec;
    FollowerVariant central;
    Range ages, years;
    Isa isa;
} Follower;

typedef struct {
    const Follower *follower;
    const BasisPaths *reference;
    const FollowerVariant *variants[LANES];
    Lanes *last_reference[SEX_COUNT]; /* m_ref(x,T), from the first age on */
} FollowerPaths;

static bool keep_last_reference(Context *context, FollowerPaths *paths, Sex sex) {
    Range ages = paths->follower->ages;
    Lanes reference[MAX_AGE + 1];
    basis_rates(paths->reference, sex, paths->follower->years.last, ages.first, reference);
    paths->last_reference[sex] =
        context_copy(context, &reference[ages.first], range_length(ages), sizeof(Lanes));
    return paths->last_reference[sex] != NULL;
}

static const void *draw(Context *context, const void *self, Block block) {
    const Follower *follower = self;
    const ReferenceSourceSpec *spec = &follower->spec;
    FollowerPaths *paths = NEW(context, FollowerPaths);
    if (!paths)
        return NULL;
    paths->follower = follower;
    for (size_t i = 0; i < LANES; i++)
        paths->variants[i] = block.central || spec->n_variants == 0
                                 ? &follower->central
                                 : &spec->variants[(block.first_scenario + i) % spec->n_variants];
    if (spec->following == FOLLOW_NOTHING || block.last_year <= follower->years.last)
        return paths;
    paths->reference = basis_draw(context, spec->reference, block);
    if (!paths->reference)
        return NULL;
    for (Sex sex = 0; sex < SEX_COUNT && spec->following == FOLLOW_IMPROVEMENTS; sex++)
        if (sex_set_has(spec->sexes, sex) && !keep_last_reference(context, paths, sex))
            return NULL;
    return paths;
}

/* Each lane has its own relation, so it takes the lanes one at a time. */
static void relate(const FollowerPaths *paths, Sex sex, Range ages, const Lanes *reference,
                   Lanes *m) {
    for (int i = 0; i < LANES; i++) {
        double lane[MAX_AGE + 1];
        for (int age = ages.first; age <= ages.last; age++)
            lane[age] = reference[age].lane[i];
        relation_apply(paths->follower->isa, paths->variants[i]->relations[sex], &lane[ages.first],
                       &lane[ages.first], range_length(ages));
        for (int age = ages.first; age <= ages.last; age++)
            m[age].lane[i] = lane[age];
    }
}

static void projected_rates(const FollowerPaths *paths, Sex sex, int year, Range ages, Lanes *m) {
    const Follower *follower = paths->follower;
    Lanes reference[MAX_AGE + 1];
    if (paths->reference)
        basis_rates(paths->reference, sex, year, ages.first, reference);
    if (paths->reference && follower->spec.following == FOLLOW_RELATION) {
        relate(paths, sex, ages, reference, m);
        return;
    }
    for (int age = ages.first; age <= ages.last; age++) {
        for (int i = 0; i < LANES; i++)
            m[age].lane[i] = paths->variants[i]->last_rates[sex][age];
        for (int i = 0; i < LANES && paths->reference; i++)
            m[age].lane[i] *= reference[age].lane[i] /
                              paths->last_reference[sex][age - follower->ages.first].lane[i];
    }
}

static void rates(const void *drawn, Sex sex, int year, Range ages, Lanes *m) {
    const FollowerPaths *paths = drawn;
    const Follower *follower = paths->follower;
    if (year > follower->years.last) {
        projected_rates(paths, sex, year, ages, m);
        return;
    }
    for (int age = ages.first; age <= ages.last; age++)
        m[age] = lanes_of(*surface_at(&follower->spec.fitted[sex], age, year));
}

static bool add_sex(Context *context, Follower *follower, Sex sex) {
    const ReferenceSourceSpec *spec = &follower->spec;
    Range ages = follower->ages = spec->fitted[sex].ages;
    follower->years = spec->fitted[sex].years;
    int last_year = follower->years.last;
    follower->central.relations[sex] = spec->relations[sex];
    for (int age = ages.first; age <= ages.last; age++)
        follower->central.last_rates[sex][age] = *surface_at(&spec->fitted[sex], age, last_year);
    /* For the reference's faults and warnings. */
    Surface unused;
    return spec->following == FOLLOW_NOTHING ||
           basis_central(context, spec->reference, sex, ages, (Range){last_year, last_year},
                         &unused);
}

bool reference_source(Context *context, const ReferenceSourceSpec *spec, Source *source) {
    Follower *follower = NEW(context, Follower);
    if (!follower)
        return false;
    *follower = (Follower){.spec = *spec, .isa = context->isa};
    bool follows = spec->following != FOLLOW_NOTHING;
    *source =
        (Source){.kind = SOURCE_FIT,
                 .sexes = spec->sexes,
                 .stochastic = spec->n_variants > 0 || (follows && spec->reference->stochastic),
                 .self = follower,
                 .draw = draw,
                 .rates = rates};
    for (Sex sex = 0; sex < SEX_COUNT; sex++) {
        if (sex_set_has(spec->sexes, sex) && !add_sex(context, follower, sex))
            return false;
        source->ages[sex] = spec->fitted[sex].ages;
    }
    source->first_year = follower->years.first;
    source->base_year = follower->years.last;
    if (!follows || spec->reference->held_after)
        source->held_after = max_int(source->base_year, follows ? spec->reference->held_after : 0);
    return true;
}
