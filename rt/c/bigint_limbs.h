/* Arithmetic on magnitudes: all that big integers need of GMP. bigint_gmp.c implements it, or
 * bigint_portable/ on a board and under -DSMELT_NO_GMP.
 *
 * A magnitude is an array of limbs, least significant first. Operands have at least one limb and no
 * leading zero, and do not overlap results, unless a comment says otherwise.
 */
#ifndef SMELT_BIGINT_LIMBS_H
#define SMELT_BIGINT_LIMBS_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#if __STDC_HOSTED__ && !defined(SMELT_NO_GMP)
#define SMELT_GMP 1
#else
#define SMELT_GMP 0
#endif

typedef uintptr_t Limb;

#define LIMB_BITS (sizeof(Limb) * CHAR_BIT)

/* The portable code has no allocator, so it works in spare limbs that follow a result. */

#define KARATSUBA_LIMBS 24

static inline size_t product_spare(size_t a_size, size_t b_size) {
    size_t shorter = a_size < b_size ? a_size : b_size;
    return SMELT_GMP || shorter < KARATSUBA_LIMBS ? 0 : 5 * shorter;
}

static inline size_t remainder_spare(size_t a_size, size_t b_size) {
    return SMELT_GMP || b_size == 1 ? 0 : a_size + 1;
}

static inline size_t gcd_spare(size_t a_size, size_t b_size) {
    return SMELT_GMP ? 0 : 2 * a_size + b_size + 2;
}

/* Writes a_size limbs and gives the carry. a_size >= b_size. */
Limb smelt_limbs_add(Limb *sum, const Limb *a, size_t a_size, const Limb *b, size_t b_size);

/* Writes a_size limbs. a >= b. `b` may have leading zeros and may be the result. */
void smelt_limbs_sub(Limb *gap, const Limb *a, size_t a_size, const Limb *b, size_t b_size);

/* Writes a_size + b_size limbs, and then product_spare. a_size >= b_size. */
void smelt_limbs_mul(Limb *product, const Limb *a, size_t a_size, const Limb *b, size_t b_size);

/* Writes a_size - b_size + 1 limbs of quotient, and b_size of remainder and then remainder_spare.
 * a_size >= b_size. */
void smelt_limbs_divide(Limb *quotient, Limb *remainder, const Limb *a, size_t a_size,
                        const Limb *b, size_t b_size);

Limb smelt_limbs_remainder(const Limb *a, size_t size, Limb divisor);

/* These write `size` limbs, and shift by 1 to LIMB_BITS - 1. The first gives the bits that fall off
 * the top. */
Limb smelt_limbs_shift_left(Limb *result, const Limb *a, size_t size, unsigned bits);
void smelt_limbs_shift_right(Limb *result, const Limb *a, size_t size, unsigned bits);

/* Gives the size of the result, which has room for b_size limbs and then gcd_spare.
 * a_size >= b_size. */
size_t smelt_limbs_gcd(Limb *result, const Limb *a, size_t a_size, const Limb *b, size_t b_size);

/* Writes digit values, most significant first and perhaps with leading zeros, and gives their
 * count. It destroys `a`, which has a spare limb. `digits` has room for the greatest number of this
 * size and one more. */
size_t smelt_limbs_to_digits(uint8_t *digits, unsigned base, Limb *a, size_t size);

/* Gives the size of the result, which has room for the greatest such number and a spare limb. */
size_t smelt_limbs_from_digits(Limb *result, unsigned base, const uint8_t *digits, size_t count);

#endif
