/* Part of `interpret`: tests and arithmetic. Unsigned types make the operations wrap around. */

#define I(operand) int_of(R(operand))
#define U(operand) ((uint32_t)I(operand))
#define L(operand) long_of(R(operand))
#define UL(operand) ((uint64_t)L(operand))
#define D(operand) real_of(R(operand))
#define S(operand) single_of(R(operand))

#define INT(name, cells, result) COMPUTE(name, cells, make_int(&hp, (int32_t)(result)))
#define LONG(name, cells, result) COMPUTE(name, cells, make_long(&hp, (int64_t)(result)))
#define REAL(name, cells, result) COMPUTE(name, cells, make_real(&hp, result))
#define SINGLE(name, cells, result) COMPUTE(name, cells, make_single(&hp, result))

#define CHECKED(name, type, make, operation, left, right)                       \
    name: {                                                                     \
        type result;                                                            \
        if (smelt_unlikely(__builtin_##operation##_overflow(left, right, &result))) \
            goto overflow;                                                      \
        R(1) = make(&hp, result);                                               \
        NEXT(4);                                                                \
    }

#define OVERFLOWS(name, operation) \
    COMPUTE(name, 4, SMALL(__builtin_##operation##_overflow(L(2), L(3), &(int64_t){0})))

JUMP_IF(UnlessIs, 4, R(1) != (value)(intptr_t)pc[2]);
TEST(Equal, 4, are_equal(R(1), R(2)));
TEST(Identical, 4, are_identical(R(1), R(2)));
TEST(Immediate, 3, R(1) & 1);
TEST(Tag, 4, !(R(1) & 1) && header_of(R(1)) >> 16 == (uint32_t)pc[2]);
JUMP_IF(IfLess, 4, is_less(R(1), R(2)));
TEST(LessThan, 4, I(1) < pc[2]);
TEST(Below, 4, is_below(R(1), R(2)));
TEST(BelowBound, 4, U(1) < (uint32_t)pc[2]);
TEST(LongLess, 4, L(1) < L(2));
TEST(LongBelow, 4, UL(1) < UL(2));
TEST(RealLess, 4, D(1) < D(2));
TEST(RealAtMost, 4, D(1) <= D(2));
TEST(RealEqual, 4, D(1) == D(2));
TEST(FitsSmall, 3, fits_small(L(1)));

INT(Add, 4, U(2) + U(3));
INT(Sub, 4, U(2) - U(3));
INT(Mul, 4, U(2) * U(3));
INT(MulBy, 4, U(2) * (uint32_t)pc[3]);
CHECKED(AddChecked, int32_t, make_int, add, I(2), I(3))
CHECKED(SubChecked, int32_t, make_int, sub, I(2), I(3))
CHECKED(MulChecked, int32_t, make_int, mul, I(2), I(3))
CHECKED(MulCheckedBy, int32_t, make_int, mul, I(2), pc[3])
INT(Quot, 4, I(2) / I(3));
INT(QuotBy, 4, I(2) / pc[3]);
INT(Rem, 4, I(2) % I(3));
INT(RemBy, 4, I(2) % pc[3]);
INT(QuotUnsigned, 4, U(2) / U(3));
INT(RemUnsigned, 4, U(2) % U(3));
INT(And, 4, I(2) & I(3));
INT(AndBy, 4, I(2) & pc[3]);
INT(Or, 4, I(2) | I(3));
INT(Xor, 4, I(2) ^ I(3));
INT(ShiftLeft, 4, U(2) << (I(3) & 31));
INT(ShiftLeftBy, 4, U(2) << (pc[3] & 31));
INT(ShiftRight, 4, U(2) >> (I(3) & 31));
INT(ShiftRightBy, 4, U(2) >> (pc[3] & 31));
INT(ShiftSigned, 4, I(2) >> (I(3) & 31));
INT(ShiftSignedBy, 4, I(2) >> (pc[3] & 31));

LONG(Widen, 3, I(2));
LONG(WidenUnsigned, 3, U(2));
INT(Narrow, 3, L(2));
LONG(LongAdd, 4, UL(2) + UL(3));
LONG(LongSub, 4, UL(2) - UL(3));
LONG(LongMul, 4, UL(2) * UL(3));
CHECKED(LongAddChecked, int64_t, make_long, add, L(2), L(3))
CHECKED(LongSubChecked, int64_t, make_long, sub, L(2), L(3))
CHECKED(LongMulChecked, int64_t, make_long, mul, L(2), L(3))
OVERFLOWS(LongAddOverflows, add);
OVERFLOWS(LongSubOverflows, sub);
OVERFLOWS(LongMulOverflows, mul);
LONG(LongQuot, 4, L(2) / L(3));
LONG(LongRem, 4, L(2) % L(3));
LONG(LongQuotUnsigned, 4, UL(2) / UL(3));
LONG(LongRemUnsigned, 4, UL(2) % UL(3));
LONG(LongAnd, 4, L(2) & L(3));
LONG(LongOr, 4, L(2) | L(3));
LONG(LongXor, 4, L(2) ^ L(3));
LONG(LongShiftLeft, 4, UL(2) << (I(3) & 63));
LONG(LongShiftRight, 4, UL(2) >> (I(3) & 63));
LONG(LongShiftSigned, 4, L(2) >> (I(3) & 63));
LONG(LongByteSwap, 3, __builtin_bswap64(UL(2)));
LONG(LongLeadingZeros, 3, L(2) ? __builtin_clzll(UL(2)) : 64);
LONG(LongCountOnes, 3, __builtin_popcountll(UL(2)));
LONG(BigToLong, 3, (intptr_t)R(2) >> 1);
COMPUTE(BigFromLong, 3, SMALL(L(2)));

REAL(RealAdd, 4, D(2) + D(3));
REAL(RealSub, 4, D(2) - D(3));
REAL(RealMul, 4, D(2) * D(3));
REAL(RealDiv, 4, D(2) / D(3));
REAL(RealMulAdd, 5, fma(D(2), D(3), D(4)));
LONG(RealNeg, 3, L(2) ^ INT64_MIN);
LONG(RealAbs, 3, L(2) & INT64_MAX);
REAL(RealSqrt, 3, sqrt(D(2)));
REAL(RealFromInt, 3, (double)I(2));
REAL(RealFromLong, 3, (double)L(2));
LONG(RealToLong, 3, D(2));
REAL(RealFromSingle, 3, (double)S(2));
SINGLE(SingleAdd, 4, S(2) + S(3));
SINGLE(SingleSub, 4, S(2) - S(3));
SINGLE(SingleMul, 4, S(2) * S(3));
SINGLE(SingleDiv, 4, S(2) / S(3));
SINGLE(SingleMulAdd, 5, fmaf(S(2), S(3), S(4)));
SINGLE(SingleSqrt, 3, sqrtf(S(2)));
SINGLE(SingleFromLong, 3, (float)L(2));
SINGLE(SingleFromReal, 3, (float)D(2));

LONG(PointerToLong, 3, (uintptr_t)pointer_of(R(2)));
LONG(PointerFromLong, 3, (intptr_t)L(2));
INT(IsBigEndian, 2, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
INT(PointerBytes, 2, sizeof(void *));
