/* The end of a program on a board. */
#include "../gc/gc.h"
#include "../interrupts.h"
#include "../stacks.h"
#include "../smelt-board.h"

#include <stdarg.h>
#include <stdlib.h>

void smelt_flush(void) __attribute__((weak));

static char message[160];
static size_t message_length;

void smelt_exit(int32_t status) {
    smelt_board_exit(status);
}

static void append(char letter) {
    if (message_length < sizeof message - 1)
        message[message_length++] = letter;
}

static void append_number(size_t number, unsigned base) {
    if (number >= base)
        append_number(number / base, base);
    append("0123456789abcdef"[number % base]);
}

/* The format may hold %s, %zu and %zx. */
static void compose(const char *format, va_list arguments) {
    for (; *format; format++) {
        if (*format != '%') {
            append(*format);
        } else if (*++format == 's') {
            for (const char *text = va_arg(arguments, const char *); *text; text++)
                append(*text);
        } else {
            append_number(va_arg(arguments, size_t), *++format == 'x' ? 16 : 10);
        }
    }
    message[message_length++] = '\n';
}

static _Noreturn void report_and_exit(void) {
    smelt_board_write(2, message, message_length);
    smelt_board_exit(1);
}

static void flush_and_exit(void) {
    smelt_flush();
    report_and_exit();
}

void smelt_fatal(const char *format, ...) {
    /* A failure while flushing must not hide the first one. */
    if (message_length > 0)
        report_and_exit();
    va_list arguments;
    va_start(arguments, format);
    compose(format, arguments);
    va_end(arguments);
    if (!smelt_flush || !smelt_stacks_started())
        report_and_exit();
    smelt_atomic_begin();
    smelt_gc_prepare_to_die();
    smelt_stacks_restart(flush_and_exit);
}

void abort(void) {
    smelt_fatal("aborted");
}

void smelt_fault(uintptr_t cause, uintptr_t instruction, uintptr_t address) {
    smelt_fatal("processor exception: cause 0x%zx, instruction 0x%zx, address 0x%zx", (size_t)cause,
                (size_t)instruction, (size_t)address);
}
