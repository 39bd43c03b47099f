/* The bootstrap of a fit, which gives intervals for its parameters. */
#ifndef API_MODELS_APC_BOOTSTRAP_H
#define API_MODELS_APC_BOOTSTRAP_H

#include "api/models/apc/options.h"

/* Refits, and adds `bootstrap` to the result of each sex. */
bool apc_put_bootstrap(Call *call, const ApcModel *fitted, BootstrapOptions options,
                       const char *pointer, json_t *result);

#endif
