/* Builds an image's constants, as static objects in this machine's word size and byte order. */
#include "reader.h"

enum { INT_KIND, LONG_KIND, BIG_KIND, TEXT_KIND, RECORD_KIND, CLOSURE_KIND, KIND_COUNT };

#define BLOCK_BYTES ((size_t)32 << 10)

/* A zeroed object that is never freed. Its size is a multiple of 8. */
static value new_static(uint32_t header, size_t bytes) {
    static char *next, *end;
    if ((size_t)(end - next) < bytes) {
        size_t block = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        next = memset(smelt_vm_resize(NULL, block), 0, block);
        end = next + block;
    }
    return allocate(&next, header | SMELT_STATIC, bytes);
}

static value new_array(uint32_t element_bytes, uint32_t length) {
    value array = new_static(SMELT_ARRAY_HEADER(element_bytes, 0),
                             (size_t)smelt_array_bytes(element_bytes, length));
    ((uint32_t *)array)[1] = length;
    return array;
}

static value number(int64_t bits, bool is_long) {
    uint64_t room[2];
    char *hp = (char *)room;
    value made = is_long ? make_long(&hp, bits) : make_int(&hp, (int32_t)bits);
    if (made & 1)
        return made;
    value box = new_static(header_of(made), sizeof room);
    ((int64_t *)box)[1] = long_of(made);
    return box;
}

static value read_big(struct reader *in) {
    bool negative = read_below(in, 2);
    size_t count = read_count(in), limbs = (count + sizeof(value) - 1) / sizeof(value);
    const uint8_t *bytes = read_bytes(in, count);
    require(count == 0 || bytes[count - 1] != 0);
    if (limbs <= 1) {
        value magnitude = (value)little_endian(bytes, count);
        if (magnitude < ((value)1 << (8 * sizeof(value) - 2)) + negative)
            return SMALL(negative ? -magnitude : magnitude);
    }
    value big = new_array(sizeof(value), (uint32_t)limbs + 1), *words = smelt_data((void *)big);
    words[0] = negative;
    for (size_t i = 0; i < count; i++)
        words[1 + i / sizeof(value)] |= (value)bytes[i] << 8 * (i % sizeof(value));
    return big;
}

static value read_text(struct reader *in) {
    uint32_t width = read_below(in, 5), length = read_count(in);
    require(width == 1 || width == 2 || width == 4);
    const uint8_t *bytes = read_bytes(in, (uint64_t)width * length);
    value text = new_array(width, length);
    uint8_t *data = smelt_data((void *)text);
    size_t reversal = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? width - 1 : 0;
    for (size_t i = 0; i < (size_t)width * length; i++)
        data[i ^ reversal] = bytes[i];
    return text;
}

static value new_record(uint32_t tag, uint32_t count) {
    return new_static(record_header(tag, count), smelt_record_bytes(record_header(tag, count)));
}

static value read_record(struct reader *in) {
    uint32_t tag = read_below(in, REF_TAG + 1), count = read_below(in, MAX_FIELDS);
    value record = new_record(tag, count);
    for (uint32_t i = 0; i < count; i++)
        FIELD(record, i) = read_constant_index(in);
    return record;
}

static value read_constant(struct reader *in) {
    switch (read_below(in, KIND_COUNT)) {
    case INT_KIND:
        return number(read_signed(in), false);
    case LONG_KIND:
        return number(read_signed(in), true);
    case BIG_KIND:
        return read_big(in);
    case TEXT_KIND:
        return read_text(in);
    case RECORD_KIND:
        return read_record(in);
    default: {
        uint32_t function = read_below(in, INT32_MAX);
        value closure = new_record(CLOSURE_TAG, 1);
        smelt_vm_refer(&FIELD(closure, 0), true, function);
        return closure;
    }
    }
}

void smelt_vm_read_constant(struct reader *in) {
    value constant = read_constant(in);
    PUSH(smelt_vm_program.constants, constant);
}
