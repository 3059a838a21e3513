/* Firmware for running a freestanding program on the host. */
#include <stdio.h>
#include <stdlib.h>

void m2c_init(void *heap, size_t bytes);
int m2c_main(void);

void m2c_port_write(const char *bytes, size_t count) { fwrite(bytes, 1, count, stdout); }

int m2c_port_read(void) { return getchar(); }

void m2c_port_exit(int status) { exit(status); }

int main(void) {
    static char heap[1 << 20];
    m2c_init(heap + 1, sizeof heap - 1); /* A heap need not be aligned. */
    return m2c_main();
}
