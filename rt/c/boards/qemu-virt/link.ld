/* QEMU's `virt` board, with the whole image loaded into RAM. Smelt defines smelt_ram_size, and
 * smelt_least_free as the least that the heap and the stacks need. */
ENTRY(_start)

__ram_start = 0x40000000;
__ram_end = __ram_start + smelt_ram_size;

SECTIONS {
    . = __ram_start;
    .text : { KEEP(*(.text.start)) *(.text .text.*) }
    .rodata : { *(.rodata .rodata.*) }
    .data : { *(.data .data.* .got) }
    .bss : ALIGN(16) {
        __bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(16);
        __bss_end = .;
    }
    __free_start = .;
    /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

ASSERT(__free_start + smelt_least_free <= __ram_end,
       "the program, its heap and its stack do not fit in the board's RAM (see --ram-size)")
