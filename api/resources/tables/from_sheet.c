/* A table from delimited text or a workbook, the Society of Actuaries' CSV export among them. */
#include "api/document.h"
#include "api/formats/grid.h"
#include "api/resources/tables/clues.h"
#include "api/resources/tables/file.h"

enum { HEAD_BYTES = 512, METADATA_BYTES = 1 << 16 };

/* In the order of Figure. Their bounds depend on what unnamed figures turn out to be. */
static const Column figure_columns[] = {
    {"m", COLUMN_RATE, "mx mu mux force forceofmortality intensity centraldeathrate"},
    {"q", COLUMN_RATE,
     "qx deathprobability probabilityofdeath probability sterbewahrscheinlichkeit"},
    {"survivors", COLUMN_NUMBER, "lx"},
    {"improvement", COLUMN_RATE, "improvements improvementrate r rx levetidsforbedring"},
    {0},
};

static Span start_of(const InputFile *file, size_t length) {
    Span text =
        file->format == FORMAT_XLSX && file->n_sheets > 0 ? file->sheets[0].text : file->text;
    return (Span){text.start, text.length < length ? text.length : length};
}

/* That export has lines such as "Table Name:,..." above its figures. */
static bool read_metadata(TableFile *source) {
    Span text = start_of(source->file, METADATA_BYTES);
    source->title = labelled_line(text, "Table Name:");
    source->description = labelled_line(text, "Table Description:");
    source->content_type = labelled_line(text, "Content Type:");
    if (span_find(labelled_line(text, "AxisName:"), span_of("Duration")))
        return fail_select_table(source);
    return true;
}

static bool read_grid(const TableFile *source, RateUnit unit, json_t *document, Grid *grid) {
    Body body = *source->body;
    body.options.unit = unit;
    GridRequest request = {figure_columns, FIGURE_Q, sex_set(SEX_TOTAL)};
    return document && grid_read(source->call, &body, source->file, &request, grid, document);
}

/* The piece in one of the grid's slots. Unnamed figures stand in that of q, for all sexes alike. */
static bool add_slot(TableFile *source, Grid *grid, Figure slot, Sex sex, Figure *unnamed) {
    Piece piece = {sex_set(sex), slot, .pointer = source->file->part};
    TableAxis by_columns = grid->by_birth_year ? GRID_BY_GENERATION : GRID_BY_YEAR;
    piece.grid =
        (TableGrid){grid->years.last == 0 ? GRID_BY_AGE : by_columns, grid->figures[slot][sex]};
    if (slot == FIGURE_Q && grid->used_unnamed) {
        if (*unnamed == FIGURE_UNSTATED) {
            settle_figure(source, &piece);
            *unnamed = piece.figure;
        }
        piece.figure = *unnamed;
    }
    piece.unit = table_take_unit(source->options, piece.figure);
    if (piece.unit != source->options->unit) {
        Grid again;
        if (!read_grid(source, piece.unit, json_keep(source->call->context, json_object()), &again))
            return false;
        piece.grid.cells = again.figures[slot][sex];
    }
    return (!grid->used_request_sex || settle_sexes(source, &piece)) &&
           settle_axis(source, &piece) && table_file_add(source, &piece, &grid->lines[slot][sex]);
}

static bool has_slot(const Grid *grid, Figure slot, Sex sex) {
    return grid->figures[slot][sex].values != NULL;
}

/* A life table prints several of these side by side. The one that `measure` names is read, or else
 * the first of q, m and survivors. */
static Figure rates_slot(const TableFile *source, const Grid *grid, Sex sex) {
    const Figure order[] = {source->query->measure, FIGURE_Q, FIGURE_M, FIGURE_SURVIVORS};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (order[i] < FIGURE_IMPROVEMENT && has_slot(grid, order[i], sex))
            return order[i];
    return FIGURE_UNSTATED;
}

bool table_file_read_sheet(TableFile *source) {
    Grid grid;
    if (!read_metadata(source) ||
        !read_grid(source, source->options->unit, source->document, &grid))
        return false;
    const json_t *read_as = json_object_get(source->document, "read_as");
    source->read_as = json_array_get(read_as, json_array_size(read_as) - 1);
    source->head = start_of(source->file, HEAD_BYTES);
    if (source->title.length == 0)
        source->title = grid.title;
    Figure unnamed = FIGURE_UNSTATED;
    for (Sex sex = 0; sex < SEX_COUNT; sex++) {
        Figure slot = rates_slot(source, &grid, sex);
        if (slot != FIGURE_UNSTATED && !(slot == FIGURE_Q && grid.used_unnamed)) {
            put_text(source->call, source->read_as, "measure", figure_names[slot]);
            put_text(source->call, source->read_as, "measure_from", "heading");
        }
        if ((slot != FIGURE_UNSTATED && !add_slot(source, &grid, slot, sex, &unnamed)) ||
            (has_slot(&grid, FIGURE_IMPROVEMENT, sex) &&
             !add_slot(source, &grid, FIGURE_IMPROVEMENT, sex, &unnamed)))
            return false;
    }
    return true;
}
