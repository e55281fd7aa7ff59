/* Converting values on their way to and from C. */
#include "machine.h"

/* A ref holds a value, so C is given a copy of its contents in C's form. */
struct lent {
    size_t count;
    struct {
        value ref;
        uint32_t bytes;
        uint64_t copy;
    } refs[MAX_ARGUMENTS];
};

/* Those of the call in progress, until it returns or calls an export. */
static struct lent *outstanding;

static void take_back(void) {
    for (size_t i = 0; outstanding && i < outstanding->count; i++)
        store_value(&FIELD(outstanding->refs[i].ref, 0),
                    load_number(&smelt_hp, &outstanding->refs[i].copy, outstanding->refs[i].bytes));
    outstanding = NULL;
}

static void *lend(struct lent *lent, value ref, uint32_t bytes) {
    size_t index = 0;
    while (index < lent->count && lent->refs[index].ref != ref)
        index++;
    lent->count += index == lent->count;
    lent->refs[index].ref = ref;
    lent->refs[index].bytes = bytes;
    store_number(&lent->refs[index].copy, bytes, FIELD(ref, 0));
    outstanding = lent;
    return &lent->refs[index].copy;
}

INLINE uint64_t to_c(uint8_t type, value argument, struct lent *lent) {
    if (type == C_OBJECT)
        return argument;
    if (type == C_CONTENTS)
        return (uintptr_t)smelt_data((void *)argument);
    if (type == C_INT64 || type == C_REAL64 || type == C_POINTER)
        return (uint64_t)long_of(argument);
    if (type == C_REF)
        return (uintptr_t)&FIELD(argument, 0);
    if (type > C_REF)
        return (uintptr_t)lend(lent, argument, layout_bytes(type - C_REF));
    int32_t number = int_of(argument);
    return (uint64_t)(type == C_INT8 ? (int8_t)number : type == C_INT16 ? (int16_t)number : number);
}

INLINE value from_c(uint8_t type, uint64_t bits) {
    switch (type) {
    case C_INT8:
    case C_WORD8:
        return SMALL((uint8_t)bits);
    case C_INT16:
    case C_WORD16:
        return SMALL((uint16_t)bits);
    case C_INT32:
    case C_REAL32:
        return make_int(&smelt_hp, (int32_t)bits);
    case C_INT64:
    case C_REAL64:
        return make_long(&smelt_hp, (int64_t)bits);
    case C_BOOL:
        return SMALL((uint32_t)bits != 0);
    case C_POINTER:
        return make_long(&smelt_hp, (intptr_t)bits);
    case C_OBJECT:
        return (value)bits;
    default:
        return UNIT;
    }
}

static __attribute__((noinline)) value call_any(void *function, const struct symbol *type,
                                                const value *arguments) {
    uint64_t words[MAX_ARGUMENTS];
    struct lent lent;
    lent.count = 0;
    for (size_t i = 0; i < type->count; i++)
        words[i] = to_c(type->params[i], arguments[i], &lent);
    uint64_t result = smelt_vm_invoke(function, type, words);
    take_back();
    return from_c(type->result, result);
}

value smelt_vm_call_c(struct symbol *import, const value *arguments) {
    void *function = import->address;
    if (smelt_unlikely(!function))
        function = import->name[0] ? smelt_vm_address(import) : pointer_of(*arguments++);
    /* The types of most functions on reals and on big integers. */
    const uint8_t *params = import->params;
    if (import->count == 1 && params[0] == C_REAL64 && import->result == C_REAL64) {
        double result = ((double (*)(double))function)(real_of(arguments[0]));
        return make_real(&smelt_hp, result);
    }
    if (import->count == 2 && params[0] == C_OBJECT && params[1] == C_OBJECT &&
        import->result == C_OBJECT)
        return (value)((void *(*)(void *, void *))function)((void *)arguments[0],
                                                            (void *)arguments[1]);
    return call_any(function, import, arguments);
}

static uint32_t bytes_of(uint8_t type) {
    static const uint8_t sizes[C_TYPE_COUNT] = {
        [C_INT8] = 1,  [C_WORD8] = 1,  [C_INT16] = 2, [C_WORD16] = 2, [C_INT32] = 4,
        [C_BOOL] = 4,  [C_REAL32] = 4, [C_INT64] = 8, [C_REAL64] = 8, [C_POINTER] = sizeof(void *)};
    return sizes[type];
}

void smelt_vm_call_export(const char *name, void *const *arguments, void *result) {
    const struct symbol *export = smelt_vm_export(name);
    if (!export)
        smelt_fatal("C called the export `%s` before the program gave it a body", name);
    take_back();
    value fields[MAX_ARGUMENTS] = {UNIT};
    for (size_t i = 0; i < export->count; i++) {
        if (export->params[i] == C_OBJECT)
            fields[i] = *(value *)arguments[i];
        else
            fields[i] = load_number(&smelt_hp, arguments[i], bytes_of(export->params[i]));
        if (export->params[i] == C_BOOL)
            fields[i] = SMALL(fields[i] != SMALL(0));
    }
    value argument = export->count > 1 ? make_tuple(&smelt_hp, fields, export->count) : fields[0];
    value returned = smelt_vm_run_export(export, argument);
    if (export->result == C_OBJECT)
        *(value *)result = returned;
    else if (export->result != C_VOID)
        store_number(result, bytes_of(export->result), returned);
}
