/* The BBC micro:bit. Output and the exit status go to the debugger, by semihosting. */
#include "board.h"

enum { WRITE_CHARACTER = 0x03, EXIT_EXTENDED = 0x20, APPLICATION_EXIT = 0x20026 };

static void ask_debugger(int request, const void *argument) {
    register int r0 __asm__("r0") = request;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_send(char byte) { ask_debugger(WRITE_CHARACTER, &byte); }

void m2c_port_exit(int status) {
    const int reason[] = {APPLICATION_EXIT, status};
    for (;;) ask_debugger(EXIT_EXTENDED, reason);
}

static void crash(void) { m2c_port_exit(139); }

extern char stack_top[];
void reset(void);

__attribute__((section(".start"), used)) static const struct {
    char *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, crash, crash};
