/* ---- Writing bytes, and leaving ---- */

#if !M2C_FREESTANDING
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#endif

#define M2C_ERROR_STATUS 70

#if M2C_FREESTANDING
static size_t m2c_string_size(const char *string) {
    /* Were it not volatile, a C compiler could call strlen, which the firmware may lack. */
    const char *volatile end = string;
    while (m2c_byte_at(end) != 0) end = end + 1;
    return (size_t)(end - string);
}
#else
M2C_TINY size_t m2c_string_size(const char *string) { return strlen(string); }
#endif

/* Holds the digits of a word, and a sign. */
#define M2C_WORD_DIGITS (sizeof(uintptr_t) * 5 / 2 + 1)

/* Writes backwards from `end`, and gives the first digit's place. */
static char *m2c_format_word(char *end, uintptr_t n) {
    do *--end = (char)('0' + n % 10);
    while ((n /= 10) != 0);
    return end;
}

#if M2C_FREESTANDING
static void m2c_write(const char *bytes, size_t count) {
    if (!M2C_IN_FLASH(bytes)) {
        m2c_port_write(bytes, count);
        return;
    }
    for (; count > 0; count--) {
        char byte = (char)m2c_byte_at(bytes++);
        m2c_port_write(&byte, 1);
    }
}

M2C_TINY void m2c_write_error(const char *bytes, size_t count) { m2c_write(bytes, count); }

M2C_TINY void m2c_flush(void) {}

M2C_TINY M2C_NORETURN void m2c_leave(int status) {
    for (;;) m2c_port_exit(status);
}
#else
static void m2c_write_error(const char *bytes, size_t count) { fwrite(bytes, 1, count, stderr); }

static M2C_NORETURN void m2c_leave(int status) {
#ifdef M2C_DEBUG_HEAP
    fflush(NULL); /* What is still alive has not leaked, so a leak checker must not run. */
    _Exit(status);
#else
    exit(status);
#endif
}

static M2C_NORETURN void m2c_write_failed(void) {
#ifdef EPIPE
    if (errno == EPIPE) m2c_leave(0);
#endif
    perror("error: cannot write to standard output");
    m2c_leave(M2C_ERROR_STATUS);
}

/* Goes through stdio, to stay in order with what the program's C functions print. */
static void m2c_write(const char *bytes, size_t count) {
#if M2C_POSIX && defined(__OPTIMIZE__)
    if (count <= 16) {
        for (; count > 0; count--)
            if (putc_unlocked(*bytes++, stdout) == EOF) m2c_write_failed();
        return;
    }
#endif
    if (fwrite(bytes, 1, count, stdout) != count) m2c_write_failed();
}

static void m2c_flush(void) {
    if (fflush(stdout) != 0) m2c_write_failed();
}
#endif

static void m2c_complain(const char *string) { m2c_write_error(string, m2c_string_size(string)); }

#if M2C_STATS
static void m2c_report_figure(const char *label, size_t figure) {
    char digits[M2C_WORD_DIGITS], *end = digits + sizeof digits;
    const char *start = m2c_format_word(end, figure);
    m2c_complain(label);
    m2c_write_error(start, (size_t)(end - start));
}

static void m2c_report_stats(void) {
    m2c_report_figure(M2C_STRING("m2c: allocations="), m2c_allocations);
    m2c_report_figure(M2C_STRING(" peak_bytes="), m2c_peak_bytes);
    m2c_report_figure(M2C_STRING(" live_at_exit="), m2c_live_objects);
    m2c_complain(M2C_STRING("\n"));
}
#endif
