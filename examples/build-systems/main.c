#include <stdio.h>

#include "scoring.h"

int main(void) {
    printf("%ld %ld\n", (long)dice_score(1, 2, 4), (long)dice_score(6, 6, 6));
    return 0;
}
