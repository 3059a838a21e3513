/* QEMU's RISC-V `virt` machine. */
#include "board.h"

#define UART_DATA (*(volatile char *)0x10000000)
#define POWER (*(volatile uint32_t *)0x100000)

enum { POWER_OFF = 0x5555, POWER_OFF_WITH_STATUS = 0x3333 };

__asm__(".section .start, \"ax\"\n"
        "la sp, stack_top\n"
        "j reset\n"
        ".text");

void board_send(char byte) { UART_DATA = byte; }

void m2c_port_exit(int status) {
    for (;;) POWER = status == 0 ? POWER_OFF : (uint32_t)status << 16 | POWER_OFF_WITH_STATUS;
}
