/* As much of vsnprintf as the runtime's messages need on a board. */
#include "../fatal.h"

/* The last byte is kept for the NUL. */
struct buffer {
    char *next, *last;
};

static void append(struct buffer *buffer, char letter) {
    if (buffer->next < buffer->last)
        *buffer->next++ = letter;
}

static void append_number(struct buffer *buffer, size_t number, unsigned base) {
    if (number >= base)
        append_number(buffer, number / base, base);
    append(buffer, "0123456789abcdef"[number % base]);
}

void smelt_format(char *text, size_t size, const char *format, va_list arguments) {
    struct buffer buffer = {text, text + size - 1};
    for (; *format; format++) {
        if (*format != '%') {
            append(&buffer, *format);
        } else if (*++format == 's') {
            for (const char *part = va_arg(arguments, const char *); *part; part++)
                append(&buffer, *part);
        } else {
            append_number(&buffer, va_arg(arguments, size_t), *++format == 'x' ? 16 : 10);
        }
    }
    *buffer.next = '\0';
}
