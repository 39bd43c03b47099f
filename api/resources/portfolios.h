/* Stored portfolios, for the jobs that read them. */
#ifndef API_RESOURCES_PORTFOLIOS_H
#define API_RESOURCES_PORTFOLIOS_H

#include "api/call.h"
#include "core/data/portfolio.h"

/* Resolves `node`, which is an id, a name or a portfolio inline, and loads it. */
bool portfolio_read(Call *call, Node node, Portfolio *portfolio);

#endif
