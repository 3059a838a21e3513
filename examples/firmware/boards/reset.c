/* What stands in for the C library on the 32-bit boards. */
#include "board.h"

/* From sections.ld. */
extern char data_image[], data_start[], data_end[], bss_end[];

/* Writes go through volatile, or the compiler would turn these loops into calls of themselves. */
void *memset(void *to, int byte, size_t count) {
    volatile char *target = to;
    while (count-- > 0) target[count] = (char)byte;
    return to;
}

void *memcpy(void *to, const void *from, size_t count) {
    volatile char *target = to;
    for (size_t i = 0; i < count; i++) target[i] = ((const char *)from)[i];
    return to;
}

void *memmove(void *to, const void *from, size_t count) {
    volatile char *target = to;
    if ((uintptr_t)to < (uintptr_t)from) return memcpy(to, from, count);
    while (count-- > 0) target[count] = ((const char *)from)[count];
    return to;
}

int memcmp(const void *a, const void *b, size_t count) {
    const unsigned char *left = a, *right = b;
    for (size_t i = 0; i < count; i++)
        if (left[i] != right[i]) return left[i] - right[i];
    return 0;
}

uint8_t board_read_flash(const uint8_t *address) { return *address; }

void reset(void) {
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(data_end, 0, (uintptr_t)bss_end - (uintptr_t)data_end);
    run_program(bss_end);
}
