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
    for (int i = 0; i < reader->header.n_cells; i++) {
        Span cell = row_cell(&reader->row, i);
        Span heading = reader->header.cells[i];
        if (cell.length != heading.length || memcmp(cell.start, heading.start, cell.length) != 0)
            return false;
    }
    return true;
}

/* A label where a value belongs, or beside a gap. "Sum" is a surname too, and "total" a sex, so a
 * label alone is not enough. */
static bool is_total(const Reader *reader, int faulty) {
    bool labelled = false;
    for (int i = 0; i < reader->row.n_cells && !labelled; i++)
        labelled = is_total_label(reader->row.cells[i]);
    Span cell = row_cell(&reader->row, faulty < 0 ? -1 : reader->slots[faulty].position);
    return labelled && faulty >= 0 && (cell.length == 0 || is_total_label(cell));
}

/* Words that fill less than a row: one cell, or a sentence that the separator has cut. */
static bool is_prose(const Row *row, char separator) {
    int n_filled = 0;
    int n_phrases = 0;
    for (int i = 0; i < row->n_cells; i++) {
        Span cell = row->cells[i];
        n_filled += cell.length > 0;
        n_phrases += cell.length > 0 && !is_digit(*cell.start) &&
                     (memchr(cell.start, ' ', cell.length) || span_end(cell)[-1] == ':');
    }
    if (n_phrases > 0 && separator == SEPARATOR_SPACES)
        return true;
    return n_phrases > 0 ? n_filled <= 2 : n_filled == 1 && strchr("(*-=_", *row->cells[0].start);
}

/* A comment anywhere, or prose with nothing but more prose below it. */
static bool is_note(Reader *reader) {
    Lines ahead = reader->source.lines;
    Span first = reader->row.cells[0];
    if (span_starts(first, "# ") || span_is(first, "#"))
        return true;
    bool note = is_prose(&reader->row, ahead.separator);
    for (int i = 0; note && delimited_next(&ahead, &reader->ahead); i++)
        note = i < LONGEST_FOOTER && is_prose(&reader->ahead, ahead.separator);
    return note;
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
        place = (Place){.pointer = pointer};
    }
    error_add(error, code, place, "%s%s%s", name, slot ? ": " : "", message);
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
