/* Start-up code for QEMU's `malta` board, whose loader has mapped the devices. */

#define BAD_ADDRESS $8
#define COUNT $9
#define COMPARE $11
#define STATUS $12
#define CAUSE $13
#define EPC $14
#define EBASE $15, 1
#define DEBUG $23
#define DEBUG_EPC $24

/* A status with floating point and the timer's interrupt enabled. */
#define RUNNING 0x20008001

    .set noreorder
    .section .text.start, "ax"
    .balign 4096
/* The exception vectors: this one for unmapped addresses, and the general one at 0x180. */
vectors:
    b exception
    nop

    .global _start
_start:
    lui $t0, %hi(vectors)
    addiu $t0, %lo(vectors)
    mtc0 $t0, EBASE
    lui $t0, %hi(__bss_start)
    addiu $t0, %lo(__bss_start)
    lui $t1, %hi(__bss_end)
    addiu $t1, %lo(__bss_end)
1:  sw $zero, 0($t0)
    addiu $t0, 4
    bne $t0, $t1, 1b
    nop

    lui $t0, 0x8000
    mtc0 $zero, COUNT
    mtc0 $t0, COMPARE
    li $t0, RUNNING
    mtc0 $t0, STATUS
    ehb

    lui $sp, %hi(__ram_end - 16)
    j smelt_start
    addiu $sp, %lo(__ram_end - 16)

/* int board_semihost(a, b, c, int operation): -1 if no host is listening. */
    .global board_semihost
board_semihost:
    move $t9, $a3
    sdbbp 1
    jr $ra
    nop

    .org 0x180
exception:
    mfc0 $k0, CAUSE
    andi $k0, 0x7c
    bnez $k0, fault

/* The timer interrupts each time that the counter's top bit changes. */
    lui $k1, %hi(board_half_periods)
    lw $k0, %lo(board_half_periods)($k1)
    addiu $k0, 1
    sw $k0, %lo(board_half_periods)($k1)
    addiu $k0, 1
    sll $k0, 31
    mtc0 $k0, COMPARE
    ehb
    eret

fault:
    mfc0 $k0, DEBUG
    sll $k0, 1
    bltz $k0, no_host
    mfc0 $a0, CAUSE
    mfc0 $a1, EPC
    j smelt_fault
    mfc0 $a2, BAD_ADDRESS

/* A semihosting call became a debug exception, whose vector in the loader's ROM faults. */
no_host:
    li $v0, RUNNING
    mtc0 $v0, STATUS
    mtc0 $ra, DEBUG_EPC
    li $v0, -1
    ehb
    deret

    .bss
    .balign 4
    .global board_half_periods
board_half_periods:
    .space 4
