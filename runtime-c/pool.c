/* ---- The hosted heap: pages of equal cells, cut from chunks that are never given back ---- */

#if !M2C_FREESTANDING
#include <stdio.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#include <sys/sysinfo.h>
#endif

/* Linux promises memory that it lacks, and kills the process that uses it. So the heap keeps to
 * three quarters of what the machine or its container has, and the stack to the rest. */
static size_t m2c_memory_size(void) {
#ifdef __linux__
    struct sysinfo machine;
    unsigned long long bytes = SIZE_MAX, allowed;
    FILE *container = fopen("/sys/fs/cgroup/memory.max", "r");
    if (sysinfo(&machine) == 0)
        bytes = ((unsigned long long)machine.totalram + machine.totalswap) * machine.mem_unit;
    if (container != NULL) {
        if (fscanf(container, "%llu", &allowed) == 1 && allowed < bytes) bytes = allowed;
        fclose(container);
    }
    return bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
#else
    return SIZE_MAX;
#endif
}

static size_t m2c_heap_taken;

static void *m2c_take_memory(size_t bytes) {
    static size_t limit;
    void *memory;
    m2c_heap_taken += bytes;
    if (m2c_heap_taken > 0x1000000ul) {
        if (limit == 0) limit = m2c_memory_size() / 4 * 3;
        if (m2c_heap_taken > limit) m2c_out_of_memory();
    }
    memory = malloc(bytes);
    if (memory == NULL) m2c_out_of_memory();
    return memory;
}

#define M2C_PAGE_BYTES ((size_t)(UINTPTR_MAX > 0xFFFFu ? 8192 : 128))

/* Pages of 2 MiB save a large heap most of its page faults and TLB misses. */
static void m2c_prefer_huge_pages(uintptr_t start, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const uintptr_t mask = 0x1FFFFF, first = (start + mask) & ~mask, end = (start + bytes) & ~mask;
    if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

static uintptr_t m2c_new_page(void) {
    static void *volatile chunks; /* linked, so that a leak checker finds them */
    static uintptr_t next;
    static size_t pages_left, pages_taken;
    if (pages_left == 0) {
        size_t pages = pages_taken < 8 ? 8 : pages_taken < 4096 ? pages_taken : 4096;
        void **chunk = (void **)m2c_take_memory(pages * M2C_PAGE_BYTES + 64);
        *chunk = chunks;
        chunks = chunk;
        next = ((uintptr_t)chunk + 64) & ~(uintptr_t)63;
        m2c_prefer_huge_pages(next, pages * M2C_PAGE_BYTES);
        pages_left = pages;
        pages_taken += pages;
    }
    pages_left--;
    next += M2C_PAGE_BYTES;
    return next - M2C_PAGE_BYTES;
}

M2C_API m2c_value m2c_allocate_slowly(size_t words) {
    size_t bytes = M2C_CELL_BYTES(words);
    m2c_value first, cell;
    if (words >= M2C_POOLED_WORDS) return (m2c_value)m2c_take_memory(bytes);
    first = m2c_new_page();
    for (cell = first; cell + 2 * bytes <= first + M2C_PAGE_BYTES; cell += bytes)
        M2C_SLOT(cell, 0) = cell + bytes;
    M2C_SLOT(cell, 0) = 0;
    m2c_free_lists[words] = M2C_SLOT(first, 0);
    return first;
}

M2C_API void m2c_free_slowly(m2c_value cell, size_t words) {
    m2c_heap_taken -= M2C_CELL_BYTES(words);
    free((void *)cell);
}
#endif
