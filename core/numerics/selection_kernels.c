#include "core/numerics/selection_kernels.h"

#include <math.h>

#include "core/numerics/vector.h"

enum { BATCH = 128, PILOT = 256, AHEAD = 4 * BATCH, LINE = 64 / sizeof(double) };

typedef int32_t BinVector __attribute__((vector_size(VECTOR_WIDTH * sizeof(int32_t))));

/* bin = (value - origin) scale, within 0..last. It never falls as the value rises. */
typedef struct {
    double origin, scale, last;
} Ruler;

/* The first values give the range, which is widened by an eighth at each end. A poor guess only
 * makes the outer bins longer. */
static Ruler guess_ruler(const double *values, size_t n, int n_bins) {
    Vector low = vector_of(values[0]);
    Vector high = low;
    for (size_t i = 0; i + VECTOR_WIDTH <= n && i < PILOT; i += VECTOR_WIDTH) {
        low = vector_min(low, vector_load(values + i));
        high = vector_max(high, vector_load(values + i));
    }
    double least = low[0];
    double most = high[0];
    for (int i = 1; i < VECTOR_WIDTH; i++) {
        least = low[i] < least ? low[i] : least;
        most = high[i] > most ? high[i] : most;
    }
    Ruler ruler = {least - (most - least) / 8, n_bins / (1.25 * (most - least)), n_bins - 1};
    return isfinite(ruler.origin) && isfinite(ruler.scale) ? ruler : (Ruler){0};
}

/* Returns 0, or NAN in a lane that met a value that is not finite. */
static inline Vector find_bins(Ruler ruler, const double *values, int32_t *bins) {
    Vector check = {0};
    for (int i = 0; i < BATCH; i += VECTOR_WIDTH) {
        Vector value = vector_load(values + i);
        Vector place = (value - ruler.origin) * ruler.scale;
        place = vector_min(vector_of(ruler.last), vector_max(vector_of(0), place));
        BinVector bin = __builtin_convertvector(place, BinVector);
        memcpy(bins + i, &bin, sizeof bin);
        check += value * 0.0;
    }
    return check;
}

static inline void link_values(Bins *bins, const int32_t *bin_of, size_t first, size_t count) {
    uint32_t *next = bins->next + first;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        uint64_t head = bins->heads[bin_of[i]];
        next[i] = (uint32_t)head;
        /* The carry out of the lower half raises the count. */
        bins->heads[bin_of[i]] = (head | UINT32_MAX) + (first + i + 1);
    }
}

static bool fill(Bins *bins, const double *values, size_t n) {
    Ruler ruler = guess_ruler(values, n, bins->n_bins);
    memset(bins->heads, 0, bins->n_bins * sizeof *bins->heads);
    int32_t bin_of[BATCH];
    Vector check = {0};
    size_t done = 0;
    for (; done + BATCH <= n; done += BATCH) {
        /* The scalar loop leaves the memory idle, so it fetches a later batch meanwhile. */
        for (size_t i = done + AHEAD; i < done + AHEAD + BATCH && i < n; i += LINE)
            __builtin_prefetch(values + i);
        check += find_bins(ruler, values + done, bin_of);
        link_values(bins, bin_of, done, BATCH);
    }
    double rest[BATCH] = {0};
    memcpy(rest, values + done, (n - done) * sizeof *values);
    check += find_bins(ruler, rest, bin_of);
    link_values(bins, bin_of, done, n - done);
    for (int group = 0; group < bins->n_bins / BIN_GROUP; group++) {
        uint64_t count = 0;
        for (int i = 0; i < BIN_GROUP; i++)
            count += bins->heads[group * BIN_GROUP + i] >> 32;
        bins->group_counts[group] = (uint32_t)count;
    }
    return vector_sum(check) == 0;
}

const SelectionKernels KERNEL_TABLE(selection_kernels) = {fill};
