/* A board of one's own: QEMU's `virt`, started from its flash. docs/bare-metal.md builds it. */
#include <smelt-board.h>
#include <string.h>

/* From link.ld. */
extern char data_in_flash[], data_start[], data_end[], free_start[], ram_end[];

static volatile uint32_t *const uart = (uint32_t *)0x09000000;
enum { DATA = 0, FLAGS = 6, CONTROL = 12, FULL = 1 << 5, ENABLE = 0x101 };

/* start.S comes here. */
_Noreturn void board_start(void) {
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(data_end, 0, (size_t)(free_start - data_end));
    uart[CONTROL] = ENABLE;
    smelt_start();
}

struct smelt_region smelt_board_memory(void) {
    return (struct smelt_region){free_start, ram_end};
}

void smelt_board_write(int stream, const char *bytes, size_t count) {
    (void)stream;
    while (count > 0) {
        if (!(uart[FLAGS] & FULL)) {
            uart[DATA] = (uint8_t)*bytes++;
            count--;
        }
    }
}

/* Asks the firmware to switch the power off. */
void smelt_board_exit(int status) {
    (void)status;
    __asm__ volatile("ldr x0, =0x84000008\n\thvc #0" : : : "x0");
    for (;;)
        continue;
}

/* The counter runs at 62.5 MHz. */
uint64_t smelt_board_clock(void) {
    uint64_t ticks;
    __asm__ volatile("mrs %0, cntvct_el0" : "=r"(ticks));
    return ticks * 16;
}
