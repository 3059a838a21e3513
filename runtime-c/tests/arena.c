/* Holds the bare-metal heap against a map of its bytes, through random allocations and frees. */
#define M2C_FREESTANDING 1
#include "../runtime.c"

#include "shapes.h"

#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum { HEAP_BYTES = 2048, PLACES = 40 };

static uint64_t heap[HEAP_BYTES / 8];
static char taken[HEAP_BYTES];
static jmp_buf refused;

void m2c_port_write(const char *bytes, size_t count) { (void)bytes, (void)count; }

int m2c_port_read(void) { return -1; }

void m2c_port_exit(int status) { longjmp(refused, status); }

static size_t first_fit(size_t bytes) {
    size_t run = 0, at = 0;
    for (; at < HEAP_BYTES && run < bytes; at++) run = taken[at] ? 0 : run + 1;
    return run == bytes ? at - run : HEAP_BYTES;
}

/* Gives 0 if the heap refuses. */
static m2c_value try_to_allocate(size_t words) {
    if (setjmp(refused) != 0) return 0;
    return m2c_allocate(words);
}

int main(void) {
    m2c_value cells[PLACES] = {0};
    size_t words[PLACES] = {0}, used = 0, peak = 0, refusals = 0;
    m2c_init(heap, sizeof heap);
    for (int turn = 0; turn < 50000; turn++) {
        const int place = rand() % PLACES;
        if (cells[place] == 0) words[place] = 1 + (size_t)rand() % (turn / 1000 % 2 ? 4 : 40);
        const size_t bytes = M2C_CELL_BYTES(words[place]);
        if (cells[place] != 0) {
            for (size_t i = 0; i < bytes; i++) assert(((char *)cells[place])[i] == place);
            memset(taken + (cells[place] - (uintptr_t)heap), 0, bytes);
            m2c_free_cell(cells[place], words[place]);
            cells[place] = 0;
            used -= bytes;
        } else if ((cells[place] = try_to_allocate(words[place])) != 0) {
            assert(cells[place] - (uintptr_t)heap == first_fit(bytes));
            memset(taken + (cells[place] - (uintptr_t)heap), 1, bytes);
            memset((void *)cells[place], place, bytes);
            used += bytes;
            if (used > peak) peak = used;
        } else {
            assert(first_fit(bytes) == HEAP_BYTES);
            refusals++;
        }
        assert(m2c_heap_used() == used && m2c_heap_peak() == peak);
    }
    assert(refusals > 0);
    return 0;
}
