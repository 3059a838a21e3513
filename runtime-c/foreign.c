/* ---- Conversions to and from C's types: the slow paths ---- */

M2C_API void m2c_does_not_fit(const char *where) {
    m2c_fail(M2C_STRING("integer does not fit its C type"), where);
}

#if !M2C_SMALL_INTEGERS
M2C_API m2c_value m2c_from_wide(uint64_t bits, bool negative, const char *where) {
    m2c_value big = m2c_new_big(64 / M2C_LIMB_BITS);
    uint64_t magnitude = negative ? 0 - bits : bits;
    (void)where;
    for (int i = 0; i < 64 / M2C_LIMB_BITS; i++)
        M2C_BIG_LIMBS(big)[i] = (m2c_limb)(magnitude >> i * M2C_LIMB_BITS);
    return m2c_finish_big(big, 64 / M2C_LIMB_BITS, negative);
}

M2C_API uint64_t m2c_to_wide(m2c_value integer, int64_t least, uint64_t most, const char *where) {
    m2c_view x;
    uint64_t magnitude = 0;
    m2c_view_integer(&x, integer);
    if (x.length > 64 / M2C_LIMB_BITS) m2c_does_not_fit(where);
    for (size_t i = 0; i < x.length; i++) magnitude |= (uint64_t)x.limbs[i] << i * M2C_LIMB_BITS;
    if (magnitude > (x.negative ? 0 - (uint64_t)least : most)) m2c_does_not_fit(where);
    return x.negative ? 0 - magnitude : magnitude;
}
#endif

M2C_API m2c_value m2c_from_ptr(const void *pointer, const char *where) {
    const uintptr_t address = (uintptr_t)pointer;
    if (address <= INTPTR_MAX / 2) return M2C_INT(address);
#if M2C_SMALL_INTEGERS
    m2c_value opaque = m2c_new_blob(M2C_TAG_POINTER, sizeof address);
    M2C_SLOT(opaque, 1) = address;
    (void)where;
    return opaque;
#else
    return m2c_from_wide(address, false, where);
#endif
}

M2C_API void *m2c_to_ptr(m2c_value value, const char *where) {
    if (m2c_is_small(value) && m2c_small_value(value) >= 0) return (void *)(value >> 1);
#if M2C_SMALL_INTEGERS
    if (m2c_has_tag(value, M2C_TAG_POINTER)) return (void *)M2C_SLOT(value, 1);
#endif
    if (!m2c_is_integer(value)) m2c_fail(M2C_STRING("expected a pointer"), where);
    return (void *)(uintptr_t)m2c_to_wide(value, 0, UINTPTR_MAX, where);
}

M2C_API m2c_value m2c_from_text(const char *string, const char *where) {
    if (string == NULL) m2c_fail(M2C_STRING("expected a text, but C gave NULL"), where);
    return m2c_text_of_any(string, m2c_string_size(string));
}

M2C_API m2c_value m2c_hold_text(m2c_value text, const char *where) {
    m2c_span span = m2c_text_span(text);
    if (m2c_holds_nul(text)) m2c_fail(M2C_STRING("a text for C cannot hold NUL"), where);
    if (M2C_IN_FLASH(span.bytes)) return m2c_text_of(span.bytes, span.size);
    return m2c_dup(text);
}

/* The last text that an export gave, or 0. */
static m2c_value m2c_exported_text;

M2C_API const char *m2c_export_text(m2c_value text, const char *where) {
    if (m2c_exported_text != 0) m2c_drop(m2c_exported_text);
    m2c_exported_text = m2c_hold_text(text, where);
    return m2c_c_string(m2c_exported_text);
}

M2C_API m2c_value m2c_integer_list(const int64_t *items, size_t count, const char *where) {
    m2c_value list = M2C_NIL;
    while (count-- > 0) {
        int64_t item;
        m2c_copy(&item, (const void *)M2C_ADDRESS(items + count), sizeof item);
        list = m2c_cons(m2c_from_i64(item, where), list);
    }
    return list;
}
