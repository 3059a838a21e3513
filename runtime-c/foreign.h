/* ---- Conversions to and from C's types ----
 * Each m2c_to_... borrows its value. */

M2C_API M2C_NORETURN void m2c_does_not_fit(const char *where);

#if M2C_SMALL_INTEGERS
M2C_TINY m2c_value m2c_from_wide(uint64_t bits, bool negative, const char *where) {
    (void)bits, (void)negative;
    m2c_integer_overflow(where);
    return M2C_ID;
}

M2C_TINY uint64_t m2c_to_wide(m2c_value integer, int64_t least, uint64_t most, const char *where) {
    (void)integer, (void)least, (void)most;
    m2c_does_not_fit(where);
    return 0;
}
#else
/* `bits` are in two's complement. */
M2C_API m2c_value m2c_from_wide(uint64_t bits, bool negative, const char *where);

M2C_API uint64_t m2c_to_wide(m2c_value integer, int64_t least, uint64_t most, const char *where);
#endif

M2C_TINY m2c_value m2c_from_i8(int8_t n, const char *where) {
    (void)where;
    return M2C_INT(n);
}

M2C_INLINE int8_t m2c_to_i8(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && (int8_t)n == n)) return (int8_t)n;
    return (int8_t)m2c_to_wide(integer, INT8_MIN, INT8_MAX, where);
}

M2C_TINY m2c_value m2c_from_i16(int16_t n, const char *where) {
    if (M2C_LIKELY(m2c_small_value(M2C_INT(n)) == n)) return M2C_INT(n);
    return m2c_from_wide((uint64_t)n, n < 0, where);
}

M2C_INLINE int16_t m2c_to_i16(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && (int16_t)n == n)) return (int16_t)n;
    return (int16_t)m2c_to_wide(integer, INT16_MIN, INT16_MAX, where);
}

M2C_TINY m2c_value m2c_from_i32(int32_t n, const char *where) {
    if (M2C_LIKELY(m2c_small_value(M2C_INT(n)) == n)) return M2C_INT(n);
    return m2c_from_wide((uint64_t)n, n < 0, where);
}

M2C_INLINE int32_t m2c_to_i32(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && (int32_t)n == n)) return (int32_t)n;
    return (int32_t)m2c_to_wide(integer, INT32_MIN, INT32_MAX, where);
}

M2C_TINY m2c_value m2c_from_i64(int64_t n, const char *where) {
    if (M2C_LIKELY(m2c_small_value(M2C_INT(n)) == n)) return M2C_INT(n);
    return m2c_from_wide((uint64_t)n, n < 0, where);
}

M2C_INLINE int64_t m2c_to_i64(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && (int64_t)n == n)) return (int64_t)n;
    return (int64_t)m2c_to_wide(integer, INT64_MIN, INT64_MAX, where);
}

M2C_TINY m2c_value m2c_from_int(int n, const char *where) {
    if (M2C_LIKELY(m2c_small_value(M2C_INT(n)) == n)) return M2C_INT(n);
    return m2c_from_wide((uint64_t)n, n < 0, where);
}

M2C_INLINE int m2c_to_int(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && (int)n == n)) return (int)n;
    return (int)m2c_to_wide(integer, INT_MIN, INT_MAX, where);
}

M2C_TINY m2c_value m2c_from_u8(uint8_t n, const char *where) {
    (void)where;
    return M2C_INT(n);
}

M2C_INLINE uint8_t m2c_to_u8(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && n >= 0 && (intptr_t)(uint8_t)n == n)) return (uint8_t)n;
    return (uint8_t)m2c_to_wide(integer, 0, UINT8_MAX, where);
}

M2C_TINY m2c_value m2c_from_u16(uint16_t n, const char *where) {
    intptr_t small = m2c_small_value(M2C_INT(n));
    if (M2C_LIKELY(small >= 0 && (uint16_t)small == n)) return M2C_INT(n);
    return m2c_from_wide(n, false, where);
}

M2C_INLINE uint16_t m2c_to_u16(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && n >= 0 && (intptr_t)(uint16_t)n == n))
        return (uint16_t)n;
    return (uint16_t)m2c_to_wide(integer, 0, UINT16_MAX, where);
}

M2C_TINY m2c_value m2c_from_u32(uint32_t n, const char *where) {
    intptr_t small = m2c_small_value(M2C_INT(n));
    if (M2C_LIKELY(small >= 0 && (uint32_t)small == n)) return M2C_INT(n);
    return m2c_from_wide(n, false, where);
}

M2C_INLINE uint32_t m2c_to_u32(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && n >= 0 && (intptr_t)(uint32_t)n == n))
        return (uint32_t)n;
    return (uint32_t)m2c_to_wide(integer, 0, UINT32_MAX, where);
}

M2C_TINY m2c_value m2c_from_u64(uint64_t n, const char *where) {
    intptr_t small = m2c_small_value(M2C_INT(n));
    if (M2C_LIKELY(small >= 0 && (uint64_t)small == n)) return M2C_INT(n);
    return m2c_from_wide(n, false, where);
}

M2C_INLINE uint64_t m2c_to_u64(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && n >= 0 && (intptr_t)(uint64_t)n == n))
        return (uint64_t)n;
    return (uint64_t)m2c_to_wide(integer, 0, UINT64_MAX, where);
}

M2C_TINY m2c_value m2c_from_size(size_t n, const char *where) {
    intptr_t small = m2c_small_value(M2C_INT(n));
    if (M2C_LIKELY(small >= 0 && (size_t)small == n)) return M2C_INT(n);
    return m2c_from_wide(n, false, where);
}

M2C_INLINE size_t m2c_to_size(m2c_value integer, const char *where) {
    intptr_t n = m2c_small_value(integer);
    if (M2C_LIKELY(m2c_is_small(integer) && n >= 0 && (intptr_t)(size_t)n == n)) return (size_t)n;
    return (size_t)m2c_to_wide(integer, 0, SIZE_MAX, where);
}

M2C_TINY bool m2c_to_bool(m2c_value boolean) { return boolean == M2C_TRUE; }

/* An integer. Under --ints small, an address too wide for one is an opaque value. */
M2C_API m2c_value m2c_from_ptr(const void *pointer, const char *where);

M2C_API void *m2c_to_ptr(m2c_value value, const char *where);

/* Copies a C string. Bytes that are not UTF-8 become U+FFFD. */
M2C_API m2c_value m2c_from_text(const char *string, const char *where);

/* Borrows a text, and gives one that m2c_c_string can be asked for until it is dropped. */
M2C_API m2c_value m2c_hold_text(m2c_value text, const char *where);

M2C_INLINE const char *m2c_c_string(m2c_value held) { return m2c_text_span(held).bytes; }

/* Borrows an export's result. The string lasts until the next call of this. */
M2C_API const char *m2c_export_text(m2c_value text, const char *where);

/* A list of the items of an array that is declared M2C_FLASH. */
M2C_API m2c_value m2c_integer_list(const int64_t *items, size_t count, const char *where);

#if M2C_SMALL_INTEGERS
M2C_INLINE m2c_value m2c_text_first(m2c_value text, const char *where) {
    return m2c_from_u32(m2c_decode(m2c_text_span(text).bytes), where);
}

M2C_INLINE m2c_value m2c_text_length(m2c_value text, const char *where) {
    return m2c_from_size(m2c_count_code_points(text), where);
}
#else
M2C_INLINE m2c_value m2c_text_first(m2c_value text) {
    return m2c_from_u32(m2c_decode(m2c_text_span(text).bytes), NULL);
}

M2C_INLINE m2c_value m2c_text_length(m2c_value text) {
    return m2c_from_size(m2c_count_code_points(text), NULL);
}
#endif
