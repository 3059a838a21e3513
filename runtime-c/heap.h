/* ---- The heap ----
 * Sizes count the words after a cell's header, and are at least 1. */

#if M2C_STATS
M2C_VARIABLE size_t m2c_allocations, m2c_live_objects;
#endif

#if M2C_FREESTANDING || M2C_STATS
M2C_VARIABLE size_t m2c_used_bytes, m2c_peak_bytes;
#endif

#define M2C_CELL_BYTES(words) (sizeof(m2c_header) + (words) * sizeof(m2c_value))

#if M2C_FREESTANDING
M2C_API m2c_value m2c_allocate(size_t words);

/* Frees a cell, and leaves its fields' counts alone. */
M2C_API void m2c_free_cell(m2c_value cell, size_t words);
#else
/* Cells of fewer words than this come from free lists. Under M2C_DEBUG_HEAP none do. */
#ifdef M2C_DEBUG_HEAP
#define M2C_POOLED_WORDS 1
#else
#define M2C_POOLED_WORDS 32
#endif

/* By size; linked through their first fields. */
M2C_VARIABLE m2c_value m2c_free_lists[32];

M2C_API M2C_NOINLINE m2c_value m2c_allocate_slowly(size_t words);

M2C_API M2C_NOINLINE void m2c_free_slowly(m2c_value cell, size_t words);

M2C_INLINE m2c_value m2c_allocate(size_t words) {
    m2c_value cell = words < M2C_POOLED_WORDS ? m2c_free_lists[words] : 0;
    if (M2C_SURELY(cell != 0)) m2c_free_lists[words] = M2C_SLOT(cell, 0);
    else cell = m2c_allocate_slowly(words);
#if M2C_STATS
    m2c_allocations++;
    m2c_live_objects++;
    m2c_used_bytes += M2C_CELL_BYTES(words);
    if (m2c_used_bytes > m2c_peak_bytes) m2c_peak_bytes = m2c_used_bytes;
#endif
    return cell;
}

/* Frees a cell, and leaves its fields' counts alone. */
M2C_INLINE void m2c_free_cell(m2c_value cell, size_t words) {
#if M2C_STATS
    m2c_live_objects--;
    m2c_used_bytes -= M2C_CELL_BYTES(words);
#endif
    if (M2C_LIKELY(words < M2C_POOLED_WORDS)) {
        M2C_SLOT(cell, 0) = m2c_free_lists[words];
        m2c_free_lists[words] = cell;
    } else {
        m2c_free_slowly(cell, words);
    }
}
#endif

/* The caller fills its slots. */
M2C_INLINE m2c_value m2c_new(unsigned tag, size_t fields) {
    m2c_value cell = m2c_allocate(fields);
    M2C_HEADER(cell)->count = 1;
    M2C_HEADER(cell)->tag = (m2c_half)tag;
    return cell;
}

M2C_TINY void m2c_retag(m2c_value cell, unsigned tag) { M2C_HEADER(cell)->tag = (m2c_half)tag; }

/* A token is a unique cell whose fields have been given up, or else this. */
#define M2C_NO_CELL ((m2c_value)0)

M2C_INLINE m2c_value m2c_reuse(m2c_value token, unsigned tag, size_t fields) {
    if (token == M2C_NO_CELL) return m2c_new(tag, fields);
    m2c_retag(token, tag);
    return token;
}

M2C_INLINE void m2c_discard(m2c_value token, size_t fields) {
    if (token != M2C_NO_CELL) m2c_free_cell(token, fields);
}

M2C_INLINE m2c_value m2c_new1(unsigned tag, m2c_value a) {
    m2c_value cell = m2c_new(tag, 1);
    M2C_SLOT(cell, 0) = a;
    return cell;
}

M2C_INLINE m2c_value m2c_new2(unsigned tag, m2c_value a, m2c_value b) {
    m2c_value cell = m2c_new(tag, 2);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    return cell;
}

M2C_INLINE m2c_value m2c_new3(unsigned tag, m2c_value a, m2c_value b, m2c_value c) {
    m2c_value cell = m2c_new(tag, 3);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    return cell;
}

M2C_INLINE m2c_value m2c_new4(unsigned tag, m2c_value a, m2c_value b, m2c_value c, m2c_value d) {
    m2c_value cell = m2c_new(tag, 4);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    return cell;
}

M2C_INLINE m2c_value m2c_new5(unsigned tag, m2c_value a, m2c_value b, m2c_value c, m2c_value d,
                              m2c_value e) {
    m2c_value cell = m2c_new(tag, 5);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    M2C_SLOT(cell, 4) = e;
    return cell;
}

M2C_INLINE m2c_value m2c_new6(unsigned tag, m2c_value a, m2c_value b, m2c_value c, m2c_value d,
                              m2c_value e, m2c_value f) {
    m2c_value cell = m2c_new(tag, 6);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    M2C_SLOT(cell, 4) = e;
    M2C_SLOT(cell, 5) = f;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse1(m2c_value token, unsigned tag, m2c_value a) {
    m2c_value cell = m2c_reuse(token, tag, 1);
    M2C_SLOT(cell, 0) = a;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse2(m2c_value token, unsigned tag, m2c_value a, m2c_value b) {
    m2c_value cell = m2c_reuse(token, tag, 2);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse3(m2c_value token, unsigned tag, m2c_value a, m2c_value b,
                                m2c_value c) {
    m2c_value cell = m2c_reuse(token, tag, 3);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse4(m2c_value token, unsigned tag, m2c_value a, m2c_value b,
                                m2c_value c, m2c_value d) {
    m2c_value cell = m2c_reuse(token, tag, 4);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse5(m2c_value token, unsigned tag, m2c_value a, m2c_value b,
                                m2c_value c, m2c_value d, m2c_value e) {
    m2c_value cell = m2c_reuse(token, tag, 5);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    M2C_SLOT(cell, 4) = e;
    return cell;
}

M2C_INLINE m2c_value m2c_reuse6(m2c_value token, unsigned tag, m2c_value a, m2c_value b,
                                m2c_value c, m2c_value d, m2c_value e, m2c_value f) {
    m2c_value cell = m2c_reuse(token, tag, 6);
    M2C_SLOT(cell, 0) = a;
    M2C_SLOT(cell, 1) = b;
    M2C_SLOT(cell, 2) = c;
    M2C_SLOT(cell, 3) = d;
    M2C_SLOT(cell, 4) = e;
    M2C_SLOT(cell, 5) = f;
    return cell;
}

M2C_INLINE m2c_value m2c_cons(m2c_value head, m2c_value tail) {
    return m2c_new2(M2C_TAG_CONS, head, tail);
}

/* Consumes the items and the tail. */
M2C_API m2c_value m2c_list(const m2c_value *items, size_t count, m2c_value tail);

/* Leaves room for a NUL after the bytes. */
#define M2C_BLOB_WORDS(bytes) ((bytes) / sizeof(m2c_value) + 2)

/* A cell that holds bytes, which the caller fills. */
M2C_INLINE m2c_value m2c_new_blob(unsigned tag, size_t bytes) {
    m2c_value blob;
    if (M2C_UNLIKELY(bytes > SIZE_MAX / 4)) m2c_out_of_memory();
    blob = m2c_new(tag, M2C_BLOB_WORDS(bytes));
    M2C_SLOT(blob, 0) = bytes;
    return blob;
}

M2C_INLINE void m2c_free_blob(m2c_value blob) {
    m2c_free_cell(blob, M2C_BLOB_WORDS(M2C_SLOT(blob, 0)));
}
