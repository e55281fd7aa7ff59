/* The first instructions after a reset. */
    .section .text.start, "ax"
    .global _start
_start:
    mov x0, #(3 << 20)              /* turn on floating point */
    msr cpacr_el1, x0
    isb
    ldr x0, =ram_end
    mov sp, x0
    b board_start
