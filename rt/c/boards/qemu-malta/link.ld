/* QEMU's `malta` board, with the whole image loaded into RAM. Smelt defines smelt_ram_size, and
 * smelt_least_free as the least that the heap and the stacks need. */
ENTRY(_start)

__ram_start = 0x80000000;
__ram_end = __ram_start + smelt_ram_size;

SECTIONS {
    /* The loader leaves its arguments in the first 16 KB. */
    . = __ram_start + 16K;
    .text : { KEEP(*(.text.start)) *(.text .text.*) }
    .rodata : { *(.rodata .rodata.*) }
    .data : { *(.data .data.* .sdata .sdata.* .got) }
    .bss : ALIGN(16) {
        __bss_start = .;
        *(.bss .bss.* .sbss .sbss.* COMMON)
        . = ALIGN(16);
        __bss_end = .;
    }
    __free_start = .;
    /DISCARD/ : { *(.comment .note.* .eh_frame .pdr .mdebug.* .reginfo .MIPS.abiflags) }
}

ASSERT(__free_start + smelt_least_free <= __ram_end,
       "the program, its heap and its stack do not fit in the board's RAM (see --ram-size)")
