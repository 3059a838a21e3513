/* What joins a board, the port and the generated C. */
#include <stddef.h>
#include <stdint.h>

/* The generated C provides these. `m2c emit --header` can write them too. */
void m2c_init(void *heap, size_t bytes);
void m2c_limit_stack(size_t bytes);
int m2c_main(void);

/* port.c provides these. `stack_end` is the lowest address that the stack may reach. */
void run_program(const char *stack_end);
void m2c_port_write(const char *bytes, size_t count);
int m2c_port_read(void);

/* Each board provides these. */
void board_send(char byte);
uint8_t board_read_flash(const uint8_t *address);
void m2c_port_exit(int status);
