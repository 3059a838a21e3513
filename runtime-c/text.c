/* ---- Operations on text ---- */

M2C_API size_t m2c_count_code_points(m2c_value text) {
    m2c_span span = m2c_text_span(text);
    size_t count = 0;
    for (size_t i = 0; i < span.size; i++) count += (m2c_byte_at(span.bytes + i) & 0xC0) != 0x80;
    return count;
}

static void m2c_encode(m2c_builder *builder, uint32_t point) {
    size_t size = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    char *bytes = m2c_extend(builder, size);
    for (size_t i = size - 1; i > 0; i--, point >>= 6) bytes[i] = (char)(0x80 | (point & 0x3F));
    bytes[0] = (char)(size == 1 ? point : point | 0xF00u >> size);
}

/* A number that is too large for a code point, unless the integer is one. */
static uint32_t m2c_code_point_of(m2c_value integer) {
#if !M2C_SMALL_INTEGERS
#if UINTPTR_MAX <= 0xFFFFu
    if (!m2c_is_small(integer) && (uintptr_t)M2C_BIG_LENGTH(integer) <= 2) {
        const m2c_limb *limbs = M2C_BIG_LIMBS(integer);
        return limbs[0] | (M2C_BIG_LENGTH(integer) == 2 ? (uint32_t)limbs[1] << 16 : 0);
    }
#endif
#endif
    intptr_t n = m2c_small_value(integer);
    return m2c_is_small(integer) && n >= 0 && (intptr_t)(uint32_t)n == n ? (uint32_t)n : UINT32_MAX;
}

M2C_API m2c_value m2c_text_from_list(m2c_value points, const char *where) {
    m2c_builder builder;
    m2c_open_builder(&builder);
    for (; points != M2C_NIL; points = M2C_FIELD(points, 1)) {
        uint32_t point = m2c_code_point_of(M2C_FIELD(points, 0));
        if (point > 0x10FFFF || (point >= 0xD800 && point <= 0xDFFF))
            m2c_fail(M2C_STRING("not a code point"), where);
        m2c_encode(&builder, point);
    }
    return m2c_built_text(&builder);
}

/* Gives the place after the copy. */
static char *m2c_copy_text(char *to, m2c_value text) {
    m2c_span span = m2c_text_span(text);
    m2c_copy(to, span.bytes, span.size);
    return to + span.size;
}

M2C_API m2c_value m2c_text_concat(m2c_value texts) {
    size_t size = 0;
    m2c_value whole;
    char *end;
    for (m2c_value rest = texts; rest != M2C_NIL; rest = M2C_FIELD(rest, 1)) {
        size += m2c_text_span(M2C_FIELD(rest, 0)).size;
        if (size > SIZE_MAX / 2) m2c_out_of_memory();
    }
    whole = m2c_new_text(size);
    end = M2C_BYTES(whole);
    for (; texts != M2C_NIL; texts = M2C_FIELD(texts, 1))
        end = m2c_copy_text(end, M2C_FIELD(texts, 0));
    return whole;
}

M2C_API m2c_value m2c_text_append(m2c_value a, m2c_value b) {
    m2c_value whole = m2c_new_text(m2c_text_span(a).size + m2c_text_span(b).size);
    m2c_copy_text(m2c_copy_text(M2C_BYTES(whole), a), b);
    return whole;
}

static int m2c_compare_bytes(const char *a, const char *b, size_t count) {
    for (; count > 0; count--, a++, b++)
        if (m2c_byte_at(a) != m2c_byte_at(b)) return m2c_byte_at(a) < m2c_byte_at(b) ? -1 : 1;
    return 0;
}

/* UTF-8 sorts as its code points do. */
static int m2c_compare_spans(m2c_span a, m2c_span b) {
    int order = m2c_compare_bytes(a.bytes, b.bytes, a.size < b.size ? a.size : b.size);
    return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

M2C_API m2c_value m2c_text_compare(m2c_value a, m2c_value b) {
    return M2C_INT(m2c_compare_spans(m2c_text_span(a), m2c_text_span(b)));
}

/* Where `part`, which is not empty, first occurs; or the text's size. */
static size_t m2c_find(m2c_span text, m2c_span part) {
    unsigned first = m2c_byte_at(part.bytes);
    for (size_t at = 0; at + part.size <= text.size; at++)
        if (m2c_byte_at(text.bytes + at) == first &&
            m2c_compare_bytes(text.bytes + at + 1, part.bytes + 1, part.size - 1) == 0)
            return at;
    return text.size;
}

M2C_API bool m2c_text_contains(m2c_value text, m2c_value part) {
    m2c_span whole = m2c_text_span(text), wanted = m2c_text_span(part);
    return wanted.size == 0 || m2c_find(whole, wanted) < whole.size;
}

M2C_API m2c_value m2c_text_split(m2c_value text, m2c_value separator) {
    m2c_span rest = m2c_text_span(text), gap = m2c_text_span(separator);
    m2c_value pieces = M2C_NIL, *end = &pieces;
    if (gap.size == 0 && rest.size == 0) return pieces;
    for (;;) {
        size_t size = m2c_encoded_size(m2c_byte_at(rest.bytes));
        if (gap.size > 0) size = m2c_find(rest, gap);
        end = m2c_append_item(end, m2c_text_of(rest.bytes, size));
        if (size == rest.size) return pieces;
        rest.bytes += size + gap.size;
        rest.size -= size + gap.size;
    }
}

/* How many bytes begin a code point rightly: all of its bytes, or fewer. The first is not ASCII. */
static size_t m2c_sound_prefix(const char *bytes, size_t size) {
    unsigned lead = m2c_byte_at(bytes);
    unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    size_t count = 1;
    if (lead < 0xC2 || lead > 0xF4) return 1;
    for (; count < size && count < m2c_encoded_size(lead); count++, least = 0x80, most = 0xBF)
        if (m2c_byte_at(bytes + count) < least || m2c_byte_at(bytes + count) > most) break;
    return count;
}

/* How many of the bytes are UTF-8, from the start. */
static size_t m2c_sound_size(const char *bytes, size_t size) {
    size_t at = 0;
    while (at < size) {
        unsigned lead = m2c_byte_at(bytes + at);
        if (M2C_LIKELY(lead < 0x80)) at++;
        else if (m2c_sound_prefix(bytes + at, size - at) < m2c_encoded_size(lead)) break;
        else at += m2c_encoded_size(lead);
    }
    return at;
}

/* Each broken sequence becomes U+FFFD. */
static m2c_value m2c_text_of_any(const char *bytes, size_t size) {
    m2c_builder builder;
    size_t sound = m2c_sound_size(bytes, size);
    if (sound == size) return m2c_text_of(bytes, size);
    m2c_open_builder(&builder);
    for (;; sound = m2c_sound_size(bytes, size)) {
        m2c_put(&builder, bytes, sound);
        if (sound == size) return m2c_built_text(&builder);
        m2c_put_string(&builder, M2C_STRING("\357\277\275"));
        sound += m2c_sound_prefix(bytes + sound, size - sound);
        bytes += sound;
        size -= sound;
    }
}

static bool m2c_holds_nul(m2c_value text) {
    m2c_span span = m2c_text_span(text);
    return m2c_string_size(span.bytes) != span.size;
}
