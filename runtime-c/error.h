/* ---- Errors ----
 * A parameter `where` is the place to blame, such as "f" or "f at a.m:3", or else NULL. It and a
 * message come from M2C_STRING. */

M2C_API M2C_NORETURN void m2c_fail(const char *message, const char *where);

M2C_API M2C_NORETURN void m2c_error(m2c_value text, const char *where);

M2C_API M2C_NORETURN void m2c_out_of_memory(void);

M2C_API M2C_NORETURN void m2c_stack_overflow(void);

M2C_API M2C_NORETURN void m2c_integer_overflow(const char *where);

M2C_VARIABLE uintptr_t m2c_stack_limit;

M2C_INLINE void m2c_check_stack(void) {
    if (M2C_UNLIKELY(m2c_stack_pointer() < m2c_stack_limit)) m2c_stack_overflow();
}
