/* Multiplication: by rows for short operands, and by Karatsuba's method for long ones. */
#include "portable.h"

#if !SMELT_GMP

static void multiply_by_rows(Limb *product, const Limb *a, size_t a_size, const Limb *b,
                             size_t b_size) {
    product[a_size] = smelt_limbs_scale(product, a, a_size, b[0], 0);
    for (size_t row = 1; row < b_size; row++) {
        Limb carry = 0, factor = b[row];
        for (size_t i = 0; i < a_size; i++) {
            DoubleLimb total = (DoubleLimb)a[i] * factor + product[row + i] + carry;
            product[row + i] = (Limb)total;
            carry = high_limb(total);
        }
        product[row + a_size] = carry;
    }
}

/* Writes `half` limbs: the distance between the first `half` limbs of `a` and the rest, which are
 * no more. Gives whether the rest is the greater. */
static bool distance_of_halves(Limb *distance, const Limb *a, size_t size, size_t half) {
    size_t rest = size - half;
    bool rising = limbs_less(a, half, a + half, rest);
    memset(distance + rest, 0, (half - rest) * sizeof(Limb));
    if (rising)
        smelt_limbs_sub(distance, a + half, rest, a, rest);
    else
        smelt_limbs_sub(distance, a, half, a + half, rest);
    return rising;
}

/* a_size >= b_size. Halving needs a little over 2 * a_size spare limbs in all, where a_size is
 * under 2 * b_size, and cutting into pieces needs 2 * b_size more than a square does. */
static void multiply(Limb *product, const Limb *a, size_t a_size, const Limb *b, size_t b_size,
                     Limb *spare);

/* Cuts a much longer `a` into pieces as long as `b`. */
static void multiply_in_pieces(Limb *product, const Limb *a, size_t a_size, const Limb *b,
                               size_t b_size, Limb *spare) {
    multiply(product, a, b_size, b, b_size, spare);
    for (size_t at = b_size; at < a_size; at += b_size) {
        size_t piece = a_size - at < b_size ? a_size - at : b_size;
        multiply(spare, b, b_size, a + at, piece, spare + 2 * b_size);
        smelt_limbs_add(product + at, spare, b_size + piece, product + at, b_size);
    }
}

/* The middle term a0 b1 + a1 b0 is a0 b0 + a1 b1 - (a0 - a1)(b0 - b1). */
static void multiply_in_halves(Limb *product, const Limb *a, size_t a_size, const Limb *b,
                               size_t b_size, Limb *spare) {
    size_t half = (a_size + 1) / 2, size = a_size + b_size;
    Limb *cross = spare, *rest = spare + 2 * half;
    bool negative = distance_of_halves(product, a, a_size, half) !=
                    distance_of_halves(product + half, b, b_size, half);
    multiply(cross, product, half, product + half, half, rest);
    multiply(product, a, half, b, half, rest);
    multiply(product + 2 * half, a + half, a_size - half, b + half, b_size - half, rest);

    Limb *middle = rest;
    middle[2 * half] =
        smelt_limbs_add(middle, product, 2 * half, product + 2 * half, size - 2 * half);
    if (negative)
        smelt_limbs_add(middle, middle, 2 * half + 1, cross, 2 * half);
    else
        smelt_limbs_sub(middle, middle, 2 * half + 1, cross, 2 * half);
    smelt_limbs_add(product + half, product + half, size - half, middle,
                    without_leading_zeros(middle, 2 * half + 1));
}

static void multiply(Limb *product, const Limb *a, size_t a_size, const Limb *b, size_t b_size,
                     Limb *spare) {
    if (b_size < KARATSUBA_LIMBS)
        multiply_by_rows(product, a, a_size, b, b_size);
    else if (b_size <= (a_size + 1) / 2)
        multiply_in_pieces(product, a, a_size, b, b_size, spare);
    else
        multiply_in_halves(product, a, a_size, b, b_size, spare);
}

void smelt_limbs_mul(Limb *product, const Limb *a, size_t a_size, const Limb *b, size_t b_size) {
    multiply(product, a, a_size, b, b_size, product + a_size + b_size);
}

#endif
