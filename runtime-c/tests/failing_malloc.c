/* For a program built with -Dmalloc=failing_malloc: call number $FAILING, from 0, is refused. */
#undef malloc
#include <stdio.h>
#include <stdlib.h>

void *failing_malloc(size_t bytes) {
    static long calls;
    if (calls++ != atol(getenv("FAILING"))) return malloc(bytes);
    fputs("refused\n", stderr);
    return NULL;
}
