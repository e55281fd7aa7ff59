/* What the files that implement bigint_limbs.h in plain C share. Among themselves they allow
 * leading zeros, and additions and shifts in place. None divides a double limb, as that would
 * need the C compiler's support library.
 */
#ifndef SMELT_BIGINT_PORTABLE_H
#define SMELT_BIGINT_PORTABLE_H

#include "../bigint_limbs.h"

#include <stdbool.h>
#include <string.h>

#if UINTPTR_MAX > UINT32_MAX
__extension__ typedef unsigned __int128 DoubleLimb;
#else
typedef uint64_t DoubleLimb;
#endif

static inline Limb high_limb(DoubleLimb pair) {
    return (Limb)(pair >> LIMB_BITS);
}

static inline unsigned leading_zeros(Limb limb) {
    return (unsigned)__builtin_clzl(limb);
}

static inline size_t without_leading_zeros(const Limb *a, size_t size) {
    while (size > 0 && a[size - 1] == 0)
        size--;
    return size;
}

/* a_size >= b_size. */
static inline bool limbs_less(const Limb *a, size_t a_size, const Limb *b, size_t b_size) {
    if (without_leading_zeros(a, a_size) > b_size)
        return false;
    while (b_size-- > 0)
        if (a[b_size] != b[b_size])
            return a[b_size] < b[b_size];
    return false;
}

/* Sets `size` limbs to a * factor + carry, and gives the limb above them. */
Limb smelt_limbs_scale(Limb *result, const Limb *a, size_t size, Limb factor, Limb carry);

/* Gives the remainder. The quotient may be `a` itself, or null. */
Limb smelt_limbs_divide_by_limb(Limb *quotient, const Limb *a, size_t size, Limb divisor);

#endif
