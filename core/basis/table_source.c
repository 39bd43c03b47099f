#include "core/basis/table_source.h"

#include <math.h>

#include "core/numerics/array.h"

typedef struct {
    Table table;
    /* ln(1 - R), summed from the first year on in a scale by year. */
    Surface log_factors[SEX_COUNT];
    const ArrayKernels *kernels;
} TableSource;

static bool sum_log_factors(Context *context, const TableGrid *improvement, Surface *sums) {
    const Surface *scale = &improvement->cells;
    Range years = {scale->years.first - 1, scale->years.last};
    if (!surface_create(context, scale->ages, years, 0, sums))
        return false;
    for (int age = scale->ages.first; age <= scale->ages.last; age++)
        for (int year = scale->years.first; year <= years.last; year++)
            *surface_at(sums, age, year) =
                *surface_at(sums, age, year - 1) + log1p(-*surface_at(scale, age, year));
    return true;
}

/* The last column's factor runs on. A scale by age has no other, and it runs backwards too. */
static double log_factor_until(const Surface *sums, TableAxis axis, int age, int year) {
    int last = sums->years.last;
    if (axis == GRID_BY_YEAR && year <= last)
        return *surface_at(sums, age, year);
    double total = *surface_at(sums, age, last);
    return total + (year - last) * (total - *surface_at(sums, age, last - 1));
}

static void improve(const TableSource *self, Sex sex, int year, Range ages, double *rates) {
    const TablePart *part = &self->table.parts[sex];
    const Surface *sums = &self->log_factors[sex];
    TableAxis axis = part->improvement.axis;
    double factor[MAX_AGE + 1] = {0};
    for (int age = ages.first; age <= ages.last; age++) {
        int nearest = range_clamp(sums->ages, age);
        double exponent = log_factor_until(sums, axis, nearest, year) -
                          log_factor_until(sums, axis, nearest, self->table.base_year);
        factor[age] = exponent < 600 ? exponent : 600; /* so that 0 times the factor is 0 */
    }
    self->kernels->exp(&factor[ages.first], &factor[ages.first], (size_t)range_length(ages));
    double certain = part->in_q ? 1 : FORCE_CERTAIN_DEATH;
    for (int age = ages.first; age <= ages.last; age++)
        if (rates[age] < certain)
            rates[age] *= factor[age];
}

/* Sets m[age]. */
static void year_rates(const TableSource *self, Sex sex, int year, Range ages, double *m) {
    const TablePart *part = &self->table.parts[sex];
    const Surface *cells = &part->rates.cells;
    for (int age = ages.first; age <= ages.last; age++) {
        int column = part->rates.axis == GRID_BY_GENERATION ? year - age : year;
        m[age] = *surface_at(cells, age, range_clamp(cells->years, column));
    }
    if (grid_present(&part->improvement))
        improve(self, sex, year, ages, m);
    for (int age = ages.first; age <= ages.last; age++) {
        if (part->in_q)
            m[age] = m[age] >= 1 ? FORCE_CERTAIN_DEATH : -log1p(-m[age]);
        if (m[age] > FORCE_CERTAIN_DEATH)
            m[age] = FORCE_CERTAIN_DEATH;
    }
}

static const void *draw(Context *context, const void *self, Block block) {
    (void)context;
    (void)block;
    return self;
}

static void rates(const void *paths, Sex sex, int year, Range ages, Lanes *m) {
    double central[MAX_AGE + 1];
    year_rates(paths, sex, year, ages, central);
    for (int age = ages.first; age <= ages.last; age++)
        m[age] = lanes_of(central[age]);
}

/* The first calendar year in which any generation has a rate. */
static int first_year_of_generations(const Surface *cells) {
    int first = MAX_YEAR;
    for (int age = cells->ages.first; age <= cells->ages.last; age++)
        for (int born = cells->years.first; born <= cells->years.last; born++)
            if (!isnan(*surface_at(cells, age, born)))
                first = min_int(first, born + age);
    return first;
}

static int first_year_of(const TablePart *part) {
    if (part->rates.axis == GRID_BY_GENERATION)
        return first_year_of_generations(&part->rates.cells);
    if (part->rates.axis == GRID_BY_YEAR)
        return part->rates.cells.years.first;
    return part->improvement.axis == GRID_BY_YEAR ? part->improvement.cells.years.first - 1
                                                  : MIN_YEAR;
}

/* The earlier of two years, where 0 is none. */
static int earlier(int year, int other) {
    return year == 0 ? other : min_int(year, other);
}

static bool add_sex(Context *context, TableSource *self, Sex sex, Source *source) {
    const TablePart *part = &self->table.parts[sex];
    source->ages[sex] = part->rates.cells.ages;
    source->first_year = max_int(source->first_year, first_year_of(part));
    int last = part->rates.cells.years.last;
    int level_from = part->rates.axis == GRID_BY_GENERATION ? last + source->ages[sex].last : last;
    if (part->rates.axis != GRID_BY_AGE)
        source->held_after = earlier(source->held_after, min_int(level_from, MAX_YEAR));
    if (part->rates.axis == GRID_BY_GENERATION)
        source->last_generation = earlier(source->last_generation, last);
    source->improves_q = source->improves_q || (part->in_q && grid_present(&part->improvement));
    return !grid_present(&part->improvement) ||
           sum_log_factors(context, &part->improvement, &self->log_factors[sex]);
}

bool table_source(Context *context, const Table *table, Source *source) {
    if (table_sexes(table) == 0)
        return fail(context, ERROR_UNSUPPORTED,
                    "this table is an improvement scale without rates; combine it with a table of "
                    "rates first, as in {\"combine\": [rates, scale], \"base_year\": 2012}");
    TableSource *self = NEW(context, TableSource);
    if (!self || !table_check(context, table, NULL))
        return false;
    *self = (TableSource){.table = *table, .kernels = array_kernels(context->isa)};
    *source = (Source){.kind = SOURCE_TABLE,
                       .sexes = table_sexes(table),
                       .first_year = MIN_YEAR,
                       .base_year = table->base_year,
                       .self = self,
                       .draw = draw,
                       .rates = rates};
    for (Sex sex = 0; sex < SEX_COUNT; sex++)
        if (sex_set_has(source->sexes, sex) && !add_sex(context, self, sex, source))
            return false;
    return true;
}

bool table_source_surface(Context *context, const Source *source, Sex sex, Range ages, Range years,
                          Surface *m) {
    if (!surface_create(context, ages, years, NAN, m))
        return false;
    for (int year = years.first; year <= years.last; year++) {
        double column[MAX_AGE + 1];
        year_rates(source->self, sex, year, ages, column);
        for (int age = ages.first; age <= ages.last; age++)
            *surface_at(m, age, year) = column[age];
    }
    return true;
}
