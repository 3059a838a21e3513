#include "game.h"

#include <stdio.h>
#include <string.h>

/* `label` must outlive the calls back into the library. */
int32_t visit(int32_t n, const char *label) {
    int32_t below = game_descend(n - 1);
    printf("%s ", game_greet("again", true));
    printf("%s\n", label);
    return below;
}

int main(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "overflow") == 0) return game_score(0, 50000) > 0;
    if (argc > 1) {
        m2c_limit_stack(100000);
        return game_depth(100000000);
    }
    printf("%d %d %d\n", (int)game_score(2, -3), game_best(), game_depth(1001));
    printf("%s\n", game_greet(game_greet("w\303\266rld", false), true));
    printf("%d\n", (int)game_descend(3));
    game_say("in order");
    printf("%d %d %d\n", game_pointer(argv) == argv, game_is_zero(0), game_is_zero(-5));
    return 0;
}
