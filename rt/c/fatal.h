/* The parts of smelt_fatal that depend on where the program runs. */
#ifndef SMELT_FATAL_H
#define SMELT_FATAL_H

#include <stdarg.h>
#include <stddef.h>

#if __STDC_HOSTED__

#include <stdio.h>

#define SMELT_FATAL_BYTES 512
#define smelt_format vsnprintf

#else

#define SMELT_FATAL_BYTES 160

/* The format may hold %s, %zu and %zx. */
void smelt_format(char *text, size_t size, const char *format, va_list arguments);

#endif

/* A program prints the message and exits with status 1. A library returns it to its caller. */
_Noreturn void smelt_report_fatal(const char *message);

#endif
