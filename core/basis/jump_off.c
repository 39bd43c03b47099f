#include "core/basis/jump_off.h"

#include "core/basis/rate_kernels.h"

typedef struct {
    Source inner;
    const JumpOff *jump_off;
    Isa isa;
} Scaled;

typedef struct {
    const Scaled *scaled;
    const void *inner_paths;
    Lanes *scale[SEX_COUNT]; /* by age; a bootstrap gives each scenario its own fitted rates */
} ScaledPaths;

static bool find_scale(Context *context, ScaledPaths *paths, Sex sex) {
    const Source *inner = &paths->scaled->inner;
    const JumpOff *jump_off = paths->scaled->jump_off;
    Range ages = inner->ages[sex];
    Lanes *scale = paths->scale[sex] = NEW_ARRAY(context, Lanes, ages.last + 1);
    if (!scale)
        return false;
    inner->rates(paths->inner_paths, sex, jump_off->year, ages, scale);
    for (int age = ages.first; age <= ages.last; age++) {
        double observed = jump_off->observed[sex][age];
        for (int i = 0; i < LANES; i++) {
            double fitted = scale[age].lane[i];
            scale[age].lane[i] = observed > 0 && fitted > 0 ? observed / fitted : 1;
        }
    }
    return true;
}

static const void *draw(Context *context, const void *self, Block block) {
    const Scaled *scaled = self;
    ScaledPaths *paths = NEW(context, ScaledPaths);
    if (!paths)
        return NULL;
    block.last_year = max_int(block.last_year, scaled->jump_off->year);
    paths->scaled = scaled;
    paths->inner_paths = scaled->inner.draw(context, scaled->inner.self, block);
    if (!paths->inner_paths)
        return NULL;
    for (Sex sex = 0; sex < SEX_COUNT; sex++)
        if (sex_set_has(scaled->inner.sexes, sex) && !find_scale(context, paths, sex))
            return NULL;
    return paths;
}

static void rates(const void *self, Sex sex, int year, Range ages, Lanes *m) {
    const ScaledPaths *paths = self;
    paths->scaled->inner.rates(paths->inner_paths, sex, year, ages, m);
    rate_kernels(paths->scaled->isa)->scale_lanes(m, ages, paths->scale[sex]);
}

bool jump_off_source(Context *context, const Source *inner, const JumpOff *jump_off,
                     Source *source) {
    Scaled *scaled = NEW(context, Scaled);
    if (!scaled)
        return false;
    *scaled = (Scaled){*inner, jump_off, context->isa};
    *source = scaled->inner;
    source->self = scaled;
    source->draw = draw;
    source->rates = rates;
    return true;
}
