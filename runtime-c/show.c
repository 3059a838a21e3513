/* ---- Showing values, of any depth in constant stack ---- */

/* NULL unless the tag is a constructor's. */
M2C_TINY const char *m2c_name_of(unsigned tag) { return M2C_ITEM(const char *, m2c_names, tag); }

static void m2c_put_quoted(m2c_builder *out, m2c_value text) {
    m2c_span span = m2c_text_span(text);
    m2c_put_byte(out, '"');
    for (size_t i = 0; i < span.size; i++) {
        char byte = (char)m2c_byte_at(span.bytes + i);
        char escape = byte == '"' || byte == '\\' ? byte : 0;
        if (byte == '\n') escape = 'n';
        if (byte == '\t') escape = 't';
        if (byte == '\r') escape = 'r';
        if (byte == '\0') escape = '0';
        if (escape != 0) m2c_put_byte(out, '\\');
        m2c_put_byte(out, escape != 0 ? escape : byte);
    }
    m2c_put_byte(out, '"');
}

/* A text as the last items of a list. */
static void m2c_put_code_points(m2c_builder *out, m2c_value text) {
    m2c_span span = m2c_text_span(text);
    for (size_t i = 0; i < span.size; i += m2c_encoded_size(m2c_byte_at(span.bytes + i))) {
        char digits[8], *end = digits + sizeof digits, *start = end;
        uint32_t point = m2c_decode(span.bytes + i);
        do *--start = (char)('0' + point % 10);
        while ((point /= 10) != 0);
        *--start = ' ';
        m2c_put(out, start, (size_t)(end - start));
    }
}

/* What a value that is no Cons prints as, before any fields; NULL for a function or a process. */
static const char *m2c_label_of(unsigned tag) {
    if (tag == M2C_TAG_NIL) return M2C_STRING("[]");
    if (tag == M2C_TAG_TRUE) return M2C_STRING("true");
    if (tag == M2C_TAG_FALSE) return M2C_STRING("false");
    if (tag == M2C_TAG_PAIR) return M2C_STRING("pair");
    if (tag == M2C_TAG_LEFT) return M2C_STRING("left");
    if (tag == M2C_TAG_RIGHT) return M2C_STRING("right");
    return m2c_name_of(tag);
}

/* A value that has no label. */
static void m2c_put_atom(m2c_builder *out, m2c_value value) {
    if (m2c_is_integer(value)) m2c_put_integer(out, value);
#if M2C_USES(m2c_new_text) || M2C_USES(M2C_TEXT_CONSTANT)
    else if (m2c_is_text(value)) m2c_put_quoted(out, value);
#endif
#if M2C_USES(m2c_box_real)
    else if (m2c_is_real(value)) m2c_put_real(out, m2c_unbox_real(value));
#endif
#if M2C_SMALL_INTEGERS && M2C_USES(m2c_from_ptr)
    else if (m2c_has_tag(value, M2C_TAG_POINTER)) m2c_put_string(out, M2C_STRING("<pointer>"));
#endif
    else if (m2c_is_process(value)) m2c_put_string(out, M2C_STRING("<process>"));
    else m2c_put_string(out, M2C_STRING("<function>"));
}

static bool m2c_ends_as_list(m2c_value value) {
    while (m2c_has_tag(value, M2C_TAG_CONS)) value = M2C_FIELD(value, 1);
    return value == M2C_NIL || m2c_is_text(value);
}

/* A frame is a cell that is being shown, and the index of its next field or else this. */
#define M2C_IN_LIST ((m2c_value)-1)

/* Closes the cells that are done, and gives the next value to show, or 0. `is_improper` is set if
 * that is the tail of what is no list. */
static m2c_value m2c_next_to_show(m2c_builder *out, m2c_builder *stack, bool *is_improper) {
    for (; stack->size > 0; m2c_pop_frame(stack, 2)) {
        m2c_value *frame = m2c_top_frame(stack, 2);
        const unsigned tag = m2c_cell_tag(frame[0]);
        *is_improper = tag == M2C_TAG_CONS && frame[1] == 1;
        if (frame[1] == M2C_IN_LIST) {
            frame[0] = M2C_FIELD(frame[0], 1);
            if (m2c_has_tag(frame[0], M2C_TAG_CONS)) {
                m2c_put_byte(out, ' ');
                return M2C_FIELD(frame[0], 0);
            }
#if M2C_USES(m2c_new_text) || M2C_USES(M2C_TEXT_CONSTANT)
            if (frame[0] != M2C_NIL) m2c_put_code_points(out, frame[0]);
#endif
            m2c_put_byte(out, ']');
        } else if (frame[1] < m2c_field_count(tag)) {
            const size_t index = frame[1]++;
            m2c_put_byte(out, ' ');
            return M2C_FIELD(frame[0], index);
        } else {
            m2c_put_string(out, tag == M2C_TAG_CONS ? M2C_STRING("))") : M2C_STRING(")"));
        }
    }
    return 0;
}

static void m2c_put_value(m2c_builder *out, m2c_value value) {
    m2c_builder stack;
    bool is_improper = false;
    m2c_open_builder(&stack);
    while (value != 0) {
        const unsigned tag = m2c_tag_of(value);
        const char *label = tag == M2C_TAG_CONS ? M2C_STRING("right (pair") : m2c_label_of(tag);
        if (label == NULL) {
            m2c_put_atom(out, value);
        } else if (!m2c_is_cell(value)) {
            m2c_put_string(out, label);
        } else {
            m2c_value *frame = m2c_push_frame(&stack, 2);
            frame[0] = value;
            frame[1] = 0;
            if (tag == M2C_TAG_CONS && !is_improper && m2c_ends_as_list(value)) {
                frame[1] = M2C_IN_LIST;
                m2c_put_byte(out, '[');
                value = M2C_FIELD(value, 0);
                continue;
            }
            m2c_put_byte(out, '(');
            m2c_put_string(out, label);
        }
        value = m2c_next_to_show(out, &stack, &is_improper);
    }
    m2c_close_builder(&stack);
}

M2C_API m2c_value m2c_show(m2c_value value) {
    m2c_builder builder;
    m2c_open_builder(&builder);
    if (m2c_is_small(value)) m2c_put_integer(&builder, value);
    else m2c_put_value(&builder, value);
    return m2c_built_text(&builder);
}
