/* QEMU's `virt` board for AArch64. With semihosting, standard error and the exit status go to the
 * host; without it, all text goes to the UART and the board is switched off. */
#include <smelt-board.h>

/* The PL011 UART. */
#define UART_DATA (*(volatile uint32_t *)0x09000000)
#define UART_FLAGS (*(volatile uint32_t *)0x09000018)
#define UART_CONTROL (*(volatile uint32_t *)0x09000030)
enum { RECEIVER_EMPTY = 1 << 4, TRANSMITTER_FULL = 1 << 5, ALL_ENABLED = 0x301 };

enum { HOST_WRITE_BYTE = 0x03, HOST_EXIT = 0x18, APPLICATION_EXIT = 0x20026 };
enum { CONTROL_D = 4, NANOSECONDS = 1000000000 };

extern char __free_start[], __ram_end[];
long board_semihost(long operation, const void *argument);

struct smelt_region smelt_board_memory(void) {
    UART_CONTROL = ALL_ENABLED;
    return (struct smelt_region){__free_start, __ram_end};
}

void smelt_board_write(int stream, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (stream == 2 && board_semihost(HOST_WRITE_BYTE, bytes + i) != -1)
            continue;
        while (UART_FLAGS & TRANSMITTER_FULL)
            continue;
        UART_DATA = (uint8_t)bytes[i];
    }
}

int smelt_board_read(void) {
    while (UART_FLAGS & RECEIVER_EMPTY)
        continue;
    int byte = UART_DATA & 0xFF;
    return byte == CONTROL_D ? -1 : byte == '\r' ? '\n' : byte;
}

void smelt_board_exit(int status) {
    board_semihost(HOST_EXIT, (long[]){APPLICATION_EXIT, status});
    register uint64_t system_off __asm__("x0") = 0x84000008;
    for (;;)
        __asm__ volatile("hvc #0" : "+r"(system_off));
}

uint64_t smelt_board_clock(void) {
    uint64_t ticks, frequency;
    __asm__ volatile("isb\n\tmrs %0, cntvct_el0\n\tmrs %1, cntfrq_el0"
                     : "=r"(ticks), "=r"(frequency));
    return ticks / frequency * NANOSECONDS + ticks % frequency * NANOSECONDS / frequency;
}
