#include "core/numerics/linear.h"

#include <math.h>
#include <string.h>

#include <cblas.h>
#include <lapacke.h>

/* LAPACK is column-major: to it, a row-major lower triangle is an upper one, and a row-major
 * matrix is its own transpose. */

/* Below this order a plain loop beats the call, and avoids OpenBLAS's lock on its buffers. */
enum { SMALL_ORDER = 24 };

static bool small_cholesky(double *matrix, int n) {
    for (int i = 0; i < n; i++) {
        double *row = matrix + i * n;
        for (int j = 0; j <= i; j++) {
            const double *above = matrix + j * n;
            double sum = row[j];
            for (int k = 0; k < j; k++)
                sum -= row[k] * above[k];
            if (j == i && !(sum > 0))
                return false;
            row[j] = j == i ? sqrt(sum) : sum / above[j];
        }
    }
    return true;
}

bool cholesky_factor(double *matrix, int n) {
    if (n <= SMALL_ORDER)
        return small_cholesky(matrix, n);
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, matrix, n) == 0 &&
           isfinite(matrix[(size_t)n * n - 1]);
}

void cholesky_solve(const double *factor, int n, double *rhs) {
    for (int i = 0; i < n; i++) {
        const double *row = factor + (size_t)i * n;
        double sum = rhs[i];
        for (int k = 0; k < i; k++)
            sum -= row[k] * rhs[k];
        rhs[i] = sum / row[i];
    }
    for (int i = n - 1; i >= 0; i--) {
        const double *row = factor + (size_t)i * n;
        double solved = rhs[i] /= row[i];
        for (int k = 0; k < i; k++)
            rhs[k] -= row[k] * solved;
    }
}

static bool check_info(Context *context, int info, const char *what) {
    if (info == LAPACK_WORK_MEMORY_ERROR || info == LAPACK_TRANSPOSE_MEMORY_ERROR)
        return fail(context, ERROR_NO_MEMORY, "out of memory");
    return info == 0 || fail(context, ERROR_NUMERICAL, "%s failed", what);
}

/* A copy for LAPACK to overwrite. It prints a complaint about a NaN, so none may reach it. */
static double *finite_copy(Context *context, const double *values, size_t n) {
    for (size_t i = 0; i < n; i++) {
        if (!isfinite(values[i])) {
            fail(context, ERROR_NUMERICAL, "a matrix holds a value that is not finite");
            return NULL;
        }
    }
    return context_copy(context, values, n, sizeof *values);
}

bool least_squares(Context *context, const double *design, const double *y, int rows, int columns,
                   double *x, int *rank) {
    ArenaMark mark = arena_mark(context->arena);
    double *matrix = finite_copy(context, design, (size_t)rows * columns);
    double *rhs = NEW_ARRAY(context, double, rows > columns ? rows : columns);
    int *pivots = NEW_ARRAY(context, int, columns);
    int found = 0;
    bool ok = matrix && rhs && pivots;
    if (ok) {
        memcpy(rhs, y, rows * sizeof *y);
        int info = LAPACKE_dgelsy(LAPACK_ROW_MAJOR, rows, columns, 1, matrix, columns, rhs, 1,
                                  pivots, 1e-12, &found);
        ok = check_info(context, info, "a least-squares fit");
        memcpy(x, rhs, columns * sizeof *x);
    }
    if (rank)
        *rank = found;
    arena_release(context->arena, mark);
    return ok;
}

bool svd_compute(Context *context, const double *matrix, int rows, int columns, Svd *svd) {
    int n = rows < columns ? rows : columns;
    *svd = (Svd){n, NEW_ARRAY(context, double, n), NEW_ARRAY(context, double, (size_t)n *rows),
                 NEW_ARRAY(context, double, (size_t)n *columns)};
    ArenaMark mark = arena_mark(context->arena);
    double *copy = finite_copy(context, matrix, (size_t)rows * columns);
    double *left = NEW_ARRAY(context, double, (size_t)rows *n);
    bool ok = svd->values && svd->left && svd->right && copy && left &&
              check_info(context,
                         LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', columns, rows, copy, columns,
                                        svd->values, svd->right, columns, left, n),
                         "a singular value decomposition");
    for (int j = 0; ok && j < n; j++)
        cblas_dcopy(rows, left + j, n, svd->left + (size_t)j * rows, 1);
    arena_release(context->arena, mark);
    return ok;
}
