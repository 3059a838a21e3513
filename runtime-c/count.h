/* ---- Reference counts ---- */

M2C_TINY m2c_half m2c_count(m2c_value cell) {
    return M2C_IN_FLASH(cell) ? 0 : M2C_HEADER(cell)->count;
}

M2C_TINY bool m2c_is_unique(m2c_value cell) { return m2c_count(cell) == 1; }

#if M2C_USES(m2c_allocate)
/* Gives up the last reference to a cell. Takes constant stack. */
M2C_API M2C_NOINLINE void m2c_destroy(m2c_value cell);

M2C_INLINE m2c_value m2c_dup_cell(m2c_value cell) {
    if (m2c_count(cell) != 0) M2C_HEADER(cell)->count++;
    return cell;
}

M2C_INLINE void m2c_drop_cell(m2c_value cell) {
    if (m2c_count(cell) > 1) M2C_HEADER(cell)->count--;
    else if (m2c_count(cell) == 1) m2c_destroy(cell);
}
#else
/* This program allocates nothing, so there is nothing to count. */
M2C_TINY m2c_value m2c_dup_cell(m2c_value cell) { return cell; }

M2C_TINY void m2c_drop_cell(m2c_value cell) { (void)cell; }
#endif

M2C_INLINE m2c_value m2c_dup(m2c_value value) {
    return m2c_is_cell(value) ? m2c_dup_cell(value) : value;
}

M2C_INLINE void m2c_drop(m2c_value value) {
    if (m2c_is_cell(value)) m2c_drop_cell(value);
}

static M2C_UNUSED M2C_COLD void m2c_dup_rarely(m2c_value value) { m2c_dup(value); }

static M2C_UNUSED M2C_COLD void m2c_drop_rarely(m2c_value value) { m2c_drop(value); }

/* Right for any value, and fastest for a small integer: the test is the one that arithmetic makes,
 * so a compiler can merge the two. */
M2C_INLINE m2c_value m2c_dup_integer(m2c_value value) {
    if (M2C_UNLIKELY(!m2c_is_small(value))) m2c_dup_rarely(value);
    return value;
}

M2C_INLINE void m2c_drop_integer(m2c_value value) {
    if (M2C_UNLIKELY(!m2c_is_small(value))) m2c_drop_rarely(value);
}

/* Drops a cell that is not unique. */
M2C_INLINE void m2c_count_down(m2c_value cell) {
    if (m2c_count(cell) != 0) M2C_HEADER(cell)->count--;
}

/* Consumes a cell, and gives one like it that is unique: itself, or else a copy. */
M2C_INLINE m2c_value m2c_own(m2c_value cell, size_t fields) {
    m2c_value copy;
    if (M2C_LIKELY(m2c_is_unique(cell))) return cell;
    copy = m2c_new(m2c_cell_tag(cell), fields);
    for (size_t i = 0; i < fields; i++) M2C_SLOT(copy, i) = m2c_dup(M2C_FIELD(cell, i));
    m2c_count_down(cell);
    return copy;
}

/* Consumes a cell of at most five fields, and stores them, owned. */
M2C_INLINE void m2c_unpack(m2c_value cell, m2c_value *fields, unsigned count) {
    if (m2c_is_unique(cell)) {
        for (unsigned i = 0; i < 5; i++)
            if (i < count) fields[i] = M2C_SLOT(cell, i);
        m2c_free_cell(cell, count);
    } else {
        for (unsigned i = 0; i < count; i++) fields[i] = m2c_dup(M2C_FIELD(cell, i));
        m2c_count_down(cell);
    }
}

M2C_INLINE m2c_value m2c_cell_new(m2c_value value) {
    return m2c_new1(M2C_TAG_CELL, m2c_dup(value));
}

M2C_INLINE m2c_value m2c_cell_get(m2c_value cell) { return m2c_dup(M2C_SLOT(cell, 0)); }

M2C_INLINE void m2c_cell_set(m2c_value cell, m2c_value value) {
    m2c_value old = M2C_SLOT(cell, 0);
    M2C_SLOT(cell, 0) = m2c_dup(value);
    m2c_drop(old);
}
