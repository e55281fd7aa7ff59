/* Giving up, once the program's output is flushed. */
#include "fatal.h"

#include "gc/gc.h"
#include "interrupts.h"
#include "stacks.h"

void smelt_flush(void) __attribute__((weak));

static char message[SMELT_FATAL_BYTES];

static void flush_and_report(void) {
    smelt_flush();
    smelt_report_fatal(message);
}

void smelt_fatal(const char *format, ...) {
    /* A failure while flushing must not hide the first one. */
    if (message[0])
        smelt_report_fatal(message);
    va_list arguments;
    va_start(arguments, format);
    smelt_format(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!smelt_flush || !smelt_stacks_started())
        smelt_report_fatal(message);
    smelt_atomic_begin();
    smelt_gc_prepare_to_die();
    smelt_stacks_restart(flush_and_report);
}
