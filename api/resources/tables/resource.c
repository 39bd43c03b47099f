/* /v1/tables. */
#include "api/document.h"
#include "api/formats/json_body.h"
#include "api/resources/tables/readers.h"
#include "api/resources/tables/store.h"
#include "api/resources/tables/views.h"

const Field table_option_fields[] = {
    {FIELD(TableOptions, base_year, FIELD_INTEGER), FIELD_YEARS},
    {FIELD(TableOptions, unit, FIELD_CHOICE), .choices = unit_names},
    {FIELD(TableOptions, improvement_unit, FIELD_CHOICE), .choices = unit_names},
    {FIELD(TableOptions, description, FIELD_TEXT)},
    {0},
};

static bool create(Call *call, const Upload *upload, Thing *thing) {
    Table table = {0};
    TableOptions options = TABLE_OPTIONS_NONE;
    Node body = upload->inline_thing;
    if (!body.json)
        body = (Node){.json = upload_json(call, upload), .pointer = ""};
    if (!body.json || !fields_read(call, upload->query, table_option_fields, &options) ||
        !table_read_json(call, body, &options, &table) ||
        !call_name(call, thing, node_member(call, body, "name")))
        return false;
    if (options.base_year != 0)
        table.base_year = options.base_year;
    if (!table_sexes(&table) && !table_improved_sexes(&table))
        return fail_at(call->context, ERROR_INVALID, body.pointer,
                       "a table needs figures under male, female or total");
    if (options.description)
        put_text(call, thing->document, "description", options.description);
    return table_check(call->context, &table, node_member(call, body, "base_year").pointer) &&
           table_store(call, &table, thing);
}

const Resource tables_resource = {
    .route = "tables", .kind = "table", .create = create, .views = table_views};
