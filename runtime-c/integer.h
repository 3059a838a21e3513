/* ---- Integers: inline when small, out of line when big ----
 * Operands are borrowed, but for those that `release` names. */

enum { M2C_RELEASE_NONE, M2C_RELEASE_FIRST, M2C_RELEASE_SECOND, M2C_RELEASE_BOTH };

M2C_INLINE bool m2c_is_integer(m2c_value value) {
#if M2C_SMALL_INTEGERS
    return m2c_is_small(value);
#else
    return M2C_LIKELY(m2c_is_small(value)) || m2c_has_tag(value, M2C_TAG_BIG);
#endif
}

M2C_TINY uintptr_t m2c_unsigned_div(uintptr_t a, uintptr_t b) {
    return M2C_DIVIDE_NARROW(a, b) ? (uintptr_t)((uint32_t)a / (uint32_t)b) : a / b;
}

M2C_TINY uintptr_t m2c_unsigned_mod(uintptr_t a, uintptr_t b) {
    return M2C_DIVIDE_NARROW(a, b) ? (uintptr_t)((uint32_t)a % (uint32_t)b) : a % b;
}

/* For b > 0. */
M2C_INLINE intptr_t m2c_floor_div(intptr_t a, intptr_t b) {
    if (M2C_LIKELY(a >= 0)) return (intptr_t)m2c_unsigned_div((uintptr_t)a, (uintptr_t)b);
    return ~(intptr_t)((uintptr_t)~a / (uintptr_t)b);
}

/* For b > 0. */
M2C_INLINE intptr_t m2c_floor_mod(intptr_t a, intptr_t b) {
    if (M2C_LIKELY(a >= 0)) return (intptr_t)m2c_unsigned_mod((uintptr_t)a, (uintptr_t)b);
    return b - 1 - (intptr_t)((uintptr_t)~a % (uintptr_t)b);
}

#define M2C_WORD_BITS (sizeof(m2c_value) * CHAR_BIT)

/* Shifts a small integer by a small count, unless that is negative or the result is big. */
M2C_INLINE bool m2c_shift_left_fits(m2c_value a, m2c_value count, m2c_value *result) {
    uintptr_t bits = (uintptr_t)m2c_small_value(count);
    if (bits >= M2C_WORD_BITS) return false;
    *result = ((a - 1) << bits) + 1;
    return (intptr_t)(*result - 1) >> bits == (intptr_t)(a - 1);
}

/* For small operands, and a count that is not negative. */
M2C_INLINE m2c_value m2c_shift_small_right(m2c_value a, m2c_value count) {
    uintptr_t bits = (uintptr_t)m2c_small_value(count);
    return (m2c_value)((intptr_t)a >> (bits < M2C_WORD_BITS ? bits : M2C_WORD_BITS - 1)) | 1;
}

#if !M2C_SMALL_INTEGERS
/* A big integer is never one that could be small. Its bytes hold a number of limbs, negated if
 * the integer is negative, and then those limbs, the least significant first. */
#define M2C_BIG_LENGTH(big) (*(intptr_t *)&M2C_SLOT(big, 1))
#define M2C_BIG_LIMBS(big) ((m2c_limb *)&M2C_SLOT(big, 2))

/* With room for that many limbs. */
M2C_INLINE m2c_value m2c_new_big(size_t limbs) {
    if (limbs > SIZE_MAX / 16) m2c_out_of_memory();
    return m2c_new_blob(M2C_TAG_BIG, sizeof(intptr_t) + limbs * sizeof(m2c_limb));
}

/* Defines an integer outside 63 bits. `sign` is 1 or -1, and `words` counts the M2C_LIMBS. */
#define M2C_BIG_CONSTANT(name, sign, words, ...) \
    static const struct { \
        m2c_header header; \
        m2c_value bytes; \
        intptr_t length; \
        m2c_limb limbs[(words) * (64 / M2C_LIMB_BITS)]; \
    } name M2C_FLASH M2C_ALIGNED = {{0, M2C_TAG_BIG}, sizeof(intptr_t) + (words) * 8, \
                                    (sign) * (words) * (64 / M2C_LIMB_BITS), {__VA_ARGS__}}

/* Gives the integer that M2C_REF of such a constant stands for. Arithmetic reads only RAM. */
M2C_INLINE m2c_value m2c_big_literal(m2c_value constant) {
    m2c_value copy;
    if (!M2C_IN_FLASH(constant)) return constant;
    copy = m2c_new_big((M2C_FIELD(constant, 0) - sizeof(intptr_t)) / sizeof(m2c_limb));
    m2c_copy(M2C_BYTES(copy), M2C_BYTES(constant), M2C_FIELD(constant, 0));
    return copy;
}

enum { M2C_DIV, M2C_MOD, M2C_QUOT, M2C_REM };

enum { M2C_AND, M2C_OR, M2C_XOR };

M2C_API M2C_NOINLINE m2c_value m2c_big_add(m2c_value a, m2c_value b, int release);

M2C_API M2C_NOINLINE m2c_value m2c_big_sub(m2c_value a, m2c_value b, int release);

M2C_API M2C_NOINLINE m2c_value m2c_big_mul(m2c_value a, m2c_value b, int release);

M2C_API M2C_NOINLINE m2c_value m2c_big_divide(m2c_value a, m2c_value b, int release, int operation,
                                              const char *where);

M2C_API M2C_NOINLINE m2c_value m2c_big_bitwise(m2c_value a, m2c_value b, int release,
                                               int operation);

M2C_API M2C_NOINLINE m2c_value m2c_big_shift_left(m2c_value a, m2c_value count, int release,
                                                  const char *where);

M2C_API M2C_NOINLINE m2c_value m2c_big_shift_right(m2c_value a, m2c_value count, int release,
                                                   const char *where);

M2C_API M2C_NOINLINE int m2c_big_compare(m2c_value a, m2c_value b, int release);

M2C_API m2c_value m2c_pow(m2c_value base, m2c_value exponent, int release, const char *where);

M2C_TINY bool m2c_both_small(m2c_value a, m2c_value b) { return M2C_SURELY(a & b & 1); }

M2C_INLINE m2c_value m2c_add(m2c_value a, m2c_value b, int release) {
    intptr_t sum;
    if (m2c_both_small(a, b) && M2C_SURELY(!m2c_add_overflows((intptr_t)a, (intptr_t)b - 1, &sum)))
        return (m2c_value)sum;
    return m2c_big_add(a, b, release);
}

M2C_INLINE m2c_value m2c_sub(m2c_value a, m2c_value b, int release) {
    intptr_t rest;
    if (m2c_both_small(a, b) && M2C_SURELY(!m2c_sub_overflows((intptr_t)a, (intptr_t)b - 1, &rest)))
        return (m2c_value)rest;
    return m2c_big_sub(a, b, release);
}

M2C_INLINE m2c_value m2c_mul(m2c_value a, m2c_value b, int release) {
    intptr_t twice;
    if (m2c_both_small(a, b) &&
        M2C_SURELY(!m2c_mul_overflows((intptr_t)a - 1, m2c_small_value(b), &twice)))
        return (m2c_value)twice + 1;
    return m2c_big_mul(a, b, release);
}

M2C_TINY bool m2c_divides_simply(m2c_value a, m2c_value b) {
    return m2c_both_small(a, b) && M2C_SURELY(m2c_small_value(b) > 0);
}

M2C_INLINE m2c_value m2c_div(m2c_value a, m2c_value b, int release, const char *where) {
    if (!m2c_divides_simply(a, b)) return m2c_big_divide(a, b, release, M2C_DIV, where);
    return M2C_INT(m2c_floor_div(m2c_small_value(a), m2c_small_value(b)));
}

M2C_INLINE m2c_value m2c_mod(m2c_value a, m2c_value b, int release, const char *where) {
    if (!m2c_divides_simply(a, b)) return m2c_big_divide(a, b, release, M2C_MOD, where);
    return M2C_INT(m2c_floor_mod(m2c_small_value(a), m2c_small_value(b)));
}

M2C_INLINE m2c_value m2c_quot(m2c_value a, m2c_value b, int release, const char *where) {
    if (!m2c_divides_simply(a, b)) return m2c_big_divide(a, b, release, M2C_QUOT, where);
    return M2C_INT(m2c_small_value(a) / m2c_small_value(b));
}

M2C_INLINE m2c_value m2c_rem(m2c_value a, m2c_value b, int release, const char *where) {
    if (!m2c_divides_simply(a, b)) return m2c_big_divide(a, b, release, M2C_REM, where);
    return M2C_INT(m2c_small_value(a) % m2c_small_value(b));
}

M2C_INLINE m2c_value m2c_bit_and(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? a & b : m2c_big_bitwise(a, b, release, M2C_AND);
}

M2C_INLINE m2c_value m2c_bit_or(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? a | b : m2c_big_bitwise(a, b, release, M2C_OR);
}

M2C_INLINE m2c_value m2c_bit_xor(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (a ^ b) | 1 : m2c_big_bitwise(a, b, release, M2C_XOR);
}

M2C_INLINE m2c_value m2c_shift_left(m2c_value a, m2c_value count, int release, const char *where) {
    m2c_value result;
    if (m2c_both_small(a, count) && M2C_SURELY(m2c_shift_left_fits(a, count, &result)))
        return result;
    return m2c_big_shift_left(a, count, release, where);
}

M2C_INLINE m2c_value m2c_shift_right(m2c_value a, m2c_value count, int release, const char *where) {
    if (m2c_both_small(a, count) && M2C_LIKELY((intptr_t)count > 0))
        return m2c_shift_small_right(a, count);
    return m2c_big_shift_right(a, count, release, where);
}

M2C_INLINE bool m2c_eq(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a == (intptr_t)b : m2c_big_compare(a, b, release) == 0;
}

M2C_INLINE bool m2c_ne(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a != (intptr_t)b : m2c_big_compare(a, b, release) != 0;
}

M2C_INLINE bool m2c_lt(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a < (intptr_t)b : m2c_big_compare(a, b, release) < 0;
}

M2C_INLINE bool m2c_le(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a <= (intptr_t)b : m2c_big_compare(a, b, release) <= 0;
}

M2C_INLINE bool m2c_gt(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a > (intptr_t)b : m2c_big_compare(a, b, release) > 0;
}

M2C_INLINE bool m2c_ge(m2c_value a, m2c_value b, int release) {
    return m2c_both_small(a, b) ? (intptr_t)a >= (intptr_t)b : m2c_big_compare(a, b, release) >= 0;
}
#endif
