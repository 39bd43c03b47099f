/* The dense algebra of a Newton step. Its matrices have 50 to 300 rows, where LAPACK spends most of
 * its time packing them and locking its buffers. Rows are `width` long, a multiple of ROW_PADDING,
 * and a square matrix has as many. Only its upper triangle means anything. */
#ifndef CORE_MODELS_APC_DENSE_H
#define CORE_MODELS_APC_DENSE_H

#include "core/base/isa.h"

typedef struct {
    /* to = scale (to - times from). */
    void (*reduce_row)(double *to, const double *from, double times, double scale, int width);
    /* square += times rows' rows, in its first n rows. */
    void (*add_gram)(double *square, int n, const double *rows, int n_rows, double times,
                     int width);
    /* Overwrites the leading n x n part with U, where U' U is that part, and each later column b
     * with the solution of U' y = b. False where a squared pivot is not above least[i]. */
    bool (*cholesky)(double *square, int n, const double *least, int width);
    /* Overwrites y, which is 0 from n to the width, with the solution of U x = y. */
    void (*back_substitute)(const double *square, int n, double *y, int width);
} DenseKernels;

DECLARE_KERNELS(DenseKernels, dense_kernels);

#endif
