/* Matches the headings of a row with the columns of a layout. */
#include "api/formats/reader_state.h"

enum { LONGEST_HEADING = 200, MATCH_MAPPED = MATCH_NAME + 1 };

static bool same_words(Span a, Span b) {
    Word word = word_fold(a);
    return word.text[0] && strcmp(word.text, word_fold(b).text) == 0;
}

static bool is_column_name(const Layout *layout, Span name) {
    const Column *column = layout->columns;
    while (column->name && !span_is(name, column->name))
        column++;
    return column->name != NULL;
}

/* "pension:Rente", or the other way round where that is plain. */
static bool next_mapping(const Layout *layout, Span *list, Span *name, Span *heading) {
    if (!next_pair(list, name, heading))
        return false;
    if (!is_column_name(layout, *name) && is_column_name(layout, *heading)) {
        Span first = *name;
        *name = *heading;
        *heading = first;
    }
    return true;
}

static Span option_list(const char *option) {
    return span_of(option ? option : "");
}

/* The name that the option `columns` gives a heading; nothing for an ignored one. */
static Span map_heading(const Reader *reader, Span cell) {
    const ReadOptions *options = &reader->body->options;
    Span name;
    Span heading;
    if (cell.length > LONGEST_HEADING)
        return span_of("");
    for (Span list = option_list(options->columns);
         next_mapping(reader->layout, &list, &name, &heading);)
        if (same_words(heading, cell))
            return name;
    for (Span list = option_list(options->ignore); next_pair(&list, &heading, &name);)
        if (same_words(heading, cell))
            return span_of("");
    return cell;
}

void reader_map_headings(Reader *reader) {
    for (int i = 0; i < reader->header.n_cells; i++)
        reader->headings[i] = map_heading(reader, reader->header.cells[i]);
}

static int match_at(const Reader *reader, int position, const Column *column) {
    Span heading = reader->headings[position];
    if (heading.length == 0 || is_digit(*heading.start))
        return MATCH_NONE;
    int match = heading_match(heading, column);
    return match && heading.start != reader->header.cells[position].start ? MATCH_MAPPED : match;
}

int reader_find_column(const Reader *reader, const Column *column, int *rival) {
    int best = -1;
    int best_match = MATCH_NONE;
    *rival = -1;
    for (int i = 0; i < reader->header.n_cells; i++) {
        int match = match_at(reader, i, column);
        if (match > best_match) {
            best = i;
            best_match = match;
            *rival = -1;
        } else if (match && match == best_match) {
            *rival = i;
        }
    }
    return best;
}

static Place header_place(const Reader *reader, int position) {
    return (Place){reader->file->part, reader->header.line, position + 1};
}

static bool check_mappings(Reader *reader) {
    Span name;
    Span heading;
    for (Span list = option_list(reader->body->options.columns);
         next_mapping(reader->layout, &list, &name, &heading);) {
        int i = 0;
        while (i < reader->header.n_cells && !same_words(heading, reader->header.cells[i]))
            i++;
        if (i == reader->header.n_cells && (reader->body->n_files == 1 || heading.length == 0))
            return fail_at(reader->call->context, ERROR_INVALID, "?columns",
                           "the header has no \"%.*s\" for \"%.*s\"; write columns=NAME:HEADING, "
                           "with commas between pairs",
                           QUOTED(heading), QUOTED(name));
    }
    return true;
}

static bool fail_missing_column(Reader *reader, const Column *column) {
    char others[FAULT_MESSAGE_SIZE] = "";
    for (int i = 0; i < reader->header.n_cells; i++)
        if (reader->free[i] && reader->headings[i].length > 0)
            append_to_list(others, reader->header.cells[i]);
    return fail_in(reader->call->context, ERROR_INVALID, header_place(reader, -1),
                   "the header has no column \"%s\"; if it has another heading, say so by "
                   "columns=%s:HEADING%s%s",
                   column->name, column->name, *others ? ". Not recognised: " : "", others);
}

bool reader_bind_columns(Reader *reader) {
    const Span *cells = reader->header.cells;
    if (reader->header.too_wide)
        return fail_in(reader->call->context, ERROR_LIMIT, header_place(reader, -1),
                       "the header has more than %d columns", MAX_CELLS);
    reader_map_headings(reader);
    if (!check_mappings(reader))
        return false;
    bool ok = true;
    for (int i = 0; i < reader->header.n_cells; i++)
        reader->free[i] = reader->headings[i].length > 0 || cells[i].length == 0;
    for (const Column *column = reader->layout->columns; column->name; column++) {
        int rival = -1;
        int position = reader_find_column(reader, column, &rival);
        reader_claim(reader, position, column);
        if (rival >= 0)
            ok = fail_in(reader->call->context, ERROR_AMBIGUOUS, header_place(reader, rival),
                         "both \"%.*s\" and \"%.*s\" could be the column \"%s\"; rename one, or "
                         "choose by columns=%s:HEADING",
                         QUOTED(cells[position]), QUOTED(cells[rival]), column->name, column->name);
    }
    for (int i = 0; i < reader->n_slots; i++)
        if (reader->slots[i].column->required && !reader_has(reader, i))
            ok = fail_missing_column(reader, reader->slots[i].column);
    return ok;
}

static bool check_free_heading(Reader *reader, int position) {
    Span heading = reader->headings[position];
    Span cell = reader->header.cells[position];
    Context *context = reader->call->context;
    if (heading.start != cell.start)
        return fail_at(context, ERROR_UNKNOWN_FIELD, "?columns",
                       "\"%.*s\" is not the name of a column that is read here", QUOTED(heading));
    for (int i = 0; reader->layout->columns[i].name; i++) {
        const Column *column = &reader->layout->columns[i];
        if (!reader_has(reader, i) && heading_resembles(heading, column))
            return fail_in(context, ERROR_UNKNOWN_FIELD, header_place(reader, position),
                           "unknown column \"%.*s\"; did you mean \"%s\"? Say so by "
                           "columns=%s:%.*s, or leave it out by ignore=%.*s",
                           QUOTED(cell), column->name, column->name, QUOTED(cell), QUOTED(cell));
    }
    return true;
}

bool reader_check_free_headings(Reader *reader) {
    bool ok = true;
    for (int i = 0; i < reader->header.n_cells; i++)
        if (reader->free[i] && reader->headings[i].length > 0)
            ok = check_free_heading(reader, i) && ok;
    return ok;
}
