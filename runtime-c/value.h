/* ---- Values ---- */

/* One word. Its low bits say what it is:
 *   ...1  a small integer
 *   ..10  an immediate: a tag that has no fields
 *   ..00  the address of a cell: a header, then fields or bytes */
typedef uintptr_t m2c_value;

/* Holds a tag, a reference count or a number of fields. */
#if M2C_FREESTANDING
#if UINTPTR_MAX <= 0xFFFFFFFFu
typedef uint16_t m2c_half;
#else
typedef uint32_t m2c_half;
#endif
#else
typedef uint32_t m2c_half;
#endif

/* A count of 0 marks a constant, which is never written to. A count that overflows makes one. */
typedef struct {
    m2c_half count;
    m2c_half tag;
} m2c_header;

enum {
    M2C_TAG_NIL,
    M2C_TAG_CONS,
    M2C_TAG_TRUE,
    M2C_TAG_FALSE,
    M2C_TAG_ID,
    M2C_TAG_PAIR,
    M2C_TAG_LEFT,
    M2C_TAG_RIGHT,
    M2C_TAG_SPOILED,  /* an inert value that has been applied */
    M2C_TAG_BIND,     /* a process, and the function that takes its result */
    M2C_TAG_CHOOSING, /* a selector, how many arms it has had, and the chosen one or M2C_ID */
    M2C_TAG_PARTIAL1, /* a closure, and too few arguments */
    M2C_TAG_PARTIAL2,
    M2C_TAG_PARTIAL3,
    M2C_TAG_PARTIAL4,
    M2C_TAG_CELL,  /* a variable */
    M2C_TAG_SLICE, /* a text, and how many of its bytes to skip */
    M2C_TAG_TEXT,  /* this and the next three hold bytes */
    M2C_TAG_BIG,
    M2C_TAG_REAL,
    M2C_TAG_POINTER,
    M2C_TAG_SMALL, /* stands for any small integer */
    M2C_FIRST_PROGRAM_TAG
};

#define M2C_INT(n) ((m2c_value)(n) * 2 + 1)

/* Whether a constant is a small integer here. It works in #if too. */
#define M2C_FITS(n) ((n) >= INTPTR_MIN / 2 && (n) <= INTPTR_MAX / 2)

#define M2C_IMMEDIATE(tag) ((m2c_value)(tag) * 4 + 2)

#define M2C_NIL M2C_IMMEDIATE(M2C_TAG_NIL)
#define M2C_TRUE M2C_IMMEDIATE(M2C_TAG_TRUE)
#define M2C_FALSE M2C_IMMEDIATE(M2C_TAG_FALSE)
#define M2C_ID M2C_IMMEDIATE(M2C_TAG_ID)

#define M2C_HEADER(cell) ((m2c_header *)(cell))

/* A field of a cell in the heap, to be written. */
#define M2C_SLOT(cell, index) (((m2c_value *)((cell) + sizeof(m2c_header)))[index])

/* A field of any cell, borrowed. */
#define M2C_FIELD(cell, index) M2C_READ(m2c_value, &M2C_SLOT(cell, index))

/* The value of a constant that one of the M2C_..._CONSTANT macros has defined. */
#define M2C_REF(constant) ((m2c_value)M2C_ADDRESS(&(constant)))

/* Defines a constant list. Its items are M2C_CONS(item, M2C_REF(name[1])) and so on. */
typedef struct {
    m2c_header header;
    m2c_value head, tail;
} m2c_constant_cons;
#define M2C_LIST_CONSTANT(name, length) \
    static const m2c_constant_cons name[length] M2C_FLASH M2C_ALIGNED
#define M2C_CONS(head, tail) {{0, M2C_TAG_CONS}, head, tail}

/* Defines a cell, whose fields are small integers, immediates and other constants. */
#define M2C_CELL_CONSTANT(name, tag, count, ...) \
    static const struct { \
        m2c_header header; \
        m2c_value fields[count]; \
    } name M2C_FLASH M2C_ALIGNED = {{0, tag}, {__VA_ARGS__}}

M2C_TINY bool m2c_is_small(m2c_value value) { return (value & 1) != 0; }

M2C_TINY bool m2c_is_cell(m2c_value value) { return (value & 3) == 0; }

M2C_TINY intptr_t m2c_small_value(m2c_value small) { return (intptr_t)small >> 1; }

M2C_TINY m2c_value m2c_from_bool(bool truth) { return truth ? M2C_TRUE : M2C_FALSE; }

M2C_TINY unsigned m2c_cell_tag(m2c_value cell) {
    return M2C_READ(m2c_half, &M2C_HEADER(cell)->tag);
}

M2C_TINY unsigned m2c_immediate_tag(m2c_value immediate) { return (unsigned)(immediate >> 2); }

M2C_INLINE unsigned m2c_tag_of(m2c_value value) {
    if (m2c_is_cell(value)) return m2c_cell_tag(value);
    return m2c_is_small(value) ? (unsigned)M2C_TAG_SMALL : m2c_immediate_tag(value);
}

/* For a tag that has fields. */
M2C_INLINE bool m2c_has_tag(m2c_value value, unsigned tag) {
    return m2c_is_cell(value) && m2c_cell_tag(value) == tag;
}

M2C_TINY bool m2c_identical(m2c_value a, m2c_value b) { return a == b; }

/* A cell that holds bytes has their number as its one field, and then the bytes. */
#define M2C_BYTES(blob) ((char *)&M2C_SLOT(blob, 1))
