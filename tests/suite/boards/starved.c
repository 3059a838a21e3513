/* Runs starved.m in ever larger heaps, starting afresh after each error, until it succeeds. */
#include "boards/board.h"

void starved_init(void *heap, size_t bytes);
int starved_main(void);

static void *restart[5];
static unsigned char *heap;
static size_t heap_bytes, lent;

void starved_port_write(const char *bytes, size_t count) { m2c_port_write(bytes, count); }

void starved_port_exit(int status) {
    if (status != 70 || heap[lent] != 0xA5) m2c_port_exit(1);
    __builtin_longjmp(restart, 1);
}

/* port.c calls these three. */
void m2c_init(void *all, size_t bytes) { heap = all, heap_bytes = bytes; }

void m2c_limit_stack(size_t bytes) { (void)bytes; }

int m2c_main(void) {
    if (__builtin_setjmp(restart)) lent += 4;
    if (lent == heap_bytes) return 2;
    heap[lent] = 0xA5;
    starved_init(heap, lent);
    return starved_main();
}
