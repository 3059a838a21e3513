#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_prime(long n) {
    for (long divisor = 2; divisor * divisor <= n; divisor++) {
        if (n % divisor == 0) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    long limit = argc > 1 ? atol(argv[1]) : 0;
    long count = 0;
    for (long n = 2; n < limit; n++) {
        count += is_prime(n);
    }
    printf("%ld\n", count);
    return 0;
}
