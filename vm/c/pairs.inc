/* Part of `interpret`: the instructions that may start a pair. Each macro does the work of one, and
 * leaves `pc` at the next. */

#define ASSIGN(cells, result) \
    R(1) = (result);          \
    pc += (cells)

#define BRANCH(condition)     \
    if (condition)            \
        GO(label_at(pc + 3)); \
    pc += 4

#define DO_Move ASSIGN(3, R(2))
#define DO_Small ASSIGN(3, (value)(intptr_t)pc[2])
#define DO_Field ASSIGN(4, AT(R(2), pc[3]))
#define DO_GetRef ASSIGN(3, FIELD(R(2), 0))
#define DO_AddBy ASSIGN(4, make_int(&hp, (int32_t)(U(2) + (uint32_t)pc[3])))
#define DO_IfIs BRANCH(R(1) == (value)(intptr_t)pc[2])
#define DO_UnlessLess BRANCH(!is_less(R(1), R(2)))

#define DO_Field2                \
    value record = R(1);         \
    R(2) = AT(record, pc[3]);    \
    R(4) = AT(record, pc[5]);    \
    pc += 6

#define DO_Record2               \
    NEW_RECORD(pc[2], 2);        \
    FIELD(record, 0) = R(3);     \
    FIELD(record, 1) = R(4);     \
    ASSIGN(5, record)

#define DO_AddCheckedBy                                            \
    int32_t sum;                                                   \
    if (smelt_unlikely(__builtin_add_overflow(I(2), pc[3], &sum))) \
        goto overflow;                                             \
    ASSIGN(4, make_int(&hp, sum))

#define DO_Loop  \
    POLL(pc[2]); \
    pc = label_at(pc + 1)

#define PAIR(first, second)    \
    first##_then_##second: {   \
        DO_##first;            \
        goto second;           \
    }

#define ALONE_AND_PAIRED(first) \
    first: {                    \
        DO_##first;             \
        GO(pc);                 \
    }                           \
    SECONDS(PAIR, first)

FIRSTS(ALONE_AND_PAIRED)
