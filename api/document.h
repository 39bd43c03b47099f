/* Builds JSON without a check at each step. A failed allocation or a number that is not finite
 * adds a fault to the call, whose result is then thrown away, and a NULL parent is passed over.
 * Each put_ sets `key` in an object, or appends to an array where `key` is NULL. What they return
 * is borrowed from the parent. */
#ifndef API_DOCUMENT_H
#define API_DOCUMENT_H

#include "api/call.h"
#include "core/data/date.h"

/* Hands a new reference to the arena. NULL, with a fault, where `json` is NULL or on failure. */
json_t *json_keep(Context *context, json_t *json);

json_t *put_object(Call *call, json_t *parent, const char *key);
json_t *put_array(Call *call, json_t *parent, const char *key);

/* Shares `value`; NULL is written as null. */
void put_json(Call *call, json_t *parent, const char *key, const json_t *value);
void put_text(Call *call, json_t *parent, const char *key, const char *text); /* NULL: null */
void put_boolean(Call *call, json_t *parent, const char *key, bool value);
void put_integer(Call *call, json_t *parent, const char *key, int64_t value);
void put_number(Call *call, json_t *parent, const char *key, double value);
void put_numbers(Call *call, json_t *parent, const char *key, const double *values, size_t n);
void put_range(Call *call, json_t *parent, const char *key, Range range);
void put_sexes(Call *call, json_t *parent, const char *key, SexSet sexes);
void put_date(Call *call, json_t *parent, const char *key, Date date);

/* Only for figures where NAN means "there is none", which is written as null. */
void put_optional(Call *call, json_t *parent, const char *key, double value);
void put_optionals(Call *call, json_t *parent, const char *key, const double *values, size_t n);

/* The rows of a surface, one per age, with null for NAN. */
void put_rows(Call *call, json_t *parent, const char *key, const Surface *surface);

/* Sets "ages", "years" and "values" in `object`. */
void put_surface(Call *call, json_t *object, const Surface *surface);

/* Appends a {"code", "message"} for each to the array `list`. */
void put_warnings(Call *call, json_t *list, const Warnings *warnings);

/* What put_range() has written. */
Range document_range(const json_t *object, const char *key);

/* Use these in place of json_loadb(), json_loads() and json_copy(), which can return another value
 * where an allocation fails. Each gives a new reference, or NULL. Without memory, error->text is
 * empty. The tree must fit what is left of `budget`, which may be NULL, and is not charged to it.
 */
json_t *json_read(Budget *budget, const char *text, size_t size, size_t flags, json_error_t *error);
json_t *json_literal(const char *text);
json_t *json_copy_members(const json_t *object); /* NULL stands for an empty object */

enum { NUMBER_TEXT_SIZE = 32 };

/* A finite number, with the fewest digits that read back as the same double. */
void number_format(double value, char text[NUMBER_TEXT_SIZE]);

/* Compact JSON with such numbers, so a whole one reads back as an integer: read figures with
 * json_number_value(). It ends with a NUL, and `size` may be NULL. NULL with a fault. */
char *json_write(Context *context, const json_t *json, size_t *size);

#endif
