/* The hardware of lock.m. A device would set pins; this reports on the serial line. */
#include "boards/board.h"

#include <stdbool.h>

static void report(const char *line) {
    while (*line != '\0') board_send(*line++);
}

int serial_receive(void) { return m2c_port_read(); }

void drive_bolt(bool shut) { report(shut ? "bolt shut\n" : "bolt open\n"); }

void sound_alarm(bool on) { report(on ? "alarm on\n" : "alarm off\n"); }
