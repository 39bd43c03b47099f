/* The distributions of deaths. */
#ifndef CORE_MODELS_LIKELIHOOD_H
#define CORE_MODELS_LIKELIHOOD_H

/* The binomial is on initial exposure, and the others on central. Stored by number: only append. */
typedef enum { LIKELIHOOD_POISSON, LIKELIHOOD_BINOMIAL, LIKELIHOOD_NEGATIVE_BINOMIAL } Likelihood;

/* "poisson", "binomial", "negative_binomial", then NULL. */
extern const char *const likelihood_names[];

/* The binomial's trials: initial exposure, but never fewer than the deaths. */
static inline double initial_exposure(double deaths, double exposure) {
    return deaths > 2 * exposure ? deaths : exposure + deaths / 2;
}

/* The distribution of one cell's deaths. */
typedef struct {
    Likelihood likelihood;
    double expected;
    double size; /* the binomial's trials, or the negative binomial's size */
} DeathLaw;

/* `exposure` is central. `dispersion` is the negative binomial's size, and otherwise not read. */
DeathLaw death_law(Likelihood likelihood, double dispersion, double deaths, double exposure,
                   double m);

double death_variance(DeathLaw law);

/* Twice the log-likelihood that `law` loses against one that expects exactly these deaths. */
double death_deviance(DeathLaw law, double deaths);

/* Its root, with the sign of deaths - expected. */
double death_residual(DeathLaw law, double deaths);

/* The log-likelihood of the saturated law, with every constant. */
double death_saturated_loglik(DeathLaw law, double deaths);

/* The deaths whose deviance residual this is, or the nearest number that the law allows. */
double deaths_of_residual(DeathLaw law, double residual);

#endif
