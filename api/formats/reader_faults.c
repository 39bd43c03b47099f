/* Rows that cannot be read: faults, or else totals, notes and repeated headers. */
#include <stdarg.h>
#include <stdio.h>

#include "api/formats/reader_state.h"

enum { LONGEST_FOOTER = 20 };

void reader_note_skip(Reader *reader, SkipReason reason, int column) {
    if (reader->n_skipped < MAX_FAULTS)
        reader->skipped[reader->n_skipped] = (SkippedRow){
            reader->row.line, reason, column < 0 ? NULL : reader->slots[column].column->name};
    reader->n_skipped++;
    reader->n_by_reason[reason]++;
}

static bool repeats_header(const Reader *reader) {
    for (int i = 0; i < reader->header.n_cells; i++)
        if (!span_equals(row_cell(&reader->row, i), reader->header.cells[i]))
            return false;
    return true;
}

/* Words that fill less than a row: one cell, or a sentence that the separator has cut. */
static bool is_prose(const Row *row, char separator) {
    int n_filled = 0;
    Span first = span_of("");
    for (int i = 0; i < row->n_cells; i++)
        if (row->cells[i].length > 0 && n_filled++ == 0)
            first = row->cells[i];
    if (n_filled == 0 || is_digit(*first.start))
        return false;
    if (memchr(first.start, ' ', first.length) || span_end(first)[-1] == ':')
        return n_filled <= 2 || separator == SEPARATOR_SPACES;
    return n_filled == 1 && strchr("#(*=_`", *first.start);
}

static bool has_only_prose_below(Reader *reader) {
    Lines below = reader->source.lines;
    for (int i = 0; delimited_next(&below, &reader->ahead); i++)
        if (i == LONGEST_FOOTER || !is_prose(&reader->ahead, below.separator))
            return false;
    return true;
}

/* "Sum" is a surname too, and "total" a sex, so a label alone is not enough: it must stand where a
 * value belongs, or beside a gap, or start the last row in a column that is read. */
static bool is_total(Reader *reader, int faulty) {
    int label = 0;
    while (label < reader->row.n_cells && !is_total_label(reader->row.cells[label]))
        label++;
    if (label == reader->row.n_cells || faulty < 0)
        return false;
    Span cell = row_cell(&reader->row, reader->slots[faulty].position);
    return is_missing(cell) || is_total_label(cell) ||
           (label == 0 && !reader->free[0] && has_only_prose_below(reader));
}

/* A comment anywhere, or prose at the end. */
static bool is_note(Reader *reader) {
    Span first = reader->row.cells[0];
    return span_starts(first, "# ") || span_is(first, "#") ||
           (is_prose(&reader->row, reader->source.lines.separator) &&
            (span_starts(first, "#") || has_only_prose_below(reader)));
}

static SkipReason reason_to_skip(Reader *reader, int column) {
    if (reads_json(reader))
        return SKIP_INVALID;
    return repeats_header(reader)     ? SKIP_HEADER
           : is_total(reader, column) ? SKIP_TOTAL
           : is_note(reader)          ? SKIP_NOTE
                                      : SKIP_INVALID;
}

__attribute__((format(printf, 5, 0))) static void add_fault(const Reader *reader, Error *error,
                                                            ErrorCode code, int column,
                                                            const char *format, va_list arguments) {
    char message[FAULT_MESSAGE_SIZE];
    char pointer[FAULT_PLACE_SIZE];
    const Slot *slot = column < 0 ? NULL : &reader->slots[column];
    const char *name = slot ? slot->column->name : "";
    Place place = {reader->file->part, reader->row.line, slot ? slot->position + 1 : 0};
    vsnprintf(message, sizeof message, format, arguments);
    if (reads_json(reader)) {
        snprintf(pointer, sizeof pointer, "%s/%ld%s%s", reader->file->list.pointer,
                 reader->row.line, slot ? "/" : "", name);
        error_add(error, code, (Place){.pointer = pointer}, "%s", message);
    } else {
        error_add(error, code, place, "%s%s%s", name, slot ? ": " : "", message);
    }
}

bool reader_fault(Reader *reader, int column, const char *format, ...) {
    if (!reader->row_failed) {
        SkipReason reason = reason_to_skip(reader, column);
        reader->row_failed = true;
        reader->row_excused = reason != SKIP_INVALID;
        reader->n_rows -= reader->row_counted;
        reader_note_skip(reader, reason, reader->row_excused ? -1 : column);
    }
    if (reader->row_excused || reader->faults.n_omitted > MAX_FAULTS)
        return false;
    va_list arguments;
    va_start(arguments, format);
    add_fault(reader, &reader->faults, ERROR_INVALID, column, format, arguments);
    va_end(arguments);
    return false;
}

bool reader_stop(Reader *reader, ErrorCode code, int column, const char *format, ...) {
    reader->stopped = true;
    va_list arguments;
    va_start(arguments, format);
    add_fault(reader, reader->call->context->error, code, column, format, arguments);
    va_end(arguments);
    return false;
}
