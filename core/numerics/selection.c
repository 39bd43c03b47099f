/* One pass puts every value into a bin of a fine histogram. The counts tell which bin holds a
 * rank, and only that bin's few values are then put in order. */
#include "core/numerics/selection.h"

#include "core/numerics/selection_kernels.h"

enum { VALUES_PER_BIN = 4 };

struct Selector {
    Bins bins;
    size_t n;
    Isa isa;
    double *members; /* of the open bin */
};

/* A place in the histogram, which only moves up. */
typedef struct {
    int bin;
    size_t below;  /* values in lower bins */
    bool gathered; /* whether `members` holds this bin's values */
} Cursor;

Selector *selector_create(Context *context, size_t n) {
    Selector *selector = NEW(context, Selector);
    if (!selector)
        return NULL;
    size_t n_bins = (n / VALUES_PER_BIN / BIN_GROUP + 1) * BIN_GROUP;
    selector->bins.n_bins = n_bins < MAX_BINS ? (int)n_bins : MAX_BINS;
    selector->n = n;
    selector->isa = context->isa;
    selector->bins.next = NEW_ARRAY(context, uint32_t, n);
    selector->members = selector->bins.next ? NEW_ARRAY(context, double, n) : NULL;
    return selector->members ? selector : NULL;
}

/* Hoare's selection, which is quick on ties too. */
static double quickselect(double *values, ptrdiff_t n, ptrdiff_t rank) {
    ptrdiff_t left = 0;
    ptrdiff_t right = n - 1;
    while (left < right) {
        double pivot = values[rank];
        ptrdiff_t i = left;
        ptrdiff_t j = right;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (values[j] > pivot)
                j--;
            if (i <= j) {
                double swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        left = j < rank ? i : left;
        right = rank < i ? j : right;
    }
    return values[rank];
}

static size_t bin_count(const Bins *bins, int bin) {
    return bins->heads[bin] >> 32;
}

static void seek(const Bins *bins, size_t rank, Cursor *cursor) {
    while (cursor->below + bin_count(bins, cursor->bin) <= rank) {
        size_t in_group = bins->group_counts[cursor->bin / BIN_GROUP];
        bool skip_group = cursor->bin % BIN_GROUP == 0 && cursor->below + in_group <= rank;
        cursor->below += skip_group ? in_group : bin_count(bins, cursor->bin);
        cursor->bin += skip_group ? BIN_GROUP : 1;
        cursor->gathered = false;
    }
}

static double order_statistic(Selector *selector, const double *values, size_t rank,
                              Cursor *cursor) {
    const Bins *bins = &selector->bins;
    seek(bins, rank, cursor);
    size_t count = bin_count(bins, cursor->bin);
    uint32_t index = (uint32_t)bins->heads[cursor->bin];
    for (size_t i = 0; i < count && !cursor->gathered; i++) {
        selector->members[i] = values[index];
        index = bins->next[index];
    }
    cursor->gathered = true;
    return quickselect(selector->members, (ptrdiff_t)count, (ptrdiff_t)(rank - cursor->below));
}

bool select_quantiles(Selector *selector, const double *values, const double *levels,
                      size_t n_levels, Quantile *quantiles) {
    size_t n = selector->n;
    if (!KERNELS(selection_kernels, selector->isa)->fill(&selector->bins, values, n))
        return false;
    Cursor cursor = {0};
    size_t previous = n;
    for (size_t i = 0; i < n_levels; i++) {
        double position = levels[i] * (double)(n - 1);
        size_t rank = (size_t)position;
        if (rank == previous) {
            quantiles[i] = quantiles[i - 1];
        } else {
            quantiles[i].lower = order_statistic(selector, values, rank, &cursor);
            quantiles[i].upper = order_statistic(selector, values, rank + (rank + 1 < n), &cursor);
        }
        quantiles[i].weight = position - (double)rank;
        previous = rank;
    }
    return true;
}
