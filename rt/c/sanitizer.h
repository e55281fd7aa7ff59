/* What the address sanitizer must be told about the stacks. Without it, these do nothing. */
#ifndef SMELT_SANITIZER_H
#define SMELT_SANITIZER_H

#include <stddef.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

/* The program is about to move to this stack. The variables of the old one stay alive. */
static inline void smelt_sanitizer_use_stack(char *start, size_t bytes) {
    (void)start, (void)bytes;
#ifdef __SANITIZE_ADDRESS__
    void *variables;
    __sanitizer_start_switch_fiber(&variables, start, bytes);
    __sanitizer_finish_switch_fiber(variables, NULL, NULL);
#endif
}

/* These frames are about to be copied whole, with the gaps between their variables. */
static inline void smelt_sanitizer_allow(char *start, size_t bytes) {
    (void)start, (void)bytes;
#ifdef __SANITIZE_ADDRESS__
    __asan_unpoison_memory_region(start, bytes);
#endif
}

#endif
