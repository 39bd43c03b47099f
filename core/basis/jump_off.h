/* A source that starts from observed rates. */
#ifndef CORE_BASIS_JUMP_OFF_H
#define CORE_BASIS_JUMP_OFF_H

#include "core/basis/source.h"

typedef struct {
    int year;
    /* m by age. An age where it is NAN or 0 keeps its rates, since no scale could lift a 0. */
    double observed[SEX_COUNT][MAX_AGE + 1];
} JumpOff;

/* Scales each age of `inner`, in every year, so that each scenario meets the observed rates. It
 * borrows `jump_off`, and `source` may be `inner`. */
bool jump_off_source(Context *context, const Source *inner, const JumpOff *jump_off,
                     Source *source);

#endif
