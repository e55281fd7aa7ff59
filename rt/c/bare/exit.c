/* The end of a program on a board. */
#include "../heap.h"
#include "../smelt-board.h"

#include <stdlib.h>

void smelt_exit(int32_t status) {
    smelt_board_exit(status);
}

void abort(void) {
    smelt_fatal("aborted");
}

void smelt_fault(uintptr_t cause, uintptr_t instruction, uintptr_t address) {
    smelt_fatal("processor exception: cause 0x%zx, instruction 0x%zx, address 0x%zx", (size_t)cause,
                (size_t)instruction, (size_t)address);
}
