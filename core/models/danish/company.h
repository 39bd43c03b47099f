/* A company's mortality beside a benchmark, by the Danish supervisor's regression and tests:
 *   m(x,t) = exp(beta_1 r_1(x) + beta_2 r_2(x) + beta_3 r_3(x)) m_ref(x,t),
 * where r_1, r_2 and r_3 fall from 1 to 0 over the ages 40-60, 60-80 and 80-100. */
#ifndef CORE_MODELS_DANISH_COMPANY_H
#define CORE_MODELS_DANISH_COMPANY_H

#include "core/basis/basis.h"
#include "core/data/dataset.h"

enum { N_BETAS = 3 };

/* The years of experience that a company is fitted to, and its expected deaths counted over. */
enum { EXPERIENCE_YEARS = 5 };

/* A likelihood-ratio test. */
typedef struct {
    unsigned dropped; /* a bit for each beta that the hypothesis sets to 0 */
    double statistic, p_value;
    bool rejected;
} BetaTest;

typedef struct {
    /* NAN where the ages with deaths cannot tell a beta from the earlier ones. It is then 0. */
    double beta_full[N_BETAS], standard_errors[N_BETAS];
    double beta[N_BETAS]; /* after the tests */
    int n_kept;
    BetaTest tests[N_BETAS + 1];
    int n_tests;
    Surface m;
    int iterations;
} CompanyFit;

/* `reference` is m_ref on the same cells, above 0. It tests all betas at 0 against the full model;
 * where that is rejected, it drops them from the last to the first until a test rejects. */
bool company_fit(Context *context, const Cells *cells, const Surface *reference,
                 double significance, CompanyFit *fit);

typedef struct {
    SexSet sexes;
    const Basis *reference;
    double beta[SEX_COUNT][N_BETAS];
} Company;

/* The model at all the reference's ages and in all its scenarios, with its base year. It borrows
 * the reference. */
bool company_source(Context *context, const Company *company, Source *source);

#endif
