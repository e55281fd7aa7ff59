/* All that depends on the processor when there is no operating system: changing stacks, and the
 * rounding mode under the names of <fenv.h>, which newlib leaves empty. */
#ifndef SMELT_BARE_MACHINE_H
#define SMELT_BARE_MACHINE_H

#include <stdint.h>

#if defined(__aarch64__)

enum { FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO };

#define SMELT_ROUNDING_SHIFT 22
#define SMELT_READ_FPU "mrs %0, fpcr"
#define SMELT_WRITE_FPU "msr fpcr, %0"
#define SMELT_JUMP_ON_STACK "mov sp, %0\n\tbr %1"

#elif defined(__mips__)

enum { FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD };

#define SMELT_ROUNDING_SHIFT 0
#define SMELT_READ_FPU "cfc1 %0, $31"
#define SMELT_WRITE_FPU "ctc1 %0, $31"
/* A function may store its arguments in the 16 bytes above its frame. */
#define SMELT_JUMP_ON_STACK "addiu $sp, %0, -16\n\tjr %1"

#else
#error "bare/machine.h does not know this processor"
#endif

/* It uses none of the current stack. `body` must not return. */
static inline __attribute__((always_inline)) _Noreturn void smelt_jump_on_stack(char *top,
                                                                                void (*body)(void)) {
    __asm__ volatile(SMELT_JUMP_ON_STACK : : "r"(top), "r"(body) : "memory");
    __builtin_unreachable();
}

static inline uintptr_t smelt_fpu_control(void) {
    uintptr_t control;
    __asm__ volatile(SMELT_READ_FPU : "=r"(control));
    return control;
}

static inline int fegetround(void) {
    return smelt_fpu_control() >> SMELT_ROUNDING_SHIFT & 3;
}

static inline int fesetround(int mode) {
    uintptr_t control = smelt_fpu_control() & ~((uintptr_t)3 << SMELT_ROUNDING_SHIFT);
    control |= (uintptr_t)mode << SMELT_ROUNDING_SHIFT;
    __asm__ volatile(SMELT_WRITE_FPU : : "r"(control) : "memory");
    return 0;
}

#endif
