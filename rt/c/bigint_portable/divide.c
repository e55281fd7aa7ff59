/* Division by Knuth's Algorithm D. Each limb of the quotient is estimated by multiplying with the
 * reciprocal of the divisor's top limb, after Möller and Granlund. */
#include "portable.h"

#if !SMELT_GMP

#define HALF_BITS (LIMB_BITS / 2)
#define HALF_MASK (((Limb)1 << HALF_BITS) - 1)

/* A limb whose top bit is set, and the low limb of the greatest double limb divided by it. */
typedef struct {
    Limb limb, reciprocal;
} Divisor;

/* Divides `rest`, extended by half a limb of ones, and leaves the remainder there. */
static Limb next_half_of_reciprocal(Limb *rest, Limb divisor) {
    DoubleLimb dividend = (DoubleLimb)*rest << HALF_BITS | HALF_MASK;
    Limb digit = *rest / (divisor >> HALF_BITS);
    while ((DoubleLimb)digit * divisor > dividend)
        digit--;
    *rest = (Limb)dividend - digit * divisor;
    return digit;
}

static Divisor divisor_of(Limb limb) {
    Limb rest = ~limb, high = next_half_of_reciprocal(&rest, limb);
    return (Divisor){limb, high << HALF_BITS | next_half_of_reciprocal(&rest, limb)};
}

/* Divides the limbs `rest` and `low`, and leaves the remainder in `rest`. rest < divisor. */
static inline Limb divide_pair(Limb *rest, Limb low, Divisor divisor) {
    DoubleLimb guess =
        (DoubleLimb)*rest * divisor.reciprocal + ((DoubleLimb)*rest << LIMB_BITS | low);
    Limb digit = high_limb(guess) + 1, remainder = low - digit * divisor.limb;
    Limb too_great = -(Limb)(remainder > (Limb)guess);
    digit += too_great;
    remainder += too_great & divisor.limb;
    if (remainder >= divisor.limb) {
        digit++;
        remainder -= divisor.limb;
    }
    *rest = remainder;
    return digit;
}

/* The bits that a shift to the left, which may be by zero, drops. */
static inline Limb shifted_out(Limb limb, unsigned bits) {
    return limb >> 1 >> (LIMB_BITS - 1 - bits);
}

Limb smelt_limbs_divide_by_limb(Limb *quotient, const Limb *a, size_t size, Limb limb) {
    unsigned shift = leading_zeros(limb);
    Divisor divisor = divisor_of(limb << shift);
    Limb rest = shifted_out(a[size - 1], shift);
    while (size-- > 0) {
        Limb low = a[size] << shift | (size > 0 ? shifted_out(a[size - 1], shift) : 0);
        Limb digit = divide_pair(&rest, low, divisor);
        if (quotient)
            quotient[size] = digit;
    }
    return rest >> shift;
}

Limb smelt_limbs_remainder(const Limb *a, size_t size, Limb divisor) {
    return smelt_limbs_divide_by_limb(NULL, a, size, divisor);
}

/* The quotient of the three limbs that end at `top` by the divisor's top two. It is the true digit
 * or, rarely, one more. */
static Limb estimate_digit(const Limb *top, Divisor first, Limb second) {
    Limb digit = ~(Limb)0, rest = top[0];
    bool rest_overflows = false;
    if (rest == first.limb)
        rest_overflows = __builtin_add_overflow(rest, top[-1], &rest);
    else
        digit = divide_pair(&rest, top[-1], first);
    while (!rest_overflows &&
           (DoubleLimb)digit * second > ((DoubleLimb)rest << LIMB_BITS | top[-2])) {
        digit--;
        rest_overflows = __builtin_add_overflow(rest, first.limb, &rest);
    }
    return digit;
}

/* Gives the borrow. */
static Limb subtract_multiple(Limb *a, const Limb *b, size_t size, Limb factor) {
    Limb borrow = 0;
    for (size_t i = 0; i < size; i++) {
        DoubleLimb part = (DoubleLimb)b[i] * factor + borrow;
        borrow = high_limb(part) + (a[i] < (Limb)part);
        a[i] -= (Limb)part;
    }
    return borrow;
}

void smelt_limbs_divide(Limb *quotient, Limb *remainder, const Limb *a, size_t a_size,
                        const Limb *b, size_t b_size) {
    if (b_size == 1) {
        remainder[0] = smelt_limbs_divide_by_limb(quotient, a, a_size, b[0]);
        return;
    }
    /* Both operands are scaled so that the divisor's top bit is set. */
    unsigned shift = leading_zeros(b[b_size - 1]);
    Limb *dividend = remainder, *divisor = remainder + a_size + 1;
    dividend[a_size] = smelt_limbs_scale(dividend, a, a_size, (Limb)1 << shift, 0);
    smelt_limbs_scale(divisor, b, b_size, (Limb)1 << shift, 0);

    Divisor first = divisor_of(divisor[b_size - 1]);
    for (size_t at = a_size - b_size + 1; at-- > 0;) {
        Limb *window = dividend + at;
        Limb digit = estimate_digit(window + b_size, first, divisor[b_size - 2]);
        if (subtract_multiple(window, divisor, b_size, digit) > window[b_size]) {
            digit--;
            smelt_limbs_add(window, window, b_size, divisor, b_size);
        }
        quotient[at] = digit;
    }
    if (shift > 0)
        smelt_limbs_shift_right(remainder, dividend, b_size, shift);
}

#endif
