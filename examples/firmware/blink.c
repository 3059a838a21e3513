/* The light of blink.m, shown on the serial line. */
#include "boards/board.h"

#include <stdbool.h>

void set_led(bool on) { board_send(on ? '*' : '.'); }
