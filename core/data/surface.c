#include "core/data/surface.h"

#include <math.h>
#include <string.h>

const char *const sex_names[SEX_COUNT + 1] = {"male", "female", "total", NULL};

bool surface_create(Context *context, Range ages, Range years, double value, Surface *surface) {
    *surface = (Surface){ages, years, NULL};
    size_t size = surface_size(surface);
    surface->values = NEW_ARRAY(context, double, size);
    if (!surface->values)
        return false;
    if (value == 0) /* as the arena gave it */
        return true;
    for (size_t i = 0; i < size; i++)
        surface->values[i] = value;
    return true;
}

bool surface_window(Context *context, const Surface *from, Range ages, Range years, Surface *to) {
    Surface window;
    if (!surface_create(context, ages, years, NAN, &window))
        return false;
    ages = range_overlap(ages, from->ages);
    years = range_overlap(years, from->years);
    for (int age = ages.first; age <= ages.last && range_length(years) > 0; age++)
        memcpy(surface_at(&window, age, years.first), surface_at(from, age, years.first),
               range_length(years) * sizeof(double));
    *to = window;
    return true;
}
