/* Checks the portable bigint_limbs.h on generated operands. With -DAGAINST_GMP it compares each
 * result with GMP's; without, as on a target that has no GMP, it checks results against each other.
 * Every buffer has exactly the promised size, so the address sanitizer sees any overrun. */
#include "../c/bigint_portable/portable.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef AGAINST_GMP
#include <gmp.h>
#endif

#define CHECK(condition) \
    ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(2)))

typedef struct {
    Limb *limbs;
    size_t size;
} Number;

static uint64_t random_bits(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state ^ state >> 29;
}

static size_t below(size_t bound) {
    return (size_t)(random_bits() >> 33) % bound;
}

static void *buffers[64];
static size_t buffer_count;

static void *buffer(size_t bytes) {
    return buffers[buffer_count++] = memset(malloc(bytes), 0xA5, bytes);
}

static Limb *limbs(size_t size) {
    return buffer(size * sizeof(Limb));
}

static Number number(Limb *limbs, size_t size) {
    return (Number){limbs, without_leading_zeros(limbs, size)};
}

/* Limbs near 0, a half and the top reach the rare carries and corrections. */
static Number generate(void) {
    size_t size = 1 + below(below(3) ? 5 : below(20) ? 70 : 400), evenness = below(4);
    Limb *x = limbs(size);
    for (size_t i = 0; i < size; i++) {
        Limb edge = (below(4) ? 0 : (Limb)1 << below(LIMB_BITS)) + below(3) - 1;
        x[i] = below(3) < evenness ? (Limb)random_bits() : below(2) && i > 0 ? x[i - 1] : edge;
    }
    x[size - 1] += x[size - 1] == 0;
    return (Number){x, size};
}

static bool equal(Number a, Number b) {
    return a.size == b.size && memcmp(a.limbs, b.limbs, a.size * sizeof(Limb)) == 0;
}

#ifdef AGAINST_GMP
static mpz_srcptr as_mpz(mpz_t view, Number x) {
    return mpz_roinit_n(view, (mp_srcptr)x.limbs, (mp_size_t)x.size);
}

static Number agreed(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), Number a, Number b,
                     Number result) {
    mpz_t expected, left, right;
    mpz_init(expected);
    operation(expected, as_mpz(left, a), as_mpz(right, b));
    CHECK(mpz_cmp(expected, as_mpz(left, result)) == 0);
    mpz_clear(expected);
    return result;
}
#else
#define agreed(operation, a, b, result) (result)
#endif

static Number add(Number a, Number b) {
    if (a.size < b.size)
        return add(b, a);
    Limb *sum = limbs(a.size + 1);
    sum[a.size] = smelt_limbs_add(sum, a.limbs, a.size, b.limbs, b.size);
    return agreed(mpz_add, a, b, number(sum, a.size + 1));
}

static Number subtract(Number a, Number b) {
    Limb *gap = limbs(a.size);
    smelt_limbs_sub(gap, a.limbs, a.size, b.limbs, b.size);
    return agreed(mpz_sub, a, b, number(gap, a.size));
}

static Number multiply(Number a, Number b) {
    if (a.size < b.size)
        return multiply(b, a);
    if (b.size == 0)
        return b;
    Limb *product = limbs(a.size + b.size + product_spare(a.size, b.size));
    smelt_limbs_mul(product, a.limbs, a.size, b.limbs, b.size);
    return agreed(mpz_mul, a, b, number(product, a.size + b.size));
}

/* Gives the remainder. */
static Number check_division(Number a, Number b) {
    size_t size = a.size - b.size + 1;
    Limb *quotient = limbs(size), *rest = limbs(b.size + remainder_spare(a.size, b.size));
    smelt_limbs_divide(quotient, rest, a.limbs, a.size, b.limbs, b.size);
    CHECK(limbs_less(rest, b.size, b.limbs, b.size));
    CHECK(equal(add(multiply(number(quotient, size), b), number(rest, b.size)), a));
    CHECK(b.size > 1 || smelt_limbs_remainder(a.limbs, a.size, b.limbs[0]) == rest[0]);
    return agreed(mpz_tdiv_r, a, b, number(rest, b.size));
}

static Number gcd(Number a, Number b) {
    if (a.size < b.size)
        return gcd(b, a);
    Limb *result = limbs(b.size + gcd_spare(a.size, b.size));
    size_t size = smelt_limbs_gcd(result, a.limbs, a.size, b.limbs, b.size);
    return agreed(mpz_gcd, a, b, ((Number){result, size}));
}

static void check_shifts(Number a) {
    unsigned bits = 1 + (unsigned)below(LIMB_BITS - 1);
    Limb *left = limbs(a.size + 1), *back = limbs(a.size + 1), factor = (Limb)1 << bits;
    left[a.size] = smelt_limbs_shift_left(left, a.limbs, a.size, bits);
    CHECK(equal(number(left, a.size + 1), multiply(a, (Number){&factor, 1})));
    smelt_limbs_shift_right(back, left, a.size + 1, bits);
    CHECK(equal(number(back, a.size + 1), a));
}

static void check_digits(Number a) {
    static const unsigned bases[] = {2, 8, 10, 16}, widths[] = {1, 3, 3, 4};
    size_t choice = below(4);
    unsigned base = bases[choice];
    uint8_t *digits = buffer(a.size * LIMB_BITS / widths[choice] + 2);
    Limb *copy = memcpy(limbs(a.size + 1), a.limbs, a.size * sizeof(Limb));
    size_t count = smelt_limbs_to_digits(digits, base, copy, a.size);
#ifdef AGAINST_GMP
    mpz_t view;
    char *text = mpz_get_str(buffer(count + 3), (int)base, as_mpz(view, a));
    CHECK(strlen(text) == count);
    for (size_t i = 0; i < count; i++)
        CHECK("0123456789abcdef"[digits[i]] == text[i]);
#endif
    size_t size = smelt_limbs_from_digits(copy, base, digits, count);
    CHECK(equal((Number){copy, size}, a));
}

int main(int argc, char **argv) {
    for (long rounds = argc > 1 ? atol(argv[1]) : 0; rounds > 0; rounds--) {
        Number a = generate(), b = generate(), c = generate(), one = {&(Limb){1}, 1};
        Number product = multiply(a, b);
        CHECK(equal(subtract(add(a, b), b), a));
        CHECK(check_division(product, a).size == 0);
        CHECK(equal(check_division(add(product, subtract(b, one)), b), subtract(b, one)));
        check_division(a.size < c.size ? c : a, a.size < c.size ? a : c);
        CHECK(equal(gcd(multiply(a, c), multiply(b, c)), multiply(gcd(a, b), c)));
        CHECK(equal(gcd(add(product, one), a), one));
        check_shifts(a);
        check_digits(multiply(c, c));
        while (buffer_count > 0)
            free(buffers[--buffer_count]);
    }
    puts("done");
}
