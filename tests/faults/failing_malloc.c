/* Preloaded into the daemon, it makes one allocation fail: ours or any library's. The test steers
 * it through the file that FAILING_MALLOC names, whose layout test_allocations.py repeats.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): glibc's switch for _dl_find_object */
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MAX_FRAMES = 48, N_STACKS = 1 << 24 };

typedef struct {
    _Atomic int64_t armed; /* until an allocation has failed */
    _Atomic int64_t count; /* of allocations while armed */
    int64_t n_spared;      /* the first so many succeed */
    int64_t per_stack;     /* so does one whose call stack has failed this often, unless it is 0 */
    int64_t n_frames;
    int64_t frames[MAX_FRAMES]; /* of the failed one: offsets into the program, or 0 */
    uint8_t n_failures[N_STACKS];
} Control;

static Control *control;
static _Thread_local bool deciding __attribute__((tls_model("initial-exec")));

__attribute__((constructor)) static void attach(void) {
    void *frame = NULL;
    backtrace(&frame, 1); /* its first call loads a library */
    const char *path = getenv("FAILING_MALLOC");
    int file = path ? open(path, O_RDWR) : -1;
    control = mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (control == MAP_FAILED)
        abort();
    close(file);
}

/* The offsets stay the same from one start to the next, while the addresses do not. */
static int64_t offset_of(void *frame, const char **file) {
    struct dl_find_object found;
    if (_dl_find_object(frame, &found) != 0)
        return 0;
    *file = found.dlfo_link_map->l_name;
    return (char *)frame - (char *)found.dlfo_map_start;
}

static bool is_due(void) {
    void *frames[MAX_FRAMES];
    int64_t own[MAX_FRAMES];
    int n_frames = backtrace(frames, MAX_FRAMES);
    uint64_t hash = 0;
    bool in_program = false, in_sanitizer = false;
    for (int i = 0; i < n_frames; i++) {
        const char *file = "?";
        int64_t offset = offset_of(frames[i], &file);
        own[i] = *file ? 0 : offset;
        in_program |= !*file;
        in_sanitizer |= strstr(file, "libasan") != NULL;
        hash = (hash ^ (uint64_t)offset) * 0x9E3779B97F4A7C15U;
    }
    /* AddressSanitizer cannot start a thread without memory of its own. */
    if (in_sanitizer && !in_program)
        return false;
    uint8_t *n_failures = &control->n_failures[hash >> 40];
    if ((control->per_stack > 0 && *n_failures >= control->per_stack) ||
        !atomic_exchange(&control->armed, 0))
        return false;
    ++*n_failures;
    control->n_frames = n_frames;
    memcpy(control->frames, own, n_frames * sizeof *own);
    return true;
}

static bool fails(void) {
    if (!control || deciding || !control->armed || ++control->count <= control->n_spared)
        return false;
    deciding = true;
    bool due = is_due();
    deciding = false;
    if (due)
        errno = ENOMEM;
    return due;
}

/* AddressSanitizer's where it is loaded, and else the C library's. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
__attribute__((weak)) void *__interceptor_malloc(size_t), *__interceptor_calloc(size_t, size_t),
    *__interceptor_realloc(void *, size_t);
/* NOLINTEND(bugprone-reserved-identifier) */
#define REAL(function) (__interceptor_##function ? __interceptor_##function : __libc_##function)

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
void *malloc(size_t size) {
    return fails() ? NULL : REAL(malloc)(size);
}

void *calloc(size_t count, size_t size) {
    return fails() ? NULL : REAL(calloc)(count, size);
}

void *realloc(void *memory, size_t size) {
    return fails() ? NULL : REAL(realloc)(memory, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
