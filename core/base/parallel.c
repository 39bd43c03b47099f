#include <pthread.h>

#include "core/base/context.h"

typedef struct {
    const Context *context;
    Task task;
    void *data;
    size_t count;
    atomic_size_t next, done;
    atomic_bool stop;
    pthread_mutex_t lock; /* guards the two below */
    size_t failed_index;
    Error *failure;
} Loop;

static void note_failure(Loop *loop, size_t index, const Error *error) {
    atomic_store(&loop->stop, true);
    pthread_mutex_lock(&loop->lock);
    if (index < loop->failed_index) {
        loop->failed_index = index;
        error_clear(loop->failure);
        error_merge(loop->failure, error);
    }
    pthread_mutex_unlock(&loop->lock);
}

/* Indices are taken in order and a taken task always runs, so the lowest failure is always met. */
static void take_tasks(void *data) {
    Loop *loop = data;
    Arena arena = {.budget = loop->context->arena->budget};
    Error error;
    Context outer = *loop->context;
    outer.error = &error;
    while (!atomic_load(&loop->stop)) {
        size_t index = atomic_fetch_add(&loop->next, 1);
        if (index >= loop->count)
            return;
        error_clear(&error);
        Context local = {.arena = &arena,
                         .error = &error,
                         .runner = outer.runner,
                         .isa = outer.isa,
                         .in_task = true};
        bool ok = loop->task(&local, loop->data, index);
        arena_clear(&arena);
        size_t done = atomic_fetch_add(&loop->done, 1) + 1;
        if (!ok || !checkpoint(&outer, (double)done / (double)loop->count))
            note_failure(loop, index, &error);
    }
}

bool parallel_for(Context *context, size_t count, Task task, void *data) {
    Error error;
    error_clear(&error);
    Loop loop = {.context = context,
                 .task = task,
                 .data = data,
                 .count = count,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .failed_index = count,
                 .failure = &error};
    if (context->runner && !context->in_task && count > 1)
        context->runner->spread(context->runner->self, count, take_tasks, &loop);
    else
        take_tasks(&loop);
    pthread_mutex_destroy(&loop.lock);
    error_merge(context->error, &error);
    return loop.failed_index == count;
}
