/* The views of a fit, whatever its model. */
#ifndef API_RESOURCES_FITS_VIEWS_H
#define API_RESOURCES_FITS_VIEWS_H

#include "api/resource.h"

extern const View fit_views[];

#endif
