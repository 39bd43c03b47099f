#include "core/dynamics/arma.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* One step of Durbin and Levinson's recursion, from order k to k + 1. */
static void raise_order(double *ar, int k, double partial) {
    for (int low = 0, high = k - 1; low <= high; low++, high--) {
        double a = ar[low];
        double b = ar[high];
        ar[low] = a - partial * b;
        ar[high] = b - partial * a;
    }
    ar[k] = partial;
}

void ar_from_partials(const double *partials, int n, double *ar) {
    for (int k = 0; k < n; k++)
        raise_order(ar, k, partials[k]);
}

bool ar_to_partials(const double *ar, int n, double *partials) {
    memcpy(partials, ar, n * sizeof *ar);
    for (int k = n - 1; k >= 0; k--) {
        double partial = partials[k];
        if (!(fabs(partial) < 1))
            return false;
        raise_order(partials, k, -partial);
        for (int j = 0; j < k; j++)
            partials[j] /= 1 - partial * partial;
        partials[k] = partial;
    }
    return true;
}

static bool roots_beyond(const double *coefficients, int n, double sign, double modulus) {
    double scaled[MAX_ORDER];
    double partials[MAX_ORDER];
    double factor = sign;
    for (int j = 0; j < n; j++) {
        factor *= modulus;
        scaled[j] = factor * coefficients[j];
    }
    return n == 0 || ar_to_partials(scaled, n, partials);
}

bool arma_ar_roots_beyond(const Arma *arma, double modulus) {
    return roots_beyond(arma->coefficients, arma->p, 1, modulus);
}

bool arma_ma_roots_beyond(const Arma *arma, double modulus) {
    return roots_beyond(arma->coefficients + arma->p, arma->q, -1, modulus);
}

/* With a gap taken as 0 and a dummy of -1, the dummy's coefficient is the missing value. */
static void add_differences(ArmaSample *sample, int column, int d, int time, double value) {
    static const double weights[MAX_DIFFERENCES + 1][MAX_DIFFERENCES + 1] = {
        {1}, {1, -1}, {1, -2, 1}};
    for (int lag = 0; lag <= d; lag++) {
        int row = time + lag - d;
        if (row >= 0 && row < sample->n)
            sample->columns[(size_t)column * sample->n + row] += weights[d][lag] * value;
    }
}

bool arma_sample_create(Context *context, const double *values, int n_values, int d,
                        double known_constant, ArmaSample *sample) {
    int n_gaps = 0;
    for (int t = 0; t < n_values; t++)
        n_gaps += isnan(values[t]) != 0;
    size_t n = n_values - d;
    size_t width = n_gaps + (isnan(known_constant) ? 2 : 1);
    double *memory = NEW_ARRAY(context, double, (2 * width + MAX_ORDER + 1) * n + width * width);
    if (!memory)
        return false;
    *sample = (ArmaSample){.n = n, .n_gaps = n_gaps, .n_columns = width, .columns = memory};
    sample->whitened = sample->columns + width * n;
    sample->band = sample->whitened + width * n;
    sample->inverse_d = sample->band + MAX_ORDER * n;
    sample->triangle = sample->inverse_d + n;
    for (int t = 0, gap = 0; t < n_values; t++) {
        if (isnan(values[t]))
            add_differences(sample, gap++, d, t, -1);
        else
            add_differences(sample, width - 1, d, t, values[t]);
    }
    for (size_t row = 0; row < n; row++)
        sample->columns[n_gaps * n + row] += isnan(known_constant) ? 1 : -known_constant;
    return true;
}

/* Covariances by lag, for sigma = 1, of z(t) = w(t) for t < p and phi(B) w(t) after. */
typedef struct {
    double early[MAX_ORDER];     /* both before p */
    double mixed[MAX_ORDER + 1]; /* one before p */
    double late[MAX_ORDER + 1];  /* neither */
} Covariances;

/* Of the pure AR process, for the lags 0 .. n - 1. */
static void ar_covariances(const double *partials, int p, int n, double *covariance) {
    double ar[MAX_ORDER];
    double variance = 1;
    for (int k = 0; k < p; k++)
        variance /= 1 - partials[k] * partials[k];
    covariance[0] = variance;
    for (int lag = 1; lag < n; lag++) {
        if (lag <= p)
            raise_order(ar, lag - 1, partials[lag - 1]);
        covariance[lag] = 0;
        for (int j = 0; j < min_int(lag, p); j++)
            covariance[lag] += ar[j] * covariance[lag - 1 - j];
    }
}

static bool arma_covariances(const Arma *arma, Covariances *out) {
    int p = arma->p;
    int q = arma->q;
    double partials[MAX_ORDER];
    if (!ar_to_partials(arma->coefficients, p, partials))
        return false;
    double theta[MAX_ORDER + 1] = {1};
    double psi[MAX_ORDER + 1] = {1};
    for (int k = 1; k <= q; k++) {
        psi[k] = theta[k] = arma->coefficients[p + k - 1];
        for (int j = 1; j <= min_int(k, p); j++)
            psi[k] += arma->coefficients[j - 1] * psi[k - j];
    }
    *out = (Covariances){0};
    for (int lag = 0; lag <= q; lag++) {
        for (int k = lag; k <= q; k++) {
            out->mixed[lag] += theta[k] * psi[k - lag];
            out->late[lag] += theta[k] * theta[k - lag];
        }
    }
    double pure[MAX_COEFFICIENTS] = {0};
    ar_covariances(partials, p, p + q, pure);
    for (int lag = 0; lag < p; lag++)
        for (int k = -q; k <= q; k++)
            out->early[lag] += out->late[max_int(k, -k)] * pure[max_int(lag + k, -lag - k)];
    return true;
}

static int band_width(const Arma *arma, int row) {
    return row < arma->p ? row : min_int(row, arma->q);
}

static bool factor_covariance(ArmaSample *sample, const Arma *arma,
                              const Covariances *covariances) {
    double determinant = 1;
    for (int row = 0; row < sample->n; row++) {
        double *l = sample->band + row * MAX_ORDER;
        double scaled[MAX_ORDER + 1]; /* L D, by lag */
        const double *own = row < arma->p ? covariances->early : covariances->late;
        double d = own[0];
        int width = band_width(arma, row);
        for (int lag = width; lag > 0; lag--) {
            int column = row - lag;
            const double *above = sample->band + column * MAX_ORDER;
            double sum = row >= arma->p && column < arma->p ? covariances->mixed[lag] : own[lag];
            for (int far = width; far > lag; far--)
                sum -= scaled[far] * above[far - lag - 1];
            scaled[lag] = sum;
            l[lag - 1] = sum * sample->inverse_d[column];
            d -= sum * l[lag - 1];
        }
        if (!(d > 0))
            return false;
        sample->inverse_d[row] = 1 / d;
        determinant *= d;
    }
    sample->log_determinant = log(determinant);
    return isfinite(sample->log_determinant);
}

/* Each column becomes D^(-1/2) L^(-1) z. */
static void whiten(ArmaSample *sample, const Arma *arma) {
    size_t n = sample->n;
    for (int row = 0; row < sample->n; row++) {
        const double *l = sample->band + row * MAX_ORDER;
        int n_ar = row < arma->p ? 0 : arma->p;
        int width = band_width(arma, row);
        for (int column = 0; column < sample->n_columns; column++) {
            const double *w = sample->columns + column * n + row;
            double *out = sample->whitened + column * n + row;
            double z = *w;
            for (int lag = 1; lag <= n_ar; lag++)
                z -= arma->coefficients[lag - 1] * w[-lag];
            for (int lag = width; lag > 0; lag--)
                z -= l[lag - 1] * out[-lag];
            *out = z;
        }
    }
    for (size_t row = 0; row < n; row++) {
        double scale = sqrt(sample->inverse_d[row]);
        for (int column = 0; column < sample->n_columns; column++)
            sample->whitened[column * n + row] *= scale;
    }
}

static double dot(const double *a, const double *b, size_t n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Gram-Schmidt without normalising: the triangle has squared lengths on its diagonal, and 1 is
 * implied there. Integrating a gap out adds its squared length to the determinant. */
static void remove_regressors(ArmaSample *sample) {
    size_t n = sample->n;
    int width = sample->n_columns;
    for (int j = 0; j < width; j++) {
        const double *own = sample->whitened + j * n;
        double *row = sample->triangle + j * width;
        row[j] = dot(own, own, n);
        if (j < sample->n_gaps)
            sample->log_determinant += log(row[j]);
        for (int k = j + 1; k < width; k++) {
            double *other = sample->whitened + k * n;
            double share = row[k] = dot(own, other, n) / row[j];
            for (size_t i = 0; i < n; i++)
                other[i] -= share * own[i];
        }
    }
    sample->sum_of_squares = sample->triangle[width * width - 1];
}

bool arma_evaluate(ArmaSample *sample, const Arma *arma) {
    Covariances covariances;
    if (!arma_covariances(arma, &covariances) || !factor_covariance(sample, arma, &covariances))
        return false;
    whiten(sample, arma);
    remove_regressors(sample);
    return isfinite(sample->sum_of_squares + sample->log_determinant);
}

double arma_loglik(const ArmaSample *sample) {
    int n = arma_n_observations(sample);
    double variance = fmax(sample->sum_of_squares / n, DBL_MIN);
    return -0.5 * (n * (log(2 * M_PI * variance) + 1) + sample->log_determinant);
}

void arma_regression(const ArmaSample *sample, double *estimates) {
    int last = sample->n_columns - 1;
    for (int j = last - 1; j >= 0; j--) {
        const double *row = sample->triangle + j * sample->n_columns;
        estimates[j] = row[last] - dot(row + j + 1, estimates + j + 1, last - j - 1);
    }
}

/* E[e(t) | z] = sum over j of theta_j u(t + j), where u solves covariance u = z. */
void arma_last_shocks(const ArmaSample *sample, const Arma *arma, double *shocks) {
    int q = arma->q;
    int first = sample->n - q;
    double u[MAX_ORDER];
    for (int i = q - 1; i >= 0; i--) {
        u[i] = arma_residuals(sample)[first + i] * sqrt(sample->inverse_d[first + i]);
        shocks[i] = 0;
        for (int lag = 1; i + lag < q; lag++) {
            u[i] -= sample->band[(first + i + lag) * MAX_ORDER + lag - 1] * u[i + lag];
            shocks[i] += arma->coefficients[arma->p + lag - 1] * u[i + lag];
        }
        shocks[i] += u[i];
    }
}
