/* Expected values are libm's, closed forms, Random123's known answers, and R 4.2's distributions.
 */
#include "tests/support/suite.h"

#include <float.h>

#include "core/numerics/array.h"
#include "core/numerics/distributions.h"
#include "core/numerics/linear.h"
#include "core/numerics/philox.h"
#include "core/numerics/roots.h"
#include "core/numerics/statistics.h"

enum { N = 20001 };

typedef void (*ArrayFunction)(double *out, const double *in, size_t n);

static void check_array(ArrayFunction function, double (*exact)(double), const double *in) {
    static double out[N];
    function(out, in, N);
    for (int i = 0; i < N; i++)
        assert_close(out[i], exact(in[i]), 2 * DBL_EPSILON);
}

static double q_of_m(double m) {
    return -expm1(-m);
}

static double m_of_q(double q) {
    return -log1p(-q);
}

START_TEST(elementary_functions_match_libm) {
    static double wide[N], positive[N], share[N];
    Random random = random_start((RandomKey){.seed = 1});
    for (int i = 0; i < N; i++) {
        wide[i] = (2 * random_uniform(&random) - 1) * (i % 2 ? 700 : 2);
        positive[i] = exp(wide[i]);
        share[i] = pow(random_uniform(&random), 1 + i % 20);
    }
    for (Isa isa = 0; isa <= isa_best(); isa++) {
        check_array(array_kernels(isa)->exp, exp, wide);
        check_array(array_kernels(isa)->log, log, positive);
        check_array(array_kernels(isa)->q_of_m, q_of_m, positive);
        check_array(array_kernels(isa)->m_of_q, m_of_q, share);
    }
}
END_TEST

START_TEST(elementary_functions_keep_their_limits) {
    for (Isa isa = 0; isa <= isa_best(); isa++) {
        double x[] = {-1000, -INFINITY, 1000, INFINITY, NAN, 0};
        array_kernels(isa)->exp(x, x, 6);
        ck_assert(x[0] == 0 && x[1] == 0 && isinf(x[2]) && isinf(x[3]) && isnan(x[4]) && x[5] == 1);
        double y[] = {0, -1, INFINITY, NAN, 1, 1e-310};
        array_kernels(isa)->log(y, y, 6);
        ck_assert(y[0] == -INFINITY && isnan(y[1]) && y[2] == INFINITY && isnan(y[3]) && y[4] == 0);
        assert_close(y[5], log(1e-310), 1e-15);
        double q[] = {0, 1, NAN};
        array_kernels(isa)->m_of_q(q, q, 3);
        ck_assert(q[0] == 0 && q[1] == INFINITY && isnan(q[2]));
        double m[] = {0, 1000, -1000};
        array_kernels(isa)->q_of_m(m, m, 3);
        ck_assert(m[0] == 0 && m[1] == 1 && m[2] == -INFINITY);
    }
}
END_TEST

START_TEST(philox_gives_its_known_answer) {
    philox4x32_ctr_t words = philox_words((RandomKey){0}, PHILOX_SEQUENCE, 0);
    ck_assert_uint_eq(words.v[0], 0x6627e8d5);
    ck_assert_uint_eq(words.v[3], 0x9b00dbd8);
}
END_TEST

/* Kolmogorov's statistic stays below 1.95 / sqrt(n) in 99.9% of samples. */
static void check_uniform(double *values, size_t n) {
    sort_doubles(values, n);
    for (size_t i = 0; i < n; i++)
        if (fabs(values[i] - (i + 0.5) / n) > 1.95 / sqrt(n))
            ck_abort_msg("value %zu of the sample is %g", i, values[i]);
}

START_TEST(lanes_are_normal_and_uniform_on_every_set) {
    enum { COUNT = 2001 };
    static Lanes first[COUNT], again[COUNT];
    const size_t n = (size_t)COUNT * LANES;
    RandomKey key = {.seed = 5, .scenario = 32};
    random_normal_lanes(ISA_PORTABLE, key, first, COUNT);
    random_normal_lanes(isa_best(), key, again, COUNT);
    for (size_t i = 0; i < n; i++) {
        assert_close(lanes_flat(again)[i], lanes_flat(first)[i], 1e-14);
        lanes_flat(again)[i] = normal_cdf(lanes_flat(again)[i]);
    }
    check_uniform(lanes_flat(again), n);
    ck_assert(fabs(sample_covariance(lanes_flat(first), lanes_flat(first + 1), n - LANES)) < 0.02);
    random_uniform_lanes(isa_best(), key, 8, first, COUNT);
    check_uniform(lanes_flat(first), n);
}
END_TEST

START_TEST(poisson_and_gamma_draws_have_their_distributions) {
    static const double means[] = {0.4, 9.5, 10, 300.5};
    static double values[N];
    double mean = means[_i];
    Random random = random_start((RandomKey){.seed = 9});
    for (int i = 0; i < N; i++) {
        double count = random_poisson(&random, mean);
        double below = count > 0 ? chi_squared_tail(2 * mean, 2 * count) : 0;
        double up_to = chi_squared_tail(2 * mean, 2 * count + 2);
        values[i] = below + random_uniform(&random) * (up_to - below);
    }
    check_uniform(values, N);
    for (int i = 0; i < N; i++)
        values[i] = chi_squared_tail(2 * random_gamma(&random, mean), 2 * mean);
    check_uniform(values, N);
}
END_TEST

START_TEST(distributions_match_r) {
    assert_close(normal_quantile(0.995), 2.5758293035489, 1e-9);
    assert_close(normal_quantile(1e-12), -7.0344838253011, 1e-9);
    assert_close(chi_squared_tail(3.84, 1), 0.050043521248705, 1e-9);
    assert_close(chi_squared_tail(5100, 4900), 0.022741161000593, 1e-9);
    assert_close(chi_squared_quantile(0.025, 0.6), 6.3713580634783e-06, 1e-9);
    assert_close(chi_squared_quantile(0.99, 2), 9.2103403719762, 1e-9);
    assert_close(student_two_sided(2.5, 7), 0.040992218585753, 1e-9);
    assert_close(student_two_sided(0.2, 30), 0.84283015705932, 1e-9);
    assert_close(fisher_tail(3.2, 2, 27), 0.056602226408501, 1e-9);
    assert_close(poisson_interval(0, 0.95).upper, 3.6888794541139, 1e-9);
    assert_close(poisson_interval(12, 0.95).lower, 6.2005751087222, 1e-9);
    assert_close(poisson_interval(5e7, 0.95).upper, 50013860.985511, 1e-9);
}
END_TEST

START_TEST(statistics_match_closed_forms) {
    double y[] = {7, 1, 4, 2};
    Line line = line_fit((double[]){4, 1, 3, 2}, y, 4);
    assert_close(line.slope, 2, 1e-14);
    assert_close(line.intercept, -1.5, 1e-14);
    assert_close(line.r_squared, 20.0 / 21, 1e-14);
    assert_close(line.slope_error, sqrt(0.1), 1e-13);
    assert_close(sample_std(y, 4), sqrt(7), 1e-14);
    assert_close(sample_median(y, 4), 3, 0);
    assert_close(sorted_quantile(y, 4, 0.9), 6.1, 1e-14);
    assert_close(sorted_quantile(y, 4, 1), 7, 0);
}
END_TEST

/* The matrix min(i, j) + 1 is L L' for the triangle of ones. */
START_TEST(cholesky_solves_small_and_large) {
    enum { LARGE = 40 };
    int n = _i == 0 ? 5 : LARGE;
    double matrix[LARGE * LARGE] = {0};
    double rhs[LARGE] = {0};
    for (int i = 0; i < n * n; i++) {
        matrix[i] = fmin(i % n, floor((double)i / n)) + 1;
        rhs[i / n] += matrix[i] * (i % n + 1);
    }
    ck_assert(cholesky_factor(matrix, n));
    cholesky_solve(matrix, n, rhs);
    for (int i = 0; i < n; i++)
        assert_close(rhs[i], i + 1, 1e-10);
    ck_assert(!cholesky_factor((double[]){1, 2, 2, 1}, 2));
}
END_TEST

START_TEST(decompositions_give_the_matrix_back) {
    Context *context = test_context(1);
    const double matrix[] = {1, 1, 1, 2, 1, 4};
    Svd svd;
    assert_ok(context, svd_compute(context, matrix, 3, 2, &svd));
    for (int i = 0; i < 6; i++)
        assert_close(svd.values[0] * svd.left[i / 2] * svd.right[i % 2] +
                         svd.values[1] * svd.left[3 + i / 2] * svd.right[2 + i % 2],
                     matrix[i], 1e-13);
    double x[2];
    int rank = 0;
    assert_ok(context, least_squares(context, matrix, (double[]){5, 8, 14}, 3, 2, x, &rank));
    ck_assert(rank == 2 && fabs(x[0] - 2) + fabs(x[1] - 3) < 1e-12);
    assert_fails(context, svd_compute(context, (double[]){NAN}, 1, 1, &svd), ERROR_NUMERICAL,
                 "finite");
    test_context_free(context);
}
END_TEST

static bool steep(Context *context, void *calls, double x, double *y) {
    (void)context;
    ++*(int *)calls;
    *y = exp(x) - 2;
    return true;
}

START_TEST(a_root_takes_few_steps) {
    Context *context = test_context(1);
    int calls = 0;
    double root = 0;
    Bracket bracket = {{-5, 5}, {exp(-5) - 2, exp(5) - 2}};
    assert_ok(context, root_find(context, steep, &calls, bracket, 1e-12, &root));
    assert_close(root, M_LN2, 1e-11);
    ck_assert_int_lt(calls, 30);
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, elementary_functions_match_libm);
    tcase_add_test(tests, elementary_functions_keep_their_limits);
    tcase_add_test(tests, philox_gives_its_known_answer);
    tcase_add_test(tests, lanes_are_normal_and_uniform_on_every_set);
    tcase_add_loop_test(tests, poisson_and_gamma_draws_have_their_distributions, 0, 4);
    tcase_add_test(tests, distributions_match_r);
    tcase_add_test(tests, statistics_match_closed_forms);
    tcase_add_loop_test(tests, cholesky_solves_small_and_large, 0, 2);
    tcase_add_test(tests, decompositions_give_the_matrix_back);
    tcase_add_test(tests, a_root_takes_few_steps);
}
