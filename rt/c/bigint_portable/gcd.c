/* The greatest common divisor by Lehmer's method: Euclid's steps are found from the leading bits
 * alone, and then applied to the whole numbers many at a time. */
#include "portable.h"

#if !SMELT_GMP

/* Few enough that a sum with a cofactor fits a signed limb. */
#define LEADING_BITS (LIMB_BITS - 2)

/* Takes x and y to a x + b y and c x + d y. Neighbours in the matrix have opposite signs. */
typedef struct {
    intptr_t a, b, c, d;
} Steps;

static intptr_t leading_part(const Limb *x, size_t size, unsigned shift) {
    Limb bits = x[size - 1] << shift | x[size - 2] >> 1 >> (LIMB_BITS - 1 - shift);
    return (intptr_t)(bits >> (LIMB_BITS - LEADING_BITS));
}

/* The steps whose quotients do not depend on the lower bits. There are none if b is 0. */
static Steps certain_steps(intptr_t x, intptr_t y) {
    Steps s = {1, 0, 0, 1};
    while (y + s.c > 0 && y + s.d > 0) {
        intptr_t quotient = (x + s.a) / (y + s.c), rest = x - quotient * y;
        if (quotient != (x + s.b) / (y + s.d))
            break;
        s = (Steps){s.c, s.d, s.a - quotient * s.c, s.b - quotient * s.d};
        x = y;
        y = rest;
    }
    return s;
}

/* The next limb of p x + q y. The sum and its carry are in two's complement. */
static inline Limb combine(intptr_t p, Limb x, intptr_t q, Limb y, intptr_t *carry) {
    DoubleLimb sum = (DoubleLimb)p * x + (DoubleLimb)q * y + (DoubleLimb)*carry;
    *carry = (intptr_t)high_limb(sum);
    return (Limb)sum;
}

static void apply(Steps s, Limb *x, Limb *y, size_t size) {
    intptr_t x_carry = 0, y_carry = 0;
    for (size_t i = 0; i < size; i++) {
        Limb next_x = combine(s.a, x[i], s.b, y[i], &x_carry);
        y[i] = combine(s.c, x[i], s.d, y[i], &y_carry);
        x[i] = next_x;
    }
}

static Limb gcd_of_limbs(Limb x, Limb y) {
    while (y != 0) {
        Limb rest = x % y;
        x = y;
        y = rest;
    }
    return x;
}

/* Sets x to y, and y to the remainder of `a` by y in as many limbs. `a` may be x. */
static void long_step(Limb *x, Limb *y, size_t y_size, const Limb *a, size_t a_size, Limb *spare) {
    Limb *remainder = spare + (a_size - y_size + 1);
    smelt_limbs_divide(spare, remainder, a, a_size, y, y_size);
    memcpy(x, y, y_size * sizeof(Limb));
    memcpy(y, remainder, y_size * sizeof(Limb));
}

size_t smelt_limbs_gcd(Limb *result, const Limb *a, size_t a_size, const Limb *b, size_t b_size) {
    /* Both have `size` limbs, and x > y. */
    size_t size = b_size;
    Limb *x = result, *y = x + size, *spare = y + size;
    memcpy(y, b, size * sizeof(Limb));
    long_step(x, y, size, a, a_size, spare);
    while (size > 1) {
        size_t y_size = without_leading_zeros(y, size);
        if (y_size == 0)
            return size;
        unsigned shift = leading_zeros(x[size - 1]);
        Steps steps = certain_steps(leading_part(x, size, shift), leading_part(y, size, shift));
        if (steps.b == 0) {
            long_step(x, y, y_size, x, size, spare);
            size = y_size;
        } else {
            apply(steps, x, y, size);
            size = without_leading_zeros(x, size);
        }
    }
    x[0] = gcd_of_limbs(x[0], y[0]);
    return 1;
}

#endif
