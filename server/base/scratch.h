/* A context together with its memory and faults, for a caller's stack. */
#ifndef SERVER_BASE_SCRATCH_H
#define SERVER_BASE_SCRATCH_H

#include "core/base/context.h"

typedef struct {
    Arena arena;
    Error error;
    Context context;
} Scratch;

/* `budget` may be NULL. */
static inline Context *scratch_open(Scratch *scratch, Budget *budget) {
    scratch->arena = (Arena){.budget = budget};
    error_clear(&scratch->error);
    scratch->context = (Context){.arena = &scratch->arena, .error = &scratch->error};
    return &scratch->context;
}

/* Frees the memory. The faults can still be read. */
static inline void scratch_close(Scratch *scratch) {
    arena_clear(&scratch->arena);
}

#endif
