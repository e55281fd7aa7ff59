/* What a program without an operating system needs of its board. A board's own C files include
 * this as <smelt-board.h>. docs/bare-metal.md explains it. */
#ifndef SMELT_BOARD_H
#define SMELT_BOARD_H

#include <stddef.h>
#include <stdint.h>

/* Defined by the board. */

struct smelt_region {
    char *start, *end;
};

/* The memory for the heap and the stacks. It need not be cleared, and it may hold the stack on which
 * smelt_start is called. Addresses below 4096 are left unused. */
struct smelt_region smelt_board_memory(void);

/* Writes all the bytes. The stream is 1 for standard output and 2 for standard error. */
void smelt_board_write(int stream, const char *bytes, size_t count);

_Noreturn void smelt_board_exit(int status);

/* Nanoseconds since some fixed moment. It never goes back. */
uint64_t smelt_board_clock(void);

/* Optional. Waits for a byte of standard input, and gives -1 at its end. */
int smelt_board_read(void);

/* Defined by the runtime. */

/* Runs the program. Call it with .data in place, .bss zero, the floating-point unit on, and 1 KB
 * of stack. */
_Noreturn void smelt_start(void);

/* For a board's exception handler: flushes the program's output, reports and exits with 1. */
_Noreturn void smelt_fault(uintptr_t cause, uintptr_t instruction, uintptr_t address);

#endif
