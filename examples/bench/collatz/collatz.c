#include <stdio.h>
#include <stdlib.h>

static long steps(long n) {
    long count = 0;
    for (; n != 1; count++) {
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    }
    return count;
}

int main(int argc, char **argv) {
    long limit = argc > 1 ? atol(argv[1]) : 0;
    long best = 0;
    for (long start = 1; start < limit; start++) {
        long count = steps(start);
        if (count > best) {
            best = count;
        }
    }
    printf("%ld\n", best);
    return 0;
}
