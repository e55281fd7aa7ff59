/* Addition, subtraction, shifts and multiplication by one limb. */
#include "portable.h"

#if !SMELT_GMP

Limb smelt_limbs_add(Limb *sum, const Limb *a, size_t a_size, const Limb *b, size_t b_size) {
    Limb carry = 0;
    for (size_t i = 0; i < a_size; i++) {
        DoubleLimb total = (DoubleLimb)a[i] + (i < b_size ? b[i] : 0) + carry;
        sum[i] = (Limb)total;
        carry = high_limb(total);
    }
    return carry;
}

void smelt_limbs_sub(Limb *gap, const Limb *a, size_t a_size, const Limb *b, size_t b_size) {
    Limb borrow = 0;
    for (size_t i = 0; i < a_size; i++) {
        DoubleLimb rest = (DoubleLimb)a[i] - (i < b_size ? b[i] : 0) - borrow;
        gap[i] = (Limb)rest;
        borrow = high_limb(rest) & 1;
    }
}

Limb smelt_limbs_scale(Limb *result, const Limb *a, size_t size, Limb factor, Limb carry) {
    for (size_t i = 0; i < size; i++) {
        DoubleLimb total = (DoubleLimb)a[i] * factor + carry;
        result[i] = (Limb)total;
        carry = high_limb(total);
    }
    return carry;
}

Limb smelt_limbs_shift_left(Limb *result, const Limb *a, size_t size, unsigned bits) {
    Limb carry = 0;
    for (size_t i = 0; i < size; i++) {
        Limb limb = a[i];
        result[i] = limb << bits | carry;
        carry = limb >> (LIMB_BITS - bits);
    }
    return carry;
}

void smelt_limbs_shift_right(Limb *result, const Limb *a, size_t size, unsigned bits) {
    for (size_t i = 0; i + 1 < size; i++)
        result[i] = a[i] >> bits | a[i + 1] << (LIMB_BITS - bits);
    result[size - 1] = a[size - 1] >> bits;
}

#endif
