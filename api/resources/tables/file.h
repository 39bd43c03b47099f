/* One uploaded file of a table, and how what it leaves unsaid is settled. */
#ifndef API_RESOURCES_TABLES_FILE_H
#define API_RESOURCES_TABLES_FILE_H

#include "api/resources/tables/readers.h"

typedef enum { AXIS_UNSTATED = -1, AXIS_YEARS, AXIS_GENERATIONS } AxisOption;

/* What the query says about files that do not say it themselves. */
typedef struct {
    SexSet sex;
    Figure measure;
    AxisOption axis;
    bool sex_used, measure_used, axis_used; /* it settled something, or a file agreed with it */
} FileOptions;

typedef struct {
    Call *call;
    const Body *body;
    const InputFile *file;
    TableOptions *options;
    FileOptions *query;
    Table *table;
    json_t *document;
    /* The file's reader sets these before it settles anything. */
    json_t *read_as;
    Span title, description;
    Span content_type; /* not empty in the formats of the Society of Actuaries */
    Span head;         /* the start of a sheet, with its header */
} TableFile;

bool table_file_read_xtbml(TableFile *source);
bool table_file_read_sheet(TableFile *source);

/* Each settles a part of `piece`, whose grid is set, and notes in read_as where that came from. */
bool settle_sexes(TableFile *source, Piece *piece);
void settle_figure(TableFile *source, Piece *piece);
bool settle_axis(TableFile *source, Piece *piece);

/* Checks each value, whose line stands in `lines`, and adds the piece to the table. */
bool table_file_add(TableFile *source, const Piece *piece, const Surface *lines);

/* Always false. */
bool fail_select_table(const TableFile *source);

#endif
