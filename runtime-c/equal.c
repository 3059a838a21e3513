/* ---- Comparing values, of any depth in constant stack ---- */

static void m2c_require_comparable(m2c_value value, const char *where) {
    const unsigned tag = m2c_tag_of(value);
    const bool is_built_in = tag <= M2C_TAG_RIGHT || (tag >= M2C_TAG_SLICE && tag <= M2C_TAG_SMALL);
    if (is_built_in ? tag == M2C_TAG_ID : m2c_kind(tag) != M2C_KIND_DATA)
        m2c_fail(M2C_STRING("cannot compare functions"), where);
}

/* A text equals the list of its code points. */
static bool m2c_text_equals(m2c_span text, m2c_value other, const char *where) {
    for (; text.size > 0 && m2c_has_tag(other, M2C_TAG_CONS); other = M2C_FIELD(other, 1)) {
        const size_t size = m2c_encoded_size(m2c_byte_at(text.bytes));
        const m2c_value item = M2C_FIELD(other, 0);
        m2c_require_comparable(item, where);
        if (!m2c_is_integer(item)) return false;
        if (m2c_code_point_of(item) != m2c_decode(text.bytes)) return false;
        text.bytes += size;
        text.size -= size;
    }
    m2c_require_comparable(other, where);
    if (!m2c_is_text(other)) return text.size == 0 && other == M2C_NIL;
    return text.size == m2c_text_span(other).size &&
           m2c_compare_bytes(text.bytes, m2c_text_span(other).bytes, text.size) == 0;
}

/* For two values that do not have the same fields. */
static bool m2c_atoms_equal(m2c_value a, m2c_value b, const char *where) {
    (void)where;
#if M2C_USES(m2c_new_text) || M2C_USES(M2C_TEXT_CONSTANT)
    if (m2c_is_text(a)) return m2c_text_equals(m2c_text_span(a), b, where);
    if (m2c_is_text(b)) return m2c_text_equals(m2c_text_span(b), a, where);
#endif
#if !M2C_SMALL_INTEGERS && M2C_USES(m2c_new_big)
    if (m2c_has_tag(a, M2C_TAG_BIG) && m2c_has_tag(b, M2C_TAG_BIG))
        return m2c_big_compare(a, b, M2C_RELEASE_NONE) == 0;
#endif
#if M2C_USES(m2c_box_real)
    if (m2c_is_real(a) && m2c_is_real(b)) return m2c_unbox_real(a) == m2c_unbox_real(b);
#endif
#if M2C_SMALL_INTEGERS && M2C_USES(m2c_from_ptr)
    if (m2c_has_tag(a, M2C_TAG_POINTER) && m2c_has_tag(b, M2C_TAG_POINTER))
        return M2C_SLOT(a, 1) == M2C_SLOT(b, 1);
#endif
    return a == b;
}

/* A frame is two cells of one shape, and the index of the fields to compare next. */
M2C_API bool m2c_equal(m2c_value a, m2c_value b, const char *where) {
    m2c_builder stack;
    bool same = true;
    if (m2c_is_small(a & b)) return a == b;
    m2c_open_builder(&stack);
    for (;;) {
        const unsigned tag = m2c_tag_of(a);
        m2c_value *frame;
        m2c_require_comparable(a, where);
        m2c_require_comparable(b, where);
        if (tag == m2c_tag_of(b) && tag != M2C_TAG_SLICE && m2c_field_count(tag) > 0) {
            frame = m2c_push_frame(&stack, 3);
            frame[0] = a;
            frame[1] = b;
            frame[2] = 0;
        } else {
            same = m2c_atoms_equal(a, b, where);
            if (!same || stack.size == 0) break;
            frame = m2c_top_frame(&stack, 3);
        }
        a = M2C_FIELD(frame[0], frame[2]);
        b = M2C_FIELD(frame[1], frame[2]);
        if (++frame[2] == m2c_field_count(m2c_cell_tag(frame[0]))) m2c_pop_frame(&stack, 3);
    }
    m2c_close_builder(&stack);
    return same;
}
