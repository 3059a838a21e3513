/* ---- Globals, and the program's start and end ---- */

/* Starts as zeros. `next` links those whose evaluation has begun; the last points to itself. */
typedef struct m2c_global {
    m2c_value value;
    struct m2c_global *next;
} m2c_global;

M2C_API M2C_NOINLINE m2c_value m2c_evaluate_global(m2c_global *global, m2c_value (*evaluate)(void),
                                                   const char *where);

/* Borrowed. */
M2C_INLINE m2c_value m2c_global_value(m2c_global *global, m2c_value (*evaluate)(void),
                                      const char *where) {
    if (M2C_LIKELY(global->value != 0)) return global->value;
    return m2c_evaluate_global(global, evaluate, where);
}

#if M2C_FREESTANDING
M2C_EXTERN void m2c_init(void *heap, size_t bytes);

M2C_EXTERN size_t m2c_heap_used(void);

M2C_EXTERN size_t m2c_heap_peak(void);
#endif

#if M2C_FREESTANDING || M2C_LIBRARY
M2C_EXTERN void m2c_limit_stack(size_t bytes);

/* The program defines this: its top-level expressions, and then `return m2c_end();`. */
M2C_EXTERN int m2c_main(void);

M2C_API int m2c_end(void);
#else
/* All of `main`. `program` holds the top-level expressions. */
M2C_API int m2c_start(int argc, char **argv, void (*program)(void));
#endif
