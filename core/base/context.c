#include "core/base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void warn(Context *context, const char *code, const char *format, ...) {
    Warnings *warnings = context->warnings;
    if (!warnings)
        return;
    Warning warning;
    snprintf(warning.code, sizeof warning.code, "%s", code);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    text_make_utf8(warning.message);
    for (int i = 0; i < warnings->count; i++)
        if (strcmp(warnings->items[i].message, warning.message) == 0)
            return;
    if (warnings->count < MAX_WARNINGS)
        warnings->items[warnings->count++] = warning;
    else
        warnings->items[MAX_WARNINGS - 1] =
            (Warning){"more_warnings", "there are more warnings than this list holds"};
}

static void fail_allocation(Context *context) {
    Budget *budget = context->arena->budget;
    if (budget && atomic_load(&budget->exceeded))
        fail(context, ERROR_LIMIT, "the work needs more than the %zu MB of memory allowed for it",
             budget->limit >> 20);
    else
        fail(context, ERROR_NO_MEMORY, "out of memory");
}

void *context_alloc(Context *context, size_t count, size_t size) {
    void *memory = arena_alloc(context->arena, count, size);
    if (!memory)
        fail_allocation(context);
    return memory;
}

void *context_copy(Context *context, const void *items, size_t count, size_t size) {
    void *copy = context_alloc(context, count, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

char *context_format(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = NEW_ARRAY(context, char, size);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

bool context_defer(Context *context, void (*destroy)(void *), void *object) {
    if (arena_defer(context->arena, destroy, object))
        return true;
    fail_allocation(context);
    return false;
}

Context context_stage(const Context *context, double from, double to) {
    Context stage = *context;
    stage.progress_start += from * context->progress_width;
    stage.progress_width *= to - from;
    return stage;
}

bool checkpoint(Context *context, double done) {
    const Runner *runner = context->runner;
    if (!runner)
        return true;
    double width = context->progress_width;
    double progress = width > 0 ? context->progress_start + done * width : -1;
    ErrorCode verdict = runner->checkpoint(runner->self, progress);
    if (verdict == ERROR_NONE)
        return true;
    return fail(context, verdict, "%s",
                verdict == ERROR_LIMIT ? "the job ran past its time limit"
                                       : "the job was cancelled");
}
