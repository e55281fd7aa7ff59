/* The rounding mode, for the conversions that must not depend on the program's. */
#ifndef SMELT_REAL_H
#define SMELT_REAL_H

#if __STDC_HOSTED__
#include <fenv.h>
#else
#include "bare/machine.h"
#endif

/* The numbers that the library gives the modes. */
enum { SMELT_TO_NEAREST, SMELT_TO_NEGINF, SMELT_TO_POSINF, SMELT_TO_ZERO };

/* Switches to one of fenv.h's modes and gives the previous one. */
static inline int switch_rounding(int mode) {
    int previous = fegetround();
    if (previous != mode)
        fesetround(mode);
    return previous;
}

#endif
