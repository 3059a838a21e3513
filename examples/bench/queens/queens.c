#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct queen {
    long column;
    const struct queen *rest;
};

static bool safe(long column, const struct queen *placed) {
    for (long distance = 1; placed != NULL; placed = placed->rest, distance++) {
        if (placed->column == column || labs(placed->column - column) == distance) {
            return false;
        }
    }
    return true;
}

static long solutions(long n, long row, const struct queen *placed) {
    if (row == n) {
        return 1;
    }
    long count = 0;
    for (long column = 0; column < n; column++) {
        if (safe(column, placed)) {
            struct queen queen = {column, placed};
            count += solutions(n, row + 1, &queen);
        }
    }
    return count;
}

int main(int argc, char **argv) {
    printf("%ld\n", solutions(argc > 1 ? atol(argv[1]) : 0, 0, NULL));
    return 0;
}
