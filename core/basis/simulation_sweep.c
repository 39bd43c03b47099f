/* Goes through the years backwards, so that a cohort's life expectancy and annuity follow from its
 * own of a year later. Each year is worked out by scenarios, then ranked by ages. */
#include "core/basis/simulation_sweep.h"

#include "core/basis/life_kernels.h"
#include "core/numerics/array.h"

/* The blocks whose rates of one year stay in the cache together, and the ages ranked in a task. */
enum { GROUP_BLOCKS = 8, TASK_AGES = 4 };

/* Each array has rows of all scenarios. */
typedef struct {
    const SexRun *run;
    Isa isa;
    int oldest; /* the last age that a life can have, or the last of the cells */
    size_t row_size;
    double discount;
    double *m[2], *q[2]; /* by the year's parity; a row per age */
    /* By LifeKind. A period has a row per age. A cohort keeps one row for life, and hands it on. */
    double *expectancy[LIFE_KIND_COUNT], *annuity[LIFE_KIND_COUNT];
    Range years; /* of the present step */
} Sweep;

/* Some blocks of one task, with their rates of one year. */
typedef struct {
    size_t offset, size; /* in a row */
    int n_blocks;
    Lanes rates[GROUP_BLOCKS][MAX_AGE + 1];
    Lanes m[GROUP_BLOCKS], q[GROUP_BLOCKS];
} Group;

/* Ages above the cells share their last row, on the way down to it. */
static size_t age_row(const Sweep *sweep, int age) {
    Range ages = sweep->run->cells.ages;
    return (size_t)(min_int(age, ages.last) - ages.first) * sweep->row_size;
}

static int cohort_rows(const Sweep *sweep) {
    return sweep->oldest - sweep->run->cells.ages.first + 1;
}

static size_t life_row(const Sweep *sweep, LifeKind kind, int age, int year) {
    return kind == LIFE_PERIOD ? age_row(sweep, age)
                               : (size_t)((year - age) % cohort_rows(sweep)) * sweep->row_size;
}

/* At the oldest age q is 1, so whatever the row held before has no weight. */
static void live_year(const Sweep *sweep, const Group *group, LifeKind kind, int age, int year,
                      const double *m, const double *q) {
    const LifeKernels *kernels = life_kernels(sweep->isa);
    size_t now = life_row(sweep, kind, age, year) + group->offset;
    size_t older = life_row(sweep, kind, age + 1, year + 1) + group->offset;
    kernels->expectancy(sweep->expectancy[kind] + now, sweep->expectancy[kind] + older, q,
                        sweep->run->cells.exact ? m : NULL, group->size);
    if (sweep->annuity[kind])
        kernels->annuity(sweep->annuity[kind] + now, sweep->annuity[kind] + older, q,
                         sweep->discount, group->size);
}

static void advance_group(const Sweep *sweep, Group *group, int year) {
    const SexRun *run = sweep->run;
    const LifeTable *cells = &run->cells;
    int max_age = run->spec->basis->max_age[cells->sex];
    int youngest = cells->ages.first + max_int(year - cells->years.last, 0);
    for (int i = 0; i < group->n_blocks && youngest < max_age; i++)
        basis_rates(run->paths[group->offset / LANES + i], cells->sex, year, youngest,
                    group->rates[i]);
    for (int age = sweep->oldest; age >= youngest; age--) {
        bool kept = year <= cells->years.last && age <= cells->ages.last;
        bool in_cohort = year - age >= cells->years.first - cells->ages.last;
        if (!in_cohort && !kept && !range_has(cells->years, year))
            continue;
        size_t at = age_row(sweep, age) + group->offset;
        double *m = kept ? sweep->m[year % 2] + at : lanes_flat(group->m);
        double *q = kept ? sweep->q[year % 2] + at : lanes_flat(group->q);
        for (int i = 0; i < group->n_blocks; i++)
            ((Lanes *)m)[i] = age < max_age ? group->rates[i][age] : lanes_of(FORCE_CERTAIN_DEATH);
        array_kernels(sweep->isa)->q_of_m(q, m, group->size);
        if (in_cohort && year >= cells->years.first)
            live_year(sweep, group, LIFE_COHORT, age, year, m, q);
        if (range_has(cells->years, year))
            live_year(sweep, group, LIFE_PERIOD, age, year, m, q);
    }
}

static bool advance(Context *context, void *data, size_t task) {
    const Sweep *sweep = data;
    Range blocks = task_blocks(sweep->run->n_blocks, task);
    Group *group = NEW(context, Group);
    if (!group)
        return false;
    for (int first = blocks.first; first <= blocks.last; first += GROUP_BLOCKS) {
        group->n_blocks = min_int(GROUP_BLOCKS, blocks.last - first + 1);
        group->offset = (size_t)first * LANES;
        group->size = (size_t)group->n_blocks * LANES;
        for (int year = sweep->years.last; year >= sweep->years.first; year--)
            advance_group(sweep, group, year);
    }
    return true;
}

/* Those of the following year, whose rates are still held. */
static bool rank_improvements(Context *context, const Sweep *sweep, Selector *selector, int age,
                              double *scratch) {
    int year = sweep->years.first;
    size_t at = age_row(sweep, age);
    for (Figure figure = FIGURE_IMPROVEMENT_M; figure <= FIGURE_IMPROVEMENT_Q; figure++) {
        double *const *rates = figure == FIGURE_IMPROVEMENT_M ? sweep->m : sweep->q;
        life_kernels(sweep->isa)
            ->improvement(scratch, rates[1 - year % 2] + at, rates[year % 2] + at, sweep->row_size);
        if (!run_select(context, sweep->run, selector, scratch, figure, age, year + 1))
            return false;
    }
    return true;
}

static bool rank_year(Context *context, const Sweep *sweep, Selector *selector, int age) {
    const SexRun *run = sweep->run;
    int year = sweep->years.first;
    bool ok = run_select(context, run, selector, sweep->m[year % 2] + age_row(sweep, age), FIGURE_M,
                         age, year);
    for (LifeKind kind = 0; ok && kind < LIFE_KIND_COUNT; kind++) {
        size_t at = life_row(sweep, kind, age, year);
        ok = run_select(context, run, selector, sweep->expectancy[kind] + at,
                        FIGURE_EXPECTANCY_COHORT + kind, age, year) &&
             (!sweep->annuity[kind] || run_select(context, run, selector, sweep->annuity[kind] + at,
                                                  FIGURE_ANNUITY_COHORT + kind, age, year));
    }
    return ok;
}

static bool rank(Context *context, void *data, size_t task) {
    const Sweep *sweep = data;
    const LifeTable *cells = &sweep->run->cells;
    int year = sweep->years.first;
    Selector *selector = selector_create(context, sweep->run->spec->n_scenarios);
    double *scratch = selector ? NEW_ARRAY(context, double, sweep->row_size) : NULL;
    if (!scratch)
        return false;
    int first = cells->ages.first + (int)task * TASK_AGES;
    for (int age = first; age < first + TASK_AGES && age <= cells->ages.last; age++)
        if ((year >= cells->years.first && !rank_year(context, sweep, selector, age)) ||
            (year < cells->years.last &&
             !rank_improvements(context, sweep, selector, age, scratch)))
            return false;
    return true;
}

static bool allocate(Context *context, Sweep *sweep, bool annuities) {
    size_t by_age = range_length(sweep->run->cells.ages) * sweep->row_size;
    for (int parity = 0; parity < 2; parity++) {
        sweep->m[parity] = NEW_ARRAY(context, double, by_age);
        sweep->q[parity] = sweep->m[parity] ? NEW_ARRAY(context, double, by_age) : NULL;
        if (!sweep->q[parity])
            return false;
    }
    for (LifeKind kind = 0; kind < LIFE_KIND_COUNT; kind++) {
        size_t size = kind == LIFE_PERIOD ? by_age : cohort_rows(sweep) * sweep->row_size;
        sweep->expectancy[kind] = NEW_ARRAY(context, double, annuities ? 2 * size : size);
        if (!sweep->expectancy[kind])
            return false;
        sweep->annuity[kind] = annuities ? sweep->expectancy[kind] + size : NULL;
    }
    return true;
}

bool run_sweep(Context *context, const SexRun *run, bool annuities) {
    const LifeTable *cells = &run->cells;
    const Basis *basis = run->spec->basis;
    Sweep sweep = {.run = run,
                   .isa = context->isa,
                   .oldest = max_int(basis->max_age[cells->sex], cells->ages.last),
                   .row_size = run->n_blocks * LANES,
                   .discount =
                       annuities && cells->discount ? curve_discount(cells->discount, 1) : 1};
    sweep.years = (Range){cells->years.last + 1, cells->years.last + cohort_rows(&sweep) - 1};
    const double later_share = 0.15; /* of the work, in the years after the cells */
    Context stage = context_stage(context, 0, later_share);
    if (!allocate(context, &sweep, annuities) ||
        !parallel_for(&stage, run_tasks(run->n_blocks), advance, &sweep))
        return false;
    Range years = {max_int(cells->years.first - 1, basis->first_year), cells->years.last};
    size_t rank_tasks = (range_length(cells->ages) + TASK_AGES - 1) / TASK_AGES;
    double step = (1 - later_share) / range_length(years) / 2;
    for (int year = years.last; year >= years.first; year--) {
        double done = later_share + 2 * step * (years.last - year);
        Context by_scenario = context_stage(context, done, done + step);
        Context by_age = context_stage(context, done + step, done + 2 * step);
        sweep.years = (Range){year, year};
        if (!parallel_for(&by_scenario, run_tasks(run->n_blocks), advance, &sweep) ||
            !parallel_for(&by_age, rank_tasks, rank, &sweep))
            return false;
    }
    return true;
}
