/* Every form of a table is read into pieces, each one grid of one kind of figure, and those are
 * checked and put together here. */
#ifndef API_RESOURCES_TABLES_PIECE_H
#define API_RESOURCES_TABLES_PIECE_H

#include "api/call.h"
#include "core/data/table.h"

typedef enum { FIGURE_M, FIGURE_Q, FIGURE_SURVIVORS, FIGURE_IMPROVEMENT, FIGURE_UNSTATED } Figure;
typedef enum { UNIT_SHARE, UNIT_PERCENT, UNIT_PER_MILLE, UNIT_PER_100000, UNIT_UNSTATED } Unit;

/* Each ends with NULL, in the place of the unstated one. */
extern const char *const figure_names[];
extern const char *const unit_names[];

typedef struct {
    SexSet sexes;
    Figure figure;
    Unit unit;
    TableGrid grid;      /* as shares, NAN where there is no value */
    const char *pointer; /* for faults about the whole piece */
} Piece;

/* Turns a value in the piece's unit into a share. Fails at `place` where it cannot be one. */
bool piece_value(Context *context, const Piece *piece, Place place, double *value);

/* Checks the piece as a whole and gives it to its sexes, which must not have such figures yet. */
bool table_add_piece(Context *context, Table *table, const Piece *piece);

/* The same for all that `other` holds, apart from its base year. */
bool table_add_table(Context *context, Table *table, const Table *other, const char *pointer);

#endif
