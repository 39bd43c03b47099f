/* Writes a workbook of one sheet. Text goes into string cells, which are never run. */
#include <stdio.h>
#include <xlsxwriter.h>

#include "api/formats/sheet.h"

static lxw_error write_cell(lxw_worksheet *sheet, size_t row, size_t column, const json_t *cell,
                            lxw_format *format) {
    if (row >= LXW_ROW_MAX || column >= LXW_COL_MAX)
        return LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE;
    if (json_is_string(cell))
        return worksheet_write_string(sheet, row, column, json_string_value(cell), format);
    if (json_is_number(cell))
        return worksheet_write_number(sheet, row, column, json_number_value(cell), format);
    if (json_is_boolean(cell))
        return worksheet_write_boolean(sheet, row, column, json_is_true(cell), format);
    return LXW_NO_ERROR;
}

static lxw_error write_sheet(lxw_workbook *workbook, const json_t *rows) {
    lxw_worksheet *sheet = workbook_add_worksheet(workbook, "Result");
    lxw_format *bold = workbook_add_format(workbook);
    if (!sheet || !bold)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;
    format_set_bold(bold);
    worksheet_freeze_panes(sheet, 1, 0);
    /* A fixed time of creation, so that the same result always has the same bytes. */
    lxw_error status = workbook_set_properties(workbook, &(lxw_doc_properties){.created = 1});
    for (size_t i = 0; !status && i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        for (size_t j = 0; !status && j < json_array_size(row); j++)
            status = write_cell(sheet, i, j, json_array_get(row, j), i == 0 ? bold : NULL);
    }
    return status;
}

/* The library wants a path, and this one leads to a file that has no name to leave behind. */
static bool write_workbook(Context *context, FILE *file, const json_t *rows) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(file));
    lxw_workbook *workbook = workbook_new(path);
    if (!workbook)
        return fail(context, ERROR_NO_MEMORY, "out of memory");
    lxw_error status = write_sheet(workbook, rows);
    if (status) {
        lxw_workbook_free(workbook);
        return fail(context, ERROR_NOT_ACCEPTABLE, "this does not fit a workbook; ask for CSV: %s",
                    lxw_strerror(status));
    }
    status = workbook_close(workbook);
    return !status ||
           fail(context, ERROR_STORAGE, "the workbook was not written: %s", lxw_strerror(status));
}

static const char *read_back(Context *context, FILE *file, size_t *size) {
    long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    *size = length > 0 ? (size_t)length : 0;
    char *bytes = NEW_ARRAY(context, char, *size + 1);
    if (!bytes || (fseek(file, 0, SEEK_SET) == 0 && fread(bytes, *size, 1, file) == 1))
        return bytes;
    fail(context, ERROR_STORAGE, "the workbook could not be read back");
    return NULL;
}

const char *sheet_to_xlsx(Call *call, const json_t *rows, size_t *size) {
    FILE *file = tmpfile();
    if (!file) {
        fail(call->context, ERROR_STORAGE, "there is no room for a temporary file");
        return NULL;
    }
    const char *bytes =
        write_workbook(call->context, file, rows) ? read_back(call->context, file, size) : NULL;
    fclose(file);
    return bytes;
}
