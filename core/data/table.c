#include "core/data/table.h"

#include <math.h>

SexSet table_sexes(const Table *table) {
    SexSet sexes = 0;
    for (Sex sex = 0; sex < SEX_COUNT; sex++)
        if (grid_present(&table->parts[sex].rates))
            sexes |= sex_set(sex);
    return sexes;
}

SexSet table_improved_sexes(const Table *table) {
    SexSet sexes = 0;
    for (Sex sex = 0; sex < SEX_COUNT; sex++)
        if (grid_present(&table->parts[sex].improvement))
            sexes |= sex_set(sex);
    return sexes;
}

static bool check_part(Context *context, const Table *table, Sex sex, const char *pointer) {
    const TableGrid *rates = &table->parts[sex].rates;
    const TableGrid *improvement = &table->parts[sex].improvement;
    if (improvement->axis == GRID_BY_GENERATION)
        return fail(context, ERROR_UNSUPPORTED,
                    "improvements go by age, or by age and calendar year, not by generation");
    if (!grid_present(rates) || !grid_present(improvement))
        return true;
    if (rates->axis != GRID_BY_AGE)
        return fail(context, ERROR_UNSUPPORTED,
                    "the %s rates go by %s, so they hold their own improvements and take no scale",
                    sex_names[sex], rates->axis == GRID_BY_YEAR ? "year" : "generation");
    if (table->base_year == 0)
        return fail_at(context, ERROR_INVALID, pointer,
                       "improvements need the year in which the rates hold; give base_year");
    int first = improvement->cells.years.first;
    if (improvement->axis == GRID_BY_YEAR && first > table->base_year + 1)
        return fail_at(context, ERROR_INVALID, pointer,
                       "the %s improvements begin in %d, which leaves a gap after the base year %d",
                       sex_names[sex], first, table->base_year);
    return true;
}

bool table_check(Context *context, const Table *table, const char *base_year_pointer) {
    for (Sex sex = 0; sex < SEX_COUNT; sex++)
        if (!check_part(context, table, sex, base_year_pointer))
            return false;
    return true;
}

static void column_q_of_survivors(const Surface *survivors, int column, Surface *q) {
    bool extinct = false;
    for (int age = q->ages.first; age <= q->ages.last; age++) {
        double now = *surface_at(survivors, age, column);
        double next = *surface_at(survivors, age + 1, column);
        extinct = extinct || now == 0 || next == 0;
        *surface_at(q, age, column) = extinct ? 1 : (now - next) / now;
    }
}

bool grid_q_of_survivors(Context *context, const TableGrid *survivors, TableGrid *q) {
    const Surface *cells = &survivors->cells;
    Range ages = {cells->ages.first, cells->ages.last - 1};
    if (range_length(ages) == 0)
        return fail(context, ERROR_INVALID, "survivors at one age give no rate");
    q->axis = survivors->axis;
    if (!surface_create(context, ages, cells->years, NAN, &q->cells))
        return false;
    for (int column = cells->years.first; column <= cells->years.last; column++)
        column_q_of_survivors(cells, column, &q->cells);
    return true;
}
