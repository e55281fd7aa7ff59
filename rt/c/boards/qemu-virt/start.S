/* Start-up code for QEMU's `virt` board, which enters it at EL1 with the MMU off. */

    .section .text.start, "ax"
    .balign 2048
    .global _start
/* This is also the table of exception vectors, whose first 0x200 bytes serve a mode not in use. */
_start:
    adr x0, _start
    msr vbar_el1, x0
    mov x0, #(3 << 20)              /* floating point and SIMD */
    msr cpacr_el1, x0
    isb

    ldr x0, =__bss_start
    ldr x1, =__bss_end
1:  cmp x0, x1
    b.hs 2f
    str xzr, [x0], #8
    b 1b

2:  ldr x0, =__ram_end
    mov sp, x0
    b smelt_start

/* long board_semihost(long operation, const void *argument): -1 if no host is listening. */
    .global board_semihost
board_semihost:
    hlt #0xf000
    ret

    .ltorg

/* A synchronous exception. Interrupts stay masked. */
    .org 0x200
    mrs x1, elr_el1
    adr x0, board_semihost
    cmp x0, x1
    b.eq 1f
    mrs x0, esr_el1
    mrs x2, far_el1
    b smelt_fault
1:  mov x0, #-1
    msr elr_el1, lr
    eret
