/* The memory of the 32-bit boards. The Makefile gives its addresses and sizes. */
MEMORY {
    flash (rx) : ORIGIN = flash_start, LENGTH = flash_size
    ram (rw) : ORIGIN = ram_start, LENGTH = ram_size
}

SECTIONS {
    .text : {
        KEEP(*(.start))
        *(.text*)
        *(.rodata* .srodata* .progmem* .ARM.exidx*)
        . = ALIGN(8);
    } > flash
    .data : ALIGN(8) { data_start = .; *(.data* .sdata*) data_end = .; } > ram AT > flash
    .bss : { *(.bss* .sbss* COMMON) bss_end = .; } > ram
    data_image = LOADADDR(.data);
    stack_top = ORIGIN(ram) + LENGTH(ram);
}
