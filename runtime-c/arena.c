/* ---- The bare-metal heap: first fit from a list of gaps, kept in order and merged ---- */

#if M2C_FREESTANDING
/* Every address and size is a multiple of this. */
#define M2C_GRAIN (sizeof(m2c_value) < 4 ? 4 : sizeof(m2c_value))

/* A gap's first word is the next gap's address, plus 1 if the gap is a single grain. If it is
 * longer, its second word is its size. */
#define M2C_GAP_WORD(gap, index) (((uintptr_t *)(gap))[index])

/* `m2c_recent_gap` is a gap or 0: freeing looks from there if it can. */
static uintptr_t m2c_first_gap, m2c_recent_gap;

static uintptr_t m2c_next_gap(uintptr_t gap) { return M2C_GAP_WORD(gap, 0) & ~(uintptr_t)1; }

static size_t m2c_gap_size(uintptr_t gap) {
    return M2C_GAP_WORD(gap, 0) & 1 ? M2C_GRAIN : M2C_GAP_WORD(gap, 1);
}

static void m2c_make_gap(uintptr_t gap, size_t size, uintptr_t next) {
    M2C_GAP_WORD(gap, 0) = next + (size == M2C_GRAIN);
    if (size > M2C_GRAIN) M2C_GAP_WORD(gap, 1) = size;
}

static void m2c_reset_heap(void *heap, size_t bytes) {
    size_t skipped = (0 - (uintptr_t)heap) % M2C_GRAIN;
    m2c_first_gap = m2c_recent_gap = m2c_used_bytes = m2c_peak_bytes = 0;
#if M2C_STATS
    m2c_allocations = m2c_live_objects = 0;
#endif
    if (bytes < skipped + M2C_GRAIN) return;
    m2c_first_gap = (uintptr_t)heap + skipped;
    m2c_make_gap(m2c_first_gap, (bytes - skipped) / M2C_GRAIN * M2C_GRAIN, 0);
}

M2C_TINY size_t m2c_block_size(size_t words) {
    return (M2C_CELL_BYTES(words) + M2C_GRAIN - 1) / M2C_GRAIN * M2C_GRAIN;
}

M2C_API m2c_value m2c_allocate(size_t words) {
    size_t size = m2c_block_size(words), spare;
    uintptr_t *link = &m2c_first_gap, gap = m2c_first_gap, rest;
    for (; gap != 0 && m2c_gap_size(gap) < size; gap = m2c_next_gap(gap)) link = (uintptr_t *)gap;
    if (gap == 0) m2c_out_of_memory();
    spare = m2c_gap_size(gap) - size;
    rest = m2c_next_gap(gap);
    if (spare > 0) {
        m2c_make_gap(gap + size, spare, rest);
        rest = gap + size;
    }
    *link += rest - gap;
    if (m2c_recent_gap == gap) m2c_recent_gap = rest;
    m2c_used_bytes += size;
    if (m2c_used_bytes > m2c_peak_bytes) m2c_peak_bytes = m2c_used_bytes;
#if M2C_STATS
    m2c_allocations++;
    m2c_live_objects++;
#endif
    return gap;
}

M2C_API void m2c_free_cell(m2c_value cell, size_t words) {
    size_t size = m2c_block_size(words);
    uintptr_t before = m2c_recent_gap < cell ? m2c_recent_gap : 0;
    uintptr_t after = before != 0 ? m2c_next_gap(before) : m2c_first_gap;
    m2c_used_bytes -= size;
#if M2C_STATS
    m2c_live_objects--;
#endif
    for (; after != 0 && after < cell; after = m2c_next_gap(after)) before = after;
    if (before != 0 && before + m2c_gap_size(before) == cell) {
        size += cell - before;
        cell = before;
    } else {
        *(before != 0 ? (uintptr_t *)before : &m2c_first_gap) += cell - after;
    }
    if (cell + size == after) {
        size += m2c_gap_size(after);
        after = m2c_next_gap(after);
    }
    m2c_make_gap(cell, size, after);
    m2c_recent_gap = cell;
}

M2C_EXTERN size_t m2c_heap_used(void) { return m2c_used_bytes; }

M2C_EXTERN size_t m2c_heap_peak(void) { return m2c_peak_bytes; }
#endif
