#include "core/risk/order_statistics.h"

#include <math.h>
#include <stdbool.h>

/* Moves the values below `bound` to the front, without a branch, and returns their number. */
static size_t partition(double *values, size_t n, double bound) {
    size_t below = 0;
    for (size_t i = 0; i < n; i++) {
        double value = values[i];
        values[i] = values[below];
        values[below] = value;
        below += value < bound;
    }
    return below;
}

static double median_of_three(double a, double b, double c) {
    return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

typedef struct {
    double *values;
    size_t n;
    const double *levels;
    int n_levels;
} Wanted;

static bool holds_wanted(const Wanted *wanted, size_t first, size_t end) {
    for (int i = 0; i < wanted->n_levels; i++) {
        size_t below = (size_t)(wanted->levels[i] * (double)(wanted->n - 1));
        if (below + 1 >= first && below < end)
            return true;
    }
    return false;
}

/* Quicksort that skips the stretches in which nothing is wanted. It recurs into the shorter side.
 */
static void settle_stretch(const Wanted *wanted, size_t first, size_t end) {
    while (end - first > 1 && holds_wanted(wanted, first, end)) {
        double *values = wanted->values + first;
        size_t n = end - first;
        double pivot = median_of_three(values[n / 4], values[n / 2], values[3 * n / 4]);
        size_t split = first + partition(values, n, pivot);
        if (split == first) {
            first += partition(values, n, nextafter(pivot, INFINITY));
        } else if (split - first < end - split) {
            settle_stretch(wanted, first, split);
            first = split;
        } else {
            settle_stretch(wanted, split, end);
            end = split;
        }
    }
}

void settle_quantiles(double *values, size_t n, const double *levels, int n_levels) {
    settle_stretch(&(Wanted){values, n, levels, n_levels}, 0, n);
}
