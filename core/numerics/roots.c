#include "core/numerics/roots.h"

#include <math.h>

enum { MAX_STEPS = 300, BISECT_EVERY = 6 };

/* The Illinois form of false position, with a bisection now and then to bound the worst case. */
bool root_find(Context *context, RootFunction function, void *data, Bracket bracket,
               double tolerance, double *root) {
    double *x = bracket.x;
    double *y = bracket.y;
    *root = y[0] == 0 ? x[0] : x[1];
    for (int step = 1; step <= MAX_STEPS && y[0] != 0 && y[1] != 0; step++) {
        if (fabs(x[1] - x[0]) <= tolerance)
            break;
        double share = step % BISECT_EVERY == 0 ? 0.5 : y[1] / (y[1] - y[0]);
        *root = x[1] + share * (x[0] - x[1]);
        double value = 0;
        if (!function(context, data, *root, &value))
            return false;
        if (!isfinite(value))
            return fail(context, ERROR_NUMERICAL, "a search met a value that is not finite");
        if ((value > 0) != (y[1] > 0)) {
            x[0] = x[1];
            y[0] = y[1];
        } else {
            y[0] /= 2;
        }
        x[1] = *root;
        y[1] = value;
    }
    return true;
}
