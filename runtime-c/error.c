/* ---- Run-time errors: they allocate nothing ---- */

static M2C_NORETURN void m2c_fail_with(const char *message, size_t size, const char *where) {
#if !M2C_FREESTANDING
    fflush(stdout);
#endif
    m2c_complain(M2C_STRING("error: "));
    m2c_write_error(message, size);
    if (where != NULL) {
        m2c_complain(M2C_STRING(" (in "));
        m2c_complain(where);
        m2c_complain(M2C_STRING(")"));
    }
    m2c_complain(M2C_STRING("\n"));
#if M2C_STATS
    m2c_report_stats();
#endif
    m2c_leave(M2C_ERROR_STATUS);
}

M2C_API void m2c_fail(const char *message, const char *where) {
    m2c_fail_with(message, m2c_string_size(message), where);
}

M2C_API void m2c_error(m2c_value text, const char *where) {
    m2c_span message = m2c_text_span(text);
    m2c_fail_with(message.bytes, message.size, where);
}

M2C_API void m2c_out_of_memory(void) { m2c_fail(M2C_STRING("out of memory"), NULL); }

M2C_API void m2c_stack_overflow(void) { m2c_fail(M2C_STRING("stack overflow"), NULL); }

M2C_API void m2c_integer_overflow(const char *where) {
    m2c_fail(M2C_STRING("integer overflow"), where);
}
