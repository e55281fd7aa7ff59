/* Text about an exception, on its way to standard error or into a string. */
#ifndef SMELT_SINK_H
#define SMELT_SINK_H

#include "../heap.h"

#include <stdbool.h>

void smelt_sys_report(const char *text, int32_t length);

/* Unless it reports, it counts the bytes, and copies them if it has somewhere to put them. */
typedef struct {
    bool reports;
    char *bytes;
    size_t length;
} Sink;

#define STANDARD_ERROR (&(Sink){.reports = true})

static inline void put_bytes(Sink *sink, const char *bytes, size_t count) {
    if (sink->reports)
        smelt_sys_report(bytes, (int32_t)count);
    else if (sink->bytes)
        memcpy(sink->bytes + sink->length, bytes, count);
    sink->length += count;
}

static inline void put(Sink *sink, const char *text) {
    put_bytes(sink, text, strlen(text));
}

/* With zeros in front, up to `least` digits. */
static inline void put_digits(Sink *sink, uint64_t number, unsigned base, size_t least) {
    char digits[20];
    size_t count = 0;
    for (; number > 0 || count < least; number /= base)
        digits[sizeof digits - ++count] = "0123456789ABCDEF"[number % base];
    put_bytes(sink, digits + sizeof digits - count, count);
}

static inline void put_number(Sink *sink, uint64_t number) {
    put_digits(sink, number, 10, 1);
}

#endif
