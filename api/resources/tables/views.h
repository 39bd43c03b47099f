/* A table's rates and improvements by age and calendar year. */
#ifndef API_RESOURCES_TABLES_VIEWS_H
#define API_RESOURCES_TABLES_VIEWS_H

#include "api/resource.h"

extern const View table_views[];

#endif
