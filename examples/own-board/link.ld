/* The code and the constants stay in flash. The start-up code copies .data to RAM. */
ENTRY(_start)

MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x40000000, LENGTH = 64K
}

SECTIONS {
    .text : { KEEP(*(.text.start)) *(.text .text.*) } > FLASH
    .rodata : { *(.rodata .rodata.*) } > FLASH
    .data : ALIGN(8) { *(.data .data.* .got) . = ALIGN(8); } > RAM AT> FLASH
    .bss : ALIGN(8) { *(.bss .bss.*) . = ALIGN(8); } > RAM
}

data_in_flash = LOADADDR(.data);
data_start = ADDR(.data);
data_end = data_start + SIZEOF(.data);
free_start = ADDR(.bss) + SIZEOF(.bss);
ram_end = ORIGIN(RAM) + LENGTH(RAM);
