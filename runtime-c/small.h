/* ---- Integers under --ints small: a result that does not fit is an error ---- */

M2C_TINY m2c_value m2c_small_bit_and(m2c_value a, m2c_value b) { return a & b; }

M2C_TINY m2c_value m2c_small_bit_or(m2c_value a, m2c_value b) { return a | b; }

M2C_TINY m2c_value m2c_small_bit_xor(m2c_value a, m2c_value b) { return (a ^ b) | 1; }

M2C_TINY bool m2c_small_eq(m2c_value a, m2c_value b) { return (intptr_t)a == (intptr_t)b; }

M2C_TINY bool m2c_small_ne(m2c_value a, m2c_value b) { return (intptr_t)a != (intptr_t)b; }

M2C_TINY bool m2c_small_lt(m2c_value a, m2c_value b) { return (intptr_t)a < (intptr_t)b; }

M2C_TINY bool m2c_small_le(m2c_value a, m2c_value b) { return (intptr_t)a <= (intptr_t)b; }

M2C_TINY bool m2c_small_gt(m2c_value a, m2c_value b) { return (intptr_t)a > (intptr_t)b; }

M2C_TINY bool m2c_small_ge(m2c_value a, m2c_value b) { return (intptr_t)a >= (intptr_t)b; }

#if M2C_SMALL_INTEGERS
M2C_INLINE m2c_value m2c_small_add(m2c_value a, m2c_value b, const char *where) {
    intptr_t sum;
    if (m2c_add_overflows((intptr_t)a, (intptr_t)b - 1, &sum)) m2c_integer_overflow(where);
    return (m2c_value)sum;
}

M2C_INLINE m2c_value m2c_small_sub(m2c_value a, m2c_value b, const char *where) {
    intptr_t rest;
    if (m2c_sub_overflows((intptr_t)a, (intptr_t)b - 1, &rest)) m2c_integer_overflow(where);
    return (m2c_value)rest;
}

M2C_INLINE m2c_value m2c_small_mul(m2c_value a, m2c_value b, const char *where) {
    intptr_t twice;
    if (m2c_mul_overflows((intptr_t)a - 1, m2c_small_value(b), &twice)) m2c_integer_overflow(where);
    return (m2c_value)twice + 1;
}

M2C_INLINE intptr_t m2c_small_divisor(m2c_value b, const char *where) {
    if (b == M2C_INT(0)) m2c_fail(M2C_STRING("division by zero"), where);
    return m2c_small_value(b);
}

M2C_INLINE m2c_value m2c_small_result(intptr_t n, const char *where) {
    if (m2c_small_value(M2C_INT(n)) != n) m2c_integer_overflow(where);
    return M2C_INT(n);
}

M2C_INLINE m2c_value m2c_small_div(m2c_value a, m2c_value b, const char *where) {
    intptr_t x = m2c_small_value(a), y = m2c_small_divisor(b, where);
    return y > 0 ? M2C_INT(m2c_floor_div(x, y)) : m2c_small_result(m2c_floor_div(-x, -y), where);
}

M2C_INLINE m2c_value m2c_small_mod(m2c_value a, m2c_value b, const char *where) {
    intptr_t x = m2c_small_value(a), y = m2c_small_divisor(b, where);
    return M2C_INT(y > 0 ? m2c_floor_mod(x, y) : -m2c_floor_mod(-x, -y));
}

M2C_INLINE m2c_value m2c_small_quot(m2c_value a, m2c_value b, const char *where) {
    return m2c_small_result(m2c_small_value(a) / m2c_small_divisor(b, where), where);
}

M2C_INLINE m2c_value m2c_small_rem(m2c_value a, m2c_value b, const char *where) {
    return M2C_INT(m2c_small_value(a) % m2c_small_divisor(b, where));
}

M2C_INLINE m2c_value m2c_small_pow(m2c_value base, m2c_value exponent, const char *where) {
    m2c_value power = M2C_INT(1);
    intptr_t n = m2c_small_value(exponent);
    if (n < 0) m2c_fail(M2C_STRING("negative exponent"), where);
    for (; n > 0; n >>= 1) {
        if (n & 1) power = m2c_small_mul(power, base, where);
        if (n > 1) base = m2c_small_mul(base, base, where);
    }
    return power;
}

M2C_INLINE void m2c_check_shift(m2c_value count, const char *where) {
    if ((intptr_t)count < 0) m2c_fail(M2C_STRING("negative shift"), where);
}

M2C_INLINE m2c_value m2c_small_shift_left(m2c_value a, m2c_value count, const char *where) {
    m2c_value result = a;
    m2c_check_shift(count, where);
    if (!m2c_shift_left_fits(a, count, &result) && a != M2C_INT(0)) m2c_integer_overflow(where);
    return result;
}

M2C_INLINE m2c_value m2c_small_shift_right(m2c_value a, m2c_value count, const char *where) {
    m2c_check_shift(count, where);
    return m2c_shift_small_right(a, count);
}
#endif
