/* The distributions of deaths. */
#ifndef CORE_MODELS_LIKELIHOOD_H
#define CORE_MODELS_LIKELIHOOD_H

/* The binomial is on initial exposure, and the others on central. Stored by number: only append. */
typedef enum { LIKELIHOOD_POISSON, LIKELIHOOD_BINOMIAL, LIKELIHOOD_NEGATIVE_BINOMIAL } Likelihood;

#endif
