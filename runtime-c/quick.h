/* ---- Attempts on small integers ----
 * A pure function on integers has a twin that counts no references and knows no big integer. It
 * gives up at anything unusual, and the function itself then starts afresh. */

#define M2C_GAVE_UP ((m2c_value)0)

#define M2C_TRY(succeeds) \
    if (M2C_UNLIKELY(!(succeeds))) return M2C_GAVE_UP

/* Not volatile, unlike m2c_stack_pointer, so that a compiler sees that a twin is pure. */
M2C_TINY bool m2c_has_stack(void) {
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__) && defined(__LP64__)
    uintptr_t pointer;
    __asm__("{movq %%rsp, %0|mov %0, rsp}" : "=r"(pointer));
    return pointer >= m2c_stack_limit;
#else
    return m2c_stack_pointer() >= m2c_stack_limit;
#endif
}

/* Each of these takes small integers, and stores a small result or else gives false. */
M2C_TINY bool m2c_try_integer(int64_t n, m2c_value *result) {
    *result = M2C_INT(n);
    return m2c_small_value(*result) == n;
}

M2C_TINY bool m2c_try_add(m2c_value a, m2c_value b, m2c_value *result) {
    intptr_t sum;
    if (m2c_add_overflows((intptr_t)a, (intptr_t)b - 1, &sum)) return false;
    *result = (m2c_value)sum;
    return true;
}

M2C_TINY bool m2c_try_sub(m2c_value a, m2c_value b, m2c_value *result) {
    intptr_t rest;
    if (m2c_sub_overflows((intptr_t)a, (intptr_t)b - 1, &rest)) return false;
    *result = (m2c_value)rest;
    return true;
}

M2C_TINY bool m2c_try_mul(m2c_value a, m2c_value b, m2c_value *result) {
    intptr_t twice;
    if (m2c_mul_overflows((intptr_t)a - 1, m2c_small_value(b), &twice)) return false;
    *result = (m2c_value)twice + 1;
    return true;
}

M2C_INLINE bool m2c_try_div(m2c_value a, m2c_value b, m2c_value *result) {
    if (m2c_small_value(b) <= 0) return false;
    *result = M2C_INT(m2c_floor_div(m2c_small_value(a), m2c_small_value(b)));
    return true;
}

M2C_INLINE bool m2c_try_mod(m2c_value a, m2c_value b, m2c_value *result) {
    if (m2c_small_value(b) <= 0) return false;
    *result = M2C_INT(m2c_floor_mod(m2c_small_value(a), m2c_small_value(b)));
    return true;
}

M2C_INLINE bool m2c_try_quot(m2c_value a, m2c_value b, m2c_value *result) {
    if (m2c_small_value(b) <= 0) return false;
    *result = M2C_INT(m2c_small_value(a) / m2c_small_value(b));
    return true;
}

M2C_INLINE bool m2c_try_rem(m2c_value a, m2c_value b, m2c_value *result) {
    if (m2c_small_value(b) <= 0) return false;
    *result = M2C_INT(m2c_small_value(a) % m2c_small_value(b));
    return true;
}

M2C_INLINE bool m2c_try_shift_left(m2c_value a, m2c_value count, m2c_value *result) {
    return m2c_shift_left_fits(a, count, result);
}

M2C_INLINE bool m2c_try_shift_right(m2c_value a, m2c_value count, m2c_value *result) {
    if ((intptr_t)count < 0) return false;
    *result = m2c_shift_small_right(a, count);
    return true;
}
