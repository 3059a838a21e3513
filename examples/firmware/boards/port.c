/* What a freestanding m2c program needs on any board: a heap, a stack limit and a serial line. */
#include "board.h"

/* For the frames between two of the program's stack checks, and for reporting an overflow. */
#define STACK_RESERVE (sizeof(void *) * 128)

void run_program(const char *stack_end) {
    static uint32_t heap[HEAP_BYTES / sizeof(uint32_t)];
    m2c_init(heap, sizeof heap);
    m2c_limit_stack((uintptr_t)__builtin_frame_address(0) - (uintptr_t)stack_end - STACK_RESERVE);
    m2c_port_exit(m2c_main());
}

void m2c_port_write(const char *bytes, size_t count) {
    while (count-- > 0) board_send(*bytes++);
}

#ifdef INPUT
/* A device would read its UART. Here the input is a recording, kept in flash. */
extern const uint8_t input_start[], input_end[];
__asm__(".section .progmem.input, \"a\"\n"
        "input_start: .incbin \"" INPUT "\"\n"
        "input_end: .text");

int m2c_port_read(void) {
    static const uint8_t *next = input_start;
    return next == input_end ? -1 : board_read_flash(next++);
}
#else
int m2c_port_read(void) { return -1; }
#endif
