#include <stdbool.h>

/* externs.m has a definition of this name, and does not call the C function. */
int reset(void);

#define LARGER(a, b) ((a) > (b) ? (a) : (b))

const char *after_space(const char *line);
