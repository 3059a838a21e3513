/* ---- Printing, and reading lines ---- */

M2C_API void m2c_print_text(m2c_value text) {
    m2c_span span = m2c_text_span(text);
    m2c_write(span.bytes, span.size);
}

M2C_API void m2c_print_integer(m2c_value integer) {
    char digits[M2C_WORD_DIGITS], *end = digits + sizeof digits, *start;
#if !M2C_SMALL_INTEGERS && M2C_USES(m2c_new_big)
    if (!m2c_is_small(integer)) {
        m2c_put_big(NULL, integer);
        return;
    }
#endif
    start = m2c_format_small(end, integer);
    m2c_write(start, (size_t)(end - start));
}

M2C_API void m2c_print_newline(void) { m2c_write(M2C_STRING("\n"), 1); }

M2C_API void m2c_print(m2c_value value) {
    if (m2c_is_text(value)) m2c_print_text(value);
    else m2c_put_value(NULL, value);
}

M2C_API void m2c_print_error_line(m2c_value value) {
#if M2C_FREESTANDING
    m2c_print(value);
#else
    m2c_value text = m2c_is_text(value) ? m2c_dup(value) : m2c_show(value);
    m2c_flush();
    m2c_write_error(m2c_text_span(text).bytes, m2c_text_span(text).size);
    m2c_drop(text);
#endif
    m2c_write_error(M2C_STRING("\n"), 1);
}

/* A byte, or a negative number at the end. */
#if M2C_FREESTANDING
M2C_TINY int m2c_read_input(void) { return m2c_port_read(); }
#else
M2C_TINY int m2c_read_input(void) {
#if M2C_POSIX
    return getc_unlocked(stdin);
#else
    return getc(stdin);
#endif
}

static M2C_NORETURN void m2c_read_failed(void) {
    char message[128];
    snprintf(message, sizeof message, "cannot read input: %s", strerror(errno));
    m2c_fail(message, NULL);
}

/* Whoever is to type the next line must first see all the output. */
static void m2c_flush_before_reading(void) {
#if defined(__GLIBC__) && !defined(__UCLIBC__)
    if (stdin->_IO_read_ptr < stdin->_IO_read_end) return;
#endif
    m2c_flush();
}
#endif

/* Opens a builder, and reads into it a line with its end. Stops at the first break between code
 * points from `enough` bytes on. */
M2C_INLINE void m2c_read_into(m2c_builder *input, size_t enough) {
    size_t unfinished = 0;
    int byte;
    m2c_open_builder(input);
#if !M2C_FREESTANDING
    m2c_flush_before_reading();
#endif
    while ((byte = m2c_read_input()) >= 0) {
        *m2c_extend(input, 1) = (char)byte;
        if ((byte & 0xC0) != 0x80) unfinished = m2c_encoded_size((unsigned)byte) - 1;
        else if (unfinished > 0) unfinished--;
        if (byte == '\n' || (input->size >= enough && unfinished == 0)) return;
    }
#if !M2C_FREESTANDING
    if (ferror(stdin)) m2c_read_failed();
#endif
}

/* Closes the builder, and gives all but its last few bytes; or false if it is empty. */
static m2c_value m2c_finish_input(m2c_builder *input, size_t few) {
    m2c_value text = input->size > 0 ? m2c_text_of_any(input->bytes, input->size - few) : M2C_FALSE;
    m2c_close_builder(input);
    return text;
}

M2C_API m2c_value m2c_read_line(void) {
    m2c_builder line;
    size_t ending = 0;
    m2c_read_into(&line, SIZE_MAX);
    if (line.size > 0 && line.bytes[line.size - 1] == '\n')
        ending = line.size > 1 && line.bytes[line.size - 2] == '\r' ? 2 : 1;
    return m2c_finish_input(&line, ending);
}

M2C_API m2c_value m2c_read_text(void) {
    m2c_builder piece;
    m2c_read_into(&piece, 4096);
    return m2c_finish_input(&piece, 0);
}
