/* ---- Coercions ----
 * Each consumes a value and gives its native form, which it asks the probe for if need be. */

typedef m2c_value (*m2c_probe)(m2c_value);

M2C_INLINE bool m2c_is_boolean(m2c_value value) { return value == M2C_TRUE || value == M2C_FALSE; }

M2C_INLINE bool m2c_is_list(m2c_value value) {
    return value == M2C_NIL || m2c_has_tag(value, M2C_TAG_CONS);
}

M2C_INLINE bool m2c_is_either(m2c_value value) {
    unsigned tag = m2c_tag_of(value);
    return tag <= M2C_TAG_CONS || tag == M2C_TAG_LEFT || tag == M2C_TAG_RIGHT;
}

M2C_INLINE bool m2c_is_pair(m2c_value value) { return m2c_has_tag(value, M2C_TAG_PAIR); }

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_integer(m2c_value value, m2c_probe probe,
                                                           const char *where) {
    if (!m2c_is_integer(value)) value = probe(value);
    if (!m2c_is_integer(value)) m2c_fail(M2C_STRING("expected an integer"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_integer(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_SURELY(m2c_is_small(value)) ? value : m2c_probe_integer(value, probe, where);
}

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_text(m2c_value value, m2c_probe probe,
                                                        const char *where) {
    value = probe(value);
    if (!m2c_is_text(value)) m2c_fail(M2C_STRING("expected a text"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_text(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_LIKELY(m2c_is_text(value)) ? value : m2c_probe_text(value, probe, where);
}

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_boolean(m2c_value value, m2c_probe probe,
                                                           const char *where) {
    value = probe(value);
    if (!m2c_is_boolean(value)) m2c_fail(M2C_STRING("expected a boolean"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_boolean(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_LIKELY(m2c_is_boolean(value)) ? value : m2c_probe_boolean(value, probe, where);
}

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_list(m2c_value value, m2c_probe probe,
                                                        const char *where) {
    value = probe(value);
    if (!m2c_is_list(value)) m2c_fail(M2C_STRING("expected a list"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_list(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_LIKELY(m2c_is_list(value)) ? value : m2c_probe_list(value, probe, where);
}

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_either(m2c_value value, m2c_probe probe,
                                                          const char *where) {
    value = probe(value);
    if (!m2c_is_either(value)) m2c_fail(M2C_STRING("expected a left or a right"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_either(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_LIKELY(m2c_is_either(value)) ? value : m2c_probe_either(value, probe, where);
}

static M2C_UNUSED M2C_NOINLINE m2c_value m2c_probe_pair(m2c_value value, m2c_probe probe,
                                                        const char *where) {
    value = probe(value);
    if (!m2c_is_pair(value)) m2c_fail(M2C_STRING("expected a pair"), where);
    return value;
}

M2C_INLINE m2c_value m2c_coerce_pair(m2c_value value, m2c_probe probe, const char *where) {
    return M2C_LIKELY(m2c_is_pair(value)) ? value : m2c_probe_pair(value, probe, where);
}
