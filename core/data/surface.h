/* Sexes, ranges, and figures by age and calendar year. */
#ifndef CORE_DATA_SURFACE_H
#define CORE_DATA_SURFACE_H

#include "core/base/context.h"

/* The bounds of every age and year that the engine accepts. */
enum { MAX_AGE = 150, MIN_YEAR = 1500, MAX_YEAR = 2600 };

/* Stored by number: only append. */
typedef enum { SEX_MALE, SEX_FEMALE, SEX_TOTAL, SEX_COUNT } Sex;

/* "male", "female", "total", then NULL. */
extern const char *const sex_names[SEX_COUNT + 1];

/* Bit `sex` is set for each member. */
typedef unsigned SexSet;

static inline SexSet sex_set(Sex sex) {
    return 1U << sex;
}

static inline bool sex_set_has(SexSet set, Sex sex) {
    return (set & sex_set(sex)) != 0;
}

/* Male and female, as far as `held` has them; else the total. */
static inline SexSet default_sexes(SexSet held) {
    SexSet both = held & ~sex_set(SEX_TOTAL);
    return both ? both : held;
}

/* The stage of one of `sexes`, where they share the progress equally and in their order. */
static inline Context sex_stage(const Context *context, SexSet sexes, Sex sex) {
    double count = __builtin_popcount(sexes);
    int before = __builtin_popcount(sexes & (sex_set(sex) - 1));
    return context_stage(context, before / count, (before + 1) / count);
}

/* Inclusive at both ends, and empty where last < first. */
typedef struct {
    int first, last;
} Range;

#define RANGE_EMPTY ((Range){0, -1})

static inline int range_length(Range range) {
    return range.last < range.first ? 0 : range.last - range.first + 1;
}

static inline bool range_has(Range range, int value) {
    return value >= range.first && value <= range.last;
}

static inline bool range_covers(Range outer, Range inner) {
    return inner.first >= outer.first && inner.last <= outer.last;
}

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

/* The nearest value inside a range that is not empty. */
static inline int range_clamp(Range range, int value) {
    return min_int(max_int(value, range.first), range.last);
}

static inline Range range_overlap(Range a, Range b) {
    return (Range){max_int(a.first, b.first), min_int(a.last, b.last)};
}

/* A row per age; NAN where there is no value. */
typedef struct {
    Range ages, years;
    double *values;
} Surface;

static inline size_t surface_size(const Surface *surface) {
    return (size_t)range_length(surface->ages) * (size_t)range_length(surface->years);
}

static inline double *surface_at(const Surface *surface, int age, int year) {
    size_t row = (size_t)(age - surface->ages.first);
    return &surface->values[row * range_length(surface->years) + (year - surface->years.first)];
}

/* Every cell gets `value`. */
bool surface_create(Context *context, Range ages, Range years, double value, Surface *surface);

/* A copy over these ages and years, NAN outside `from`. */
bool surface_window(Context *context, const Surface *from, Range ages, Range years, Surface *to);

#endif
