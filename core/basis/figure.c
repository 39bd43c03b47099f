#include "core/basis/figure.h"

#include <math.h>

#include "core/basis/life_kernels.h"
#include "core/numerics/array.h"

static bool is_improvement(Figure figure) {
    return figure == FIGURE_IMPROVEMENT_M || figure == FIGURE_IMPROVEMENT_Q;
}

static LifeTable table_of(const LifeTable *cells, Figure figure) {
    LifeTable table = *cells;
    bool cohort = figure == FIGURE_EXPECTANCY_COHORT || figure == FIGURE_ANNUITY_COHORT;
    table.kind = cohort ? LIFE_COHORT : LIFE_PERIOD;
    return table;
}

bool figure_require(Context *context, const Basis *basis, const LifeTable *cells, Figure figure) {
    LifeTable table = table_of(cells, figure);
    if (is_improvement(figure) && table.years.first > basis->first_year)
        table.years.first--;
    return life_table_require(context, basis, &table);
}

int figure_last_year(const Basis *basis, const LifeTable *cells, Figure figure) {
    LifeTable table = table_of(cells, figure);
    return life_table_last_year(basis, &table);
}

static void read_rates(Isa isa, const Basis *basis, const BasisPaths *paths, const LifeTable *cells,
                       int year, bool as_q, Lanes *rates) {
    Range ages = cells->ages;
    if (year >= basis->first_year)
        basis_rates(paths, cells->sex, year, ages.first, rates);
    for (int age = ages.first; age <= ages.last; age++)
        if (year < basis->first_year || age >= basis->max_age[cells->sex])
            rates[age] = lanes_of(year < basis->first_year ? NAN : FORCE_CERTAIN_DEATH);
    double *flat = lanes_flat(&rates[ages.first]);
    if (as_q)
        array_kernels(isa)->q_of_m(flat, flat, (size_t)range_length(ages) * LANES);
}

static void rate_lanes(Isa isa, const Basis *basis, const BasisPaths *paths, const LifeTable *cells,
                       Figure figure, Lanes *values) {
    bool as_q = figure == FIGURE_Q || figure == FIGURE_IMPROVEMENT_Q;
    int n_years = range_length(cells->years);
    Lanes rates[2][MAX_AGE + 1];
    if (is_improvement(figure))
        read_rates(isa, basis, paths, cells, cells->years.first - 1, as_q, rates[1]);
    for (int t = 0; t < n_years; t++) {
        read_rates(isa, basis, paths, cells, cells->years.first + t, as_q, rates[t % 2]);
        for (int age = cells->ages.first; age <= cells->ages.last; age++) {
            Lanes *value = &values[(age - cells->ages.first) * n_years + t];
            *value = rates[t % 2][age];
            if (is_improvement(figure))
                life_kernels(isa)->improvement(value->lane, value->lane, rates[1 - t % 2][age].lane,
                                               LANES);
        }
    }
}

bool figure_lanes(Context *context, const Basis *basis, const BasisPaths *paths,
                  const LifeTable *cells, Figure figure, Lanes *values) {
    if (figure < FIGURE_EXPECTANCY_COHORT) {
        rate_lanes(context->isa, basis, paths, cells, figure, values);
        return true;
    }
    LifeTable table = table_of(cells, figure);
    bool annuity = figure >= FIGURE_ANNUITY_COHORT;
    return life_table_lanes(context, paths, &table, annuity ? NULL : values,
                            annuity ? values : NULL);
}

bool figure_surfaces(Context *context, const Basis *basis, Block block, const LifeTable *cells,
                     Figure figure, Range lanes, Surface *surfaces) {
    for (int i = 0; i < range_length(lanes); i++)
        if (!surface_create(context, cells->ages, cells->years, 0, &surfaces[i]))
            return false;
    ArenaMark mark = arena_mark(context->arena);
    size_t n_cells = surface_size(surfaces);
    block.last_year = figure_last_year(basis, cells, figure);
    const BasisPaths *paths = basis_draw(context, basis, block);
    Lanes *values = paths ? NEW_ARRAY(context, Lanes, n_cells) : NULL;
    bool ok = values && figure_lanes(context, basis, paths, cells, figure, values);
    for (int i = 0; ok && i < range_length(lanes); i++)
        for (size_t cell = 0; cell < n_cells; cell++)
            surfaces[i].values[cell] = values[cell].lane[lanes.first + i];
    arena_release(context->arena, mark);
    return ok;
}
