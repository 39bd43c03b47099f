#include "core/models/apc/apc.h"

#define LOG_POISSON .link = LINK_LOG, .likelihood = LIKELIHOOD_POISSON, .has_alpha = true
#define LOGIT_BINOMIAL .link = LINK_LOGIT, .likelihood = LIKELIHOOD_BINOMIAL
#define PERIOD(...)                                                                                \
    .period = {__VA_ARGS__}, .n_terms = sizeof((AgeFunction[]){__VA_ARGS__}) / sizeof(AgeFunction)
#define COHORT(shape) .cohort = {shape}, .clip_cohorts = 3

const ApcSpec apc_lee_carter = {LOG_POISSON, PERIOD({AGE_FREE})};

const ApcSpec apc_lee_carter_cohort = {LOG_POISSON, PERIOD({AGE_FREE}), COHORT(AGE_CONSTANT),
                                       .no_cohort_trend = true};

const ApcSpec apc_renshaw_haberman = {LOG_POISSON, PERIOD({AGE_FREE}), COHORT(AGE_FREE),
                                      .no_cohort_trend = true};

const ApcSpec apc_apc = {LOG_POISSON, PERIOD({AGE_CONSTANT}), COHORT(AGE_CONSTANT)};

const ApcSpec apc_plat = {LOG_POISSON, PERIOD({AGE_CONSTANT}, {AGE_LINEAR}), COHORT(AGE_CONSTANT)};

const ApcSpec apc_plat_full = {LOG_POISSON, PERIOD({AGE_CONSTANT}, {AGE_LINEAR}, {AGE_BELOW_MEAN}),
                               COHORT(AGE_CONSTANT)};

const ApcSpec apc_cbd = {LOGIT_BINOMIAL, PERIOD({AGE_CONSTANT}, {AGE_LINEAR})};

const ApcSpec apc_cbd_quadratic = {LOGIT_BINOMIAL,
                                   PERIOD({AGE_CONSTANT}, {AGE_LINEAR}, {AGE_QUADRATIC})};

const ApcSpec apc_m6 = {LOGIT_BINOMIAL, PERIOD({AGE_CONSTANT}, {AGE_LINEAR}), COHORT(AGE_CONSTANT)};

const ApcSpec apc_m7 = {LOGIT_BINOMIAL, PERIOD({AGE_CONSTANT}, {AGE_LINEAR}, {AGE_QUADRATIC}),
                        COHORT(AGE_CONSTANT)};

const ApcSpec apc_m8 = {LOGIT_BINOMIAL, PERIOD({AGE_CONSTANT}, {AGE_LINEAR}), COHORT(AGE_PIVOT),
                        .estimate_x_c = true};
