/* Dense linear algebra. Matrices are row-major and contiguous. */
#ifndef CORE_NUMERICS_LINEAR_H
#define CORE_NUMERICS_LINEAR_H

#include "core/base/context.h"

/* Overwrites the lower triangle of the symmetric n x n matrix, the only part that it reads, with L,
 * where L L' is the matrix. False, with no fault, when it is not positive definite. */
bool cholesky_factor(double *matrix, int n);

/* Overwrites `rhs` with the solution of L L' x = rhs. */
void cholesky_solve(const double *factor, int n, double *rhs);

/* Minimises |design x - y| for a rows x columns design; the shortest x where several do. `rank` may
 * be NULL. The inputs are left alone. */
bool least_squares(Context *context, const double *design, const double *y, int rows, int columns,
                   double *x, int *rank);

/* matrix = sum over j < n of values[j] left_j right_j', with n = min(rows, columns). */
typedef struct {
    int n;
    double *values; /* descending */
    double *left;   /* n x rows: a row per vector */
    double *right;  /* n x columns: a row per vector */
} Svd;

bool svd_compute(Context *context, const double *matrix, int rows, int columns, Svd *svd);

#endif
