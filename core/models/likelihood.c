#include "core/models/likelihood.h"

const char *const likelihood_names[] = {"poisson", "binomial", "negative_binomial", NULL};

double death_deviance(DeathLaw law, double deaths) {
    return likelihood_kernels(ISA_PORTABLE)->deviance(law, deaths);
}
