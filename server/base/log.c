#include "server/base/log.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>

#include "server/base/clock.h"

const char *const log_level_names[] = {"info", "warning", "error", NULL};

void log_event(LogLevel least, LogLevel level, const char *event, const char *format, ...) {
    if (level < least)
        return;
    json_t *entry = json_pack("{ss ss ss}", "time", timestamp(clock_wall()).text, "level",
                              log_level_names[level], "event", event);
    va_list arguments;
    va_start(arguments, format);
    json_object_update_new(entry, json_vpack_ex(NULL, 0, format, arguments));
    va_end(arguments);
    char line[2048];
    size_t size = json_dumpb(entry, line, sizeof line, JSON_COMPACT | JSON_REAL_PRECISION(12));
    json_decref(entry);
    if (size == 0 || size >= sizeof line)
        return;
    line[size] = '\n';
    fwrite(line, 1, size + 1, stderr);
}
