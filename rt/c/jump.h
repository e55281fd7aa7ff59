/* _setjmp and _longjmp, which leave the signal mask alone and so make no system call. A file that
 * uses them starts by undefining _FORTIFY_SOURCE, whose longjmp refuses to change stacks. */
#ifndef SMELT_JUMP_H
#define SMELT_JUMP_H

#include <setjmp.h>

/* A board has no signal mask, and so only the plain pair. */
#if !__STDC_HOSTED__
#define _setjmp setjmp
#define _longjmp longjmp
#endif

#endif
