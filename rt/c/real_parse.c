/* Decimal digits to reals. */
#include "decimal.h"
#include "real.h"

/* Beyond this exponent every number overflows or underflows. */
#define EXPONENT_LIMIT 5000

/* Takes 0.d1...dn times ten to the exponent. */
static void gather(Decimal *d, int32_t negative, const uint8_t *digits, int32_t count,
                   int64_t exponent) {
    int32_t zeros = 0;
    while (zeros < count && digits[zeros] == 0)
        zeros++;
    while (count > zeros && digits[count - 1] == 0)
        count--;
    if (exponent > zeros + (int64_t)EXPONENT_LIMIT)
        d->point = EXPONENT_LIMIT;
    else if (exponent < zeros - (int64_t)EXPONENT_LIMIT)
        d->point = -EXPONENT_LIMIT;
    else
        d->point = (int)(exponent - zeros);

    d->negative = negative;
    d->count = count - zeros < SMELT_KEPT_DIGITS ? count - zeros : SMELT_KEPT_DIGITS;
    for (int i = 0; i < d->count; i++)
        d->digits[i] = (char)('0' + digits[zeros + i]);
    /* The digits left out are not all zero, and that is all the rounding needs of them. */
    if (count - zeros > SMELT_KEPT_DIGITS)
        d->digits[SMELT_KEPT_DIGITS - 1] = '1';
    smelt_decimal_trim(d);
}

double smelt_real64_parse(int32_t negative, const uint8_t *digits, int32_t count, int64_t exponent,
                          int32_t nearest) {
    Decimal d;
    gather(&d, negative, digits, count, exponent);
    int previous = switch_rounding(nearest ? FE_TONEAREST : fegetround());
    double value = smelt_decimal_to_double(&d);
    switch_rounding(previous);
    return value;
}

float smelt_real32_parse(int32_t negative, const uint8_t *digits, int32_t count, int64_t exponent,
                         int32_t nearest) {
    Decimal d;
    gather(&d, negative, digits, count, exponent);
    int previous = switch_rounding(nearest ? FE_TONEAREST : fegetround());
    float value = smelt_decimal_to_float(&d);
    switch_rounding(previous);
    return value;
}
