#include <math.h>

#include "core/models/apc/dense.h"
#include "core/numerics/vector.h"

/* A tile's sums and operands fill the 16 registers of AVX2. */
enum { TILE_ROWS = 4, TILE_VECTORS = 3 };

static void reduce_row(double *to, const double *from, double times, double scale, int width) {
    for (int i = 0; i < width; i += VECTOR_WIDTH)
        vector_store(to + i, scale * vector_fma(vector_of(-times), vector_load(from + i),
                                                vector_load(to + i)));
}

/* `n_vectors` is a constant at each call, so that the sums stay in registers. */
static inline void add_tile(double *out, const double *left, const double *right, int n_rows,
                            double times, size_t width, int n_vectors) {
    Vector sums[TILE_ROWS][TILE_VECTORS] = {0};
    for (int k = 0; k < n_rows; k++, left += width, right += width)
        for (int i = 0; i < TILE_ROWS; i++)
            for (int j = 0; j < n_vectors; j++)
                sums[i][j] = vector_fma(vector_of(left[i]), vector_load(right + j * VECTOR_WIDTH),
                                        sums[i][j]);
    for (int i = 0; i < TILE_ROWS; i++) {
        for (int j = 0; j < n_vectors; j++) {
            double *at = out + i * width + j * VECTOR_WIDTH;
            vector_store(at, vector_fma(vector_of(times), sums[i][j], vector_load(at)));
        }
    }
}

static inline int vector_start(int column) {
    return column / VECTOR_WIDTH * VECTOR_WIDTH;
}

/* add_gram() for TILE_ROWS rows from `first` on. */
static void add_panel(double *square, int first, const double *rows, int n_rows, double times,
                      int width) {
    double *out = square + (size_t)first * width;
    int j = vector_start(first);
    for (; j + TILE_VECTORS * VECTOR_WIDTH <= width; j += TILE_VECTORS * VECTOR_WIDTH)
        add_tile(out + j, rows + first, rows + j, n_rows, times, width, TILE_VECTORS);
    if (width - j == 2 * VECTOR_WIDTH)
        add_tile(out + j, rows + first, rows + j, n_rows, times, width, 2);
    else if (j < width)
        add_tile(out + j, rows + first, rows + j, n_rows, times, width, 1);
}

static void add_gram(double *square, int n, const double *rows, int n_rows, double times,
                     int width) {
    enum { CACHED_ROWS = 64 };
    for (int k = 0; k < n_rows; k += CACHED_ROWS)
        for (int first = 0; first < n; first += TILE_ROWS)
            add_panel(square, first, rows + (size_t)k * width,
                      n_rows - k < CACHED_ROWS ? n_rows - k : CACHED_ROWS, times, width);
}

static bool cholesky(double *square, int n, const double *least, int width) {
    for (int i = 0; i < n; i++) {
        int first = i - i % TILE_ROWS, start = vector_start(i);
        if (i == first)
            add_panel(square, first, square, first, -1, width);
        double *row = square + (size_t)i * width;
        for (const double *above = square + (size_t)first * width; above < row; above += width)
            reduce_row(row + start, above + start, above[i], 1, width - start);
        if (!(row[i] > least[i]))
            return false;
        reduce_row(row + start, row + start, 0, 1 / sqrt(row[i]), width - start);
    }
    return true;
}

static void back_substitute(const double *square, int n, double *y, int width) {
    for (int i = n - 1; i >= 0; i--) {
        const double *row = square + (size_t)i * width;
        int whole = vector_start(i) + VECTOR_WIDTH;
        Vector sum = vector_of(0);
        for (int j = width - VECTOR_WIDTH; j >= whole; j -= VECTOR_WIDTH)
            sum = vector_fma(vector_load(row + j), vector_load(y + j), sum);
        double rest = y[i] - vector_sum(sum);
        for (int j = whole - 1; j > i; j--)
            rest -= row[j] * y[j];
        y[i] = rest / row[i];
    }
}

const DenseKernels KERNEL_TABLE(dense_kernels) = {reduce_row, add_gram, cholesky, back_substitute};
