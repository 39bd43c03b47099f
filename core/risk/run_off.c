#include "core/risk/run_off.h"

#include <string.h>

#include "core/numerics/random.h"

enum { CHECKPOINT_LIVES = 1 << 14, DRAWS_PER_LIFE = 2, LIVES_PER_DRAW = 2 };

struct RunOff {
    const Valuation *valuation;
    uint32_t *order; /* the rows by class, then by life, so that survival stays in the cache */
    /* [phase][k][m]: the worth of year k's periods before its month m, where they start at `phase`
     * modulo the period. */
    double before[MONTHS][SCHEDULE_YEARS][MONTHS + 1];
};

static size_t order_key(const Valuation *valuation, size_t member) {
    Position position = valuation_position(valuation, member);
    return (size_t)position.mortality_class * N_LIVES + position.age.life;
}

static bool order_rows(Context *context, RunOff *run_off) {
    const Valuation *valuation = run_off->valuation;
    size_t n_members = valuation->portfolio->n_members;
    size_t n_keys = (size_t)valuation->n_classes * N_LIVES;
    run_off->order = NEW_ARRAY(context, uint32_t, n_members);
    size_t *next = NEW_ARRAY(context, size_t, n_keys + 1);
    if (!run_off->order || !next)
        return false;
    for (size_t i = 0; i < n_members; i++)
        next[order_key(valuation, i) + 1]++;
    for (size_t key = 0; key < n_keys; key++)
        next[key + 1] += next[key];
    for (size_t i = 0; i < n_members; i++)
        run_off->order[next[order_key(valuation, i)]++] = i;
    arena_free(context->arena, next);
    return true;
}

const RunOff *run_off_create(Context *context, const Valuation *valuation) {
    RunOff *run_off = NEW(context, RunOff);
    if (!run_off)
        return NULL;
    run_off->valuation = valuation;
    const Schedule *schedule = &valuation->schedule;
    for (int phase = 0; phase < schedule->period; phase++) {
        for (int k = 0; k < SCHEDULE_YEARS; k++) {
            double *before = run_off->before[phase][k];
            for (int m = 0; m < MONTHS; m++)
                before[m + 1] =
                    before[m] + (m % schedule->period == phase) * schedule->worth[MONTHS * k + m];
        }
    }
    return order_rows(context, run_off) ? run_off : NULL;
}

/* The running worth of a pension of 1 a year that is certain to be paid. */
typedef struct {
    int phase, n_years;
    double indexation;
    const double (*before)[MONTHS + 1];
    double index[SCHEDULE_YEARS], until[SCHEDULE_YEARS];
} Certain;

static void certain_prepare(Certain *certain, const RunOff *run_off, int phase, double indexation,
                            int n_years) {
    if (certain->n_years >= n_years && certain->phase == phase && certain->indexation == indexation)
        return;
    certain->phase = phase;
    certain->n_years = n_years;
    certain->indexation = indexation;
    certain->before = run_off->before[phase];
    double index = 1;
    double until = 0;
    for (int k = 0; k < n_years; k++) {
        certain->index[k] = index;
        certain->until[k] = until;
        until += index * certain->before[k][MONTHS];
        index *= 1 + indexation;
    }
}

/* The worth of the periods that start before `month`. */
static inline double certain_until(const Certain *certain, int month) {
    unsigned k = (unsigned)month / MONTHS;
    return certain->until[k] + certain->index[k] * certain->before[k][month - MONTHS * k];
}

/* The same from month `first` on; 0 where `end` is not later. */
static inline double certain_between(const Certain *certain, int first, int end) {
    return end > first ? certain_until(certain, end) - certain_until(certain, first) : 0;
}

typedef struct {
    const Lanes *younger, *older;
    double older_share;
    int span;
} Lifetime;

static Lifetime lifetime_of(const Survival *survival, Age age) {
    const Lanes *younger = survival_of(survival, age.life);
    return (Lifetime){younger, age.older > 0 ? survival_of(survival, age.life + 1) : younger,
                      age.older, life_span(survival->valuation, age.life)};
}

/* The older life has one point fewer, and its last is 0. */
static inline double alive_at(const Lifetime *lifetime, int k, int lane) {
    double younger = lifetime->younger[k].lane[lane];
    double older = lifetime->older[k - (k == lifetime->span)].lane[lane];
    return (1 - lifetime->older_share) * younger + lifetime->older_share * older;
}

/* In each lane, the last whole year at which survival is above the uniform number. */
static inline void last_years(const Lifetime *lifetime, const Lanes *uniform, int years[LANES]) {
    memset(years, 0, LANES * sizeof *years);
    for (int length = lifetime->span; length > 1; length -= length / 2) {
        int step = length / 2;
        for (int lane = 0; lane < LANES; lane++)
            years[lane] +=
                step * (alive_at(lifetime, years[lane] + step, lane) > uniform->lane[lane]);
    }
}

/* One row in one block. */
typedef struct {
    Position position;
    int lag;
    Lifetime member, spouse;
    Certain own, widowed;
} Row;

/* ends[lane] gets the month before which the member's paid periods start. */
static void draw_member(const Row *row, const Lanes *uniform, int years[LANES], int ends[LANES]) {
    last_years(&row->member, uniform, years);
    for (int lane = 0; lane < LANES; lane++) {
        double first = alive_at(&row->member, years[lane], lane);
        double last = alive_at(&row->member, years[lane] + 1, lane);
        int month = (int)(MONTHS * (first - uniform->lane[lane]) / (first - last));
        ends[lane] = MONTHS * years[lane] + min_int(month, MONTHS - 1) + 1 - row->lag;
    }
}

/* A second uniform number below the spouse's probability means that there is a spouse, and divided
 * by that probability it is uniform again. */
static void add_life(const Row *row, const Lanes uniform[DRAWS_PER_LIFE], double weight,
                     Lanes *value) {
    const Position *position = &row->position;
    int years[LANES];
    int ends[LANES];
    draw_member(row, &uniform[0], years, ends);
    for (int lane = 0; lane < LANES; lane++)
        value->lane[lane] += weight * position->pension *
                             certain_between(&row->own, position->deferment, ends[lane]);
    if (position->spouse_pension == 0)
        return;
    Lanes scaled;
    for (int lane = 0; lane < LANES; lane++)
        scaled.lane[lane] = uniform[1].lane[lane] / position->spouse_probability;
    int spouse_years[LANES];
    last_years(&row->spouse, &scaled, spouse_years);
    for (int lane = 0; lane < LANES; lane++) {
        int end = ends[lane] + MONTHS * (spouse_years[lane] - years[lane]);
        value->lane[lane] += weight * position->spouse_pension *
                             certain_between(&row->widowed, max_int(ends[lane], 0), end);
    }
}

static void prepare_row(Row *row, const RunOff *run_off, const Survival *survival) {
    const Position *position = &row->position;
    const Schedule *schedule = &run_off->valuation->schedule;
    row->lag = schedule->lag;
    row->member = lifetime_of(survival, position->age);
    certain_prepare(&row->own, run_off, position->deferment % schedule->period,
                    position->indexation, row->member.span + 1);
    if (position->spouse_pension == 0)
        return;
    row->spouse = lifetime_of(survival, position->spouse_age);
    certain_prepare(&row->widowed, run_off, 0, position->indexation, row->spouse.span + 1);
}

typedef struct {
    RandomKey key;
    size_t n_lives; /* drawn so far */
} Draws;

static bool value_row(Context *context, const Row *row, size_t member, Draws *draws, Lanes *value) {
    *value = lanes_of(0);
    double count = row->position.count;
    uint64_t first = member * (uint64_t)MAX_LIVES_IN_ROW;
    Lanes uniform[LIVES_PER_DRAW][DRAWS_PER_LIFE];
    for (uint64_t life = 0; (double)life < count; life++) {
        if (life % LIVES_PER_DRAW == 0)
            random_uniform_lanes(context->isa, draws->key, (first + life) * DRAWS_PER_LIFE,
                                 (Lanes *)uniform, sizeof uniform / sizeof(Lanes));
        add_life(row, uniform[life % LIVES_PER_DRAW], fmin(count - (double)life, 1), value);
        if (++draws->n_lives % CHECKPOINT_LIVES == 0 && !checkpoint(context, 0))
            return false;
    }
    return true;
}

bool run_off_value(Context *context, const RunOff *run_off, const Selection *selection,
                   Survival *survival, Block block, Lanes *values) {
    const Valuation *valuation = run_off->valuation;
    memset(values, 0, selection_size(selection) * sizeof *values);
    Draws draws = {{block.seed, STREAM_LIFETIMES, .scenario = block.first_scenario}};
    Row row = {0};
    int computed = -1;
    for (size_t i = 0; i < valuation->portfolio->n_members; i++) {
        size_t member = run_off->order[i];
        row.position = valuation_position(valuation, member);
        int slots[MAX_SPLITS];
        int n_slots = selection_slots(selection, member, &row.position, slots);
        if (n_slots == 0)
            continue;
        if (computed != row.position.mortality_class)
            survival_compute(survival, computed = row.position.mortality_class);
        prepare_row(&row, run_off, survival);
        Lanes value;
        if (!value_row(context, &row, member, &draws, &value))
            return false;
        for (int j = 0; j < n_slots; j++)
            for (int lane = 0; lane < LANES; lane++)
                values[slots[j]].lane[lane] += value.lane[lane];
    }
    return true;
}
