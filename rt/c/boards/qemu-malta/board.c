/* QEMU's `malta` board for MIPS. With semihosting, standard error and the exit status go to the
 * host; without it, all text goes to the UART and the board is switched off. */
#include <smelt-board.h>

/* The 16550 UART, through the uncached segment. */
#define UART_DATA (*(volatile uint8_t *)0xB80003F8)
#define UART_STATUS (*(volatile uint8_t *)0xB80003FD)
enum { RECEIVED = 1 << 0, TRANSMITTER_READY = 1 << 5, TRANSMITTER_IDLE = 1 << 6 };

/* The PCI bridge, and the south bridge's power management at the port that it is given below. */
#define PCI_ADDRESS (*(volatile uint32_t *)0xBBE00CF8)
#define PCI_DATA (*(volatile uint32_t *)0xBBE00CFC)
#define POWER_CONTROL (*(volatile uint16_t *)0xB8001004)
#define POWER_DEVICE 0x80005300
enum { POWER_BASE = 0x40, POWER_PORT = 0x1000, POWER_ENABLE = 0x80, SWITCH_OFF = 0x2000 };

enum { HOST_EXIT = 1, HOST_WRITE = 5 };
enum { CONTROL_D = 4 };

extern char __free_start[], __ram_end[];
extern volatile uint32_t board_half_periods;
int board_semihost(int number, const char *bytes, size_t count, int operation);

struct smelt_region smelt_board_memory(void) {
    return (struct smelt_region){__free_start, __ram_end};
}

static void await(int status) {
    while (!(UART_STATUS & status))
        continue;
}

void smelt_board_write(int stream, const char *bytes, size_t count) {
    if (stream == 2 && board_semihost(2, bytes, count, HOST_WRITE) != -1)
        return;
    for (size_t i = 0; i < count; i++) {
        await(TRANSMITTER_READY);
        UART_DATA = (uint8_t)bytes[i];
    }
}

int smelt_board_read(void) {
    await(RECEIVED);
    int byte = UART_DATA;
    return byte == CONTROL_D ? -1 : byte == '\r' ? '\n' : byte;
}

void smelt_board_exit(int status) {
    await(TRANSMITTER_IDLE);
    board_semihost(status, NULL, 0, HOST_EXIT);
    PCI_ADDRESS = POWER_DEVICE | POWER_BASE;
    PCI_DATA = POWER_PORT | 1;
    PCI_ADDRESS = POWER_DEVICE | POWER_ENABLE;
    PCI_DATA = 1;
    for (;;)
        POWER_CONTROL = SWITCH_OFF;
}

/* The 32-bit counter runs at 160 MHz. Its top bit shows an interrupt that is yet to be counted. */
uint64_t smelt_board_clock(void) {
    uint32_t halves = board_half_periods, count;
    __asm__ volatile("mfc0 %0, $9" : "=r"(count) : : "memory");
    halves += (halves ^ count >> 31) & 1;
    return ((uint64_t)(halves >> 1) << 32 | count) * 25 / 4;
}
