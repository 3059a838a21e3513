/* The Arduino Uno's processor. */
#include "board.h"

#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>

static void transmit(char character) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = character;
}

/* simavr shows only lines of printable text, so a byte goes as a mark and three octal digits. */
static void transmit_line(char mark, uint8_t byte) {
    transmit(mark);
    for (int8_t shift = 6; shift >= 0; shift -= 3) transmit('0' + (byte >> shift & 7));
    transmit('\n');
}

void board_send(char byte) { transmit_line('>', (uint8_t)byte); }

uint8_t board_read_flash(const uint8_t *address) { return pgm_read_byte(address); }

void m2c_port_exit(int status) {
    transmit_line('!', (uint8_t)status);
    cli();
    sleep_enable();
    for (;;) sleep_cpu();
}

extern char __bss_end;

int main(void) {
    UCSR0B = 1 << TXEN0;
    run_program(&__bss_end);
    return 0;
}
