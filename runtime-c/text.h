/* ---- Text: well-formed UTF-8, always followed by a NUL ---- */

/* Defines a text of `size` bytes. Then comes a string literal, or the bytes and a 0 in braces. */
#define M2C_TEXT_CONSTANT(name, size, ...) \
    static const struct { \
        m2c_header header; \
        m2c_value length; \
        unsigned char bytes[(size) + 1]; \
    } name M2C_FLASH M2C_ALIGNED = {{0, M2C_TAG_TEXT}, size, __VA_ARGS__}

/* Its bytes may be in flash. */
typedef struct {
    const char *bytes;
    size_t size;
} m2c_span;

M2C_INLINE bool m2c_is_text(m2c_value value) {
    return m2c_is_cell(value) && m2c_cell_tag(value) - M2C_TAG_SLICE <= 1;
}

M2C_INLINE m2c_span m2c_text_span(m2c_value text) {
    m2c_span span;
    size_t skipped = 0;
#if M2C_USES(m2c_text_rest)
    if (m2c_cell_tag(text) == M2C_TAG_SLICE) {
        skipped = M2C_SLOT(text, 1) >> 1;
        text = M2C_SLOT(text, 0);
    }
#endif
    span.bytes = M2C_BYTES(text) + skipped;
    span.size = M2C_FIELD(text, 0) - skipped;
    return span;
}

M2C_TINY unsigned m2c_byte_at(const char *bytes) {
    return M2C_READ(unsigned char, (const unsigned char *)bytes);
}

/* How many bytes the code point has that starts with this one. */
M2C_INLINE size_t m2c_encoded_size(unsigned lead) {
    return M2C_LIKELY(lead < 0x80) ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

M2C_INLINE uint32_t m2c_decode(const char *bytes) {
    uint32_t point = m2c_byte_at(bytes);
    size_t size = m2c_encoded_size((unsigned)point);
    if (M2C_LIKELY(size == 1)) return point;
    point &= 0x7Fu >> size;
    while (--size > 0) point = point << 6 | (m2c_byte_at(++bytes) & 0x3F);
    return point;
}

M2C_INLINE bool m2c_text_is_empty(m2c_value text) { return m2c_text_span(text).size == 0; }

M2C_INLINE m2c_value m2c_text_rest(m2c_value text) {
    const char *first = m2c_text_span(text).bytes;
    m2c_value whole = m2c_cell_tag(text) == M2C_TAG_SLICE ? M2C_SLOT(text, 0) : text;
    size_t skipped = (size_t)(first - M2C_BYTES(whole)) + m2c_encoded_size(m2c_byte_at(first));
    return m2c_new2(M2C_TAG_SLICE, m2c_dup(whole), M2C_INT(skipped));
}

/* The same, but it consumes the text. */
M2C_INLINE m2c_value m2c_text_advance(m2c_value text) {
    m2c_value rest;
    if (M2C_LIKELY(m2c_cell_tag(text) == M2C_TAG_SLICE && m2c_is_unique(text))) {
        M2C_SLOT(text, 1) += 2 * m2c_encoded_size(m2c_byte_at(m2c_text_span(text).bytes));
        return text;
    }
    rest = m2c_text_rest(text);
    m2c_drop(text);
    return rest;
}

M2C_API size_t m2c_count_code_points(m2c_value text);

#if M2C_SMALL_INTEGERS
M2C_API m2c_value m2c_parse_integer(m2c_value text, const char *where);
#else
M2C_API m2c_value m2c_parse_integer(m2c_value text);
#endif

M2C_API m2c_value m2c_text_from_list(m2c_value points, const char *where);

M2C_API m2c_value m2c_text_concat(m2c_value texts);

M2C_API m2c_value m2c_text_append(m2c_value a, m2c_value b);

M2C_API m2c_value m2c_text_split(m2c_value text, m2c_value separator);

M2C_API bool m2c_text_contains(m2c_value text, m2c_value part);

M2C_API m2c_value m2c_text_compare(m2c_value a, m2c_value b);

M2C_API m2c_value m2c_show(m2c_value value);

M2C_API bool m2c_equal(m2c_value a, m2c_value b, const char *where);
