/* Conversion to and from digits: linear in bases 2, 8 and 16, and quadratic in base 10. */
#include "portable.h"

#if !SMELT_GMP

/* The most decimal digits that fit a limb, and ten to that power. */
#define CHUNK_DIGITS (LIMB_BITS == 64 ? 19 : 9)
#define CHUNK_BASE ((Limb)(LIMB_BITS == 64 ? 10000000000000000000u : 1000000000u))

static unsigned bits_per_digit(unsigned base) {
    return base == 2 ? 1 : base == 8 ? 3 : 4;
}

/* These two write the least significant digit first, and no leading zero. */

static size_t to_decimal(uint8_t *digits, Limb *a, size_t size) {
    size_t count = 0;
    while (size > 0) {
        Limb chunk = smelt_limbs_divide_by_limb(a, a, size, CHUNK_BASE);
        size = without_leading_zeros(a, size);
        for (unsigned i = 0; i < CHUNK_DIGITS && (size > 0 || chunk > 0); i++, chunk /= 10)
            digits[count++] = (uint8_t)(chunk % 10);
    }
    return count;
}

static size_t to_bit_groups(uint8_t *digits, unsigned base, Limb *a, size_t size) {
    size_t count = 0;
    a[size] = 0;
    for (size_t at = 0, shift = 0; at < size; at += shift / LIMB_BITS, shift %= LIMB_BITS) {
        Limb bits = a[at] >> shift | a[at + 1] << 1 << (LIMB_BITS - 1 - shift);
        if (bits == 0 && at == size - 1)
            break;
        digits[count++] = (uint8_t)(bits & (base - 1));
        shift += bits_per_digit(base);
    }
    return count;
}

size_t smelt_limbs_to_digits(uint8_t *digits, unsigned base, Limb *a, size_t size) {
    size_t count = base == 10 ? to_decimal(digits, a, size) : to_bit_groups(digits, base, a, size);
    for (uint8_t *low = digits, *high = digits + count - 1; low < high; low++, high--) {
        uint8_t digit = *low;
        *low = *high;
        *high = digit;
    }
    return count;
}

static size_t from_decimal(Limb *result, const uint8_t *digits, size_t count) {
    size_t size = 0;
    while (count > 0) {
        Limb chunk = 0;
        do
            chunk = chunk * 10 + *digits++;
        while (--count % CHUNK_DIGITS != 0);
        result[size] = smelt_limbs_scale(result, result, size, CHUNK_BASE, chunk);
        size += result[size] != 0;
    }
    return size;
}

static size_t from_bit_groups(Limb *result, unsigned base, const uint8_t *digits, size_t count) {
    size_t at = 0;
    unsigned shift = 0, width = bits_per_digit(base);
    for (result[0] = 0; count-- > 0;) {
        result[at] |= (Limb)digits[count] << shift;
        shift += width;
        if (shift >= LIMB_BITS) {
            shift -= LIMB_BITS;
            result[++at] = digits[count] >> (width - shift);
        }
    }
    return without_leading_zeros(result, at + 1);
}

size_t smelt_limbs_from_digits(Limb *result, unsigned base, const uint8_t *digits, size_t count) {
    return base == 10 ? from_decimal(result, digits, count)
                      : from_bit_groups(result, base, digits, count);
}

#endif
