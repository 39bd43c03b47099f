/* The first step of reading any input: from an upload to its files, as UTF-8 text or JSON. It
 * undoes gzip and multipart, and tells formats by their bytes, whatever the content type says. */
#ifndef API_FORMATS_BODY_H
#define API_FORMATS_BODY_H

#include "api/fields.h"
#include "api/formats/span.h"
#include "api/resource.h"

enum { MAX_FILES = 8, MAX_SHEETS = 64 };

typedef enum { FORMAT_TEXT, FORMAT_XLSX, FORMAT_JSON, FORMAT_XML } FileFormat;

/* A sheet of a workbook, as text that delimited.h reads. */
typedef struct {
    const char *name;
    Span text;
    bool counts_from_1904;  /* its serial dates, as the workbook says */
    bool has_filled_merges; /* the value of a merged cell was repeated in the rows that it covers */
} Worksheet;

typedef struct InputFile {
    const char *part;     /* its name in a multipart body; NULL for a plain one */
    const char *filename; /* NULL for none */
    FileFormat format;
    const char *encoding; /* as it came; NULL for a workbook or an inline thing */
    bool gzip;
    Span text; /* now UTF-8, whatever an XML declaration says */
    int n_sheets;
    Worksheet *sheets; /* the one that `sheet` names, or else all that are visible and not empty */
    /* In JSON, the first of the `lists` that it has; the key is NULL for none. A list in a body
     * stays text, to be read an item at a time, and is empty in the tree. */
    Node list;
    Span list_text;
    size_t list_length;
} InputFile;

typedef enum { DECIMAL_UNKNOWN = -1, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
typedef enum { ORDER_UNKNOWN = -1, ORDER_DMY, ORDER_MDY } DateOrder;
typedef enum { UNIT_UNKNOWN = -1, UNIT_SHARE, UNIT_PERCENT, UNIT_PER_THOUSAND } RateUnit;

/* In the order of those enums, and ending with NULL. */
extern const char *const decimal_names[], *const date_order_names[], *const rate_unit_names[];

/* The options that every kind of input has; docs/inputs.md explains them. */
typedef struct {
    const char *encoding, *sheet, *separator;
    DecimalMark decimal;
    DateOrder date_order;
    int century_start; /* the first of the years that two digits stand for; 0 for none */
    RateUnit unit;
    const char *columns; /* "pension:Rente,sex:G" */
    const char *values;  /* "1:male,2:female" */
    const char *ignore;  /* "County,Pensions" */
    bool skip_bad_rows;
} ReadOptions;

typedef struct {
    int n_files; /* at least one; JSON is always alone */
    InputFile files[MAX_FILES];
    /* The object of a JSON body or an inline thing, with the query's members added; for other
     * files the query, with a form's plain fields added. `name` has been taken out. */
    Node fields;
    ReadOptions options;
} Body;

/* Opens an upload, and gives the thing its name. `lists` names the members of a JSON body that may
 * be long lists of rows, and ends with NULL; a body that is an array stands for the first. It may
 * be NULL. NULL with faults. */
const Body *body_open(Call *call, const Upload *upload, const char *const *lists, Thing *thing);

/* Reads body->fields by the resource's own table, which may be NULL, and refuses whatever is not
 * in it, in ReadOptions or body->files[0].list. Every resource calls it once. */
bool body_read_fields(Call *call, const Body *body, const Field *fields, void *target);

static inline bool body_is_json(const Body *body) {
    return body->files[0].format == FORMAT_JSON;
}

/* The only file; NULL with a fault where there are several. */
const InputFile *body_only_file(Call *call, const Body *body);

/* Adds {"part", "format", "compression", "encoding"} to the array document.read_as, which has an
 * item per file, and returns it. reader_finish() does this for the files that it has read. */
json_t *file_put_read_as(Call *call, const InputFile *file, json_t *document);

#endif
