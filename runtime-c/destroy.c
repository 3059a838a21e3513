/* ---- Freeing ---- */

M2C_TINY size_t m2c_field_count(unsigned tag) { return M2C_ITEM(m2c_half, m2c_field_counts, tag); }

#if M2C_USES(m2c_allocate)
/* A dead cell with a second dead child waits on a stack made of such cells: its first field links
 * it, and its count says at which field to go on. */
static M2C_NOINLINE void m2c_destroy_any(m2c_value cell) {
    m2c_value waiting = 0;
    size_t index = 0;
    for (;;) {
        size_t fields = m2c_field_count(M2C_HEADER(cell)->tag);
        m2c_value dead = 0;
        for (; index < fields; index++) {
            m2c_value child = M2C_SLOT(cell, index);
            if (!m2c_is_cell(child)) continue;
            if (!m2c_is_unique(child)) m2c_count_down(child);
            else if (dead == 0) dead = child;
            else break;
        }
        if (index < fields) {
            M2C_SLOT(cell, 0) = waiting;
            M2C_HEADER(cell)->count = (m2c_half)index;
            waiting = cell;
        } else {
#if M2C_USES(m2c_new_blob)
            if (M2C_UNLIKELY(fields == 0)) fields = M2C_BLOB_WORDS(M2C_SLOT(cell, 0));
#endif
            m2c_free_cell(cell, fields);
        }
        if (dead != 0) {
            cell = dead;
            index = 0;
        } else if (waiting != 0) {
            cell = waiting;
            waiting = M2C_SLOT(cell, 0);
            index = M2C_HEADER(cell)->count;
        } else {
            return;
        }
    }
}

M2C_API void m2c_destroy(m2c_value cell) {
    /* The short cut: lists, and all else of two fields of which the first lives on. */
    while (!M2C_COMPACT && m2c_field_count(M2C_HEADER(cell)->tag) == 2) {
        const m2c_value first = M2C_SLOT(cell, 0), second = M2C_SLOT(cell, 1);
        if (m2c_is_cell(first)) {
            if (m2c_is_unique(first)) break;
            m2c_count_down(first);
        }
        m2c_free_cell(cell, 2);
        if (!m2c_is_cell(second)) return;
        if (!m2c_is_unique(second)) {
            m2c_count_down(second);
            return;
        }
        cell = second;
    }
    m2c_destroy_any(cell);
}
#endif
