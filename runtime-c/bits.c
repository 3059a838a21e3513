/* ---- Big integers as bits, in two's complement ---- */

#if !M2C_SMALL_INTEGERS
/* One limb of a negation that goes from the lowest limb up. `carry` starts true. */
static m2c_limb m2c_negate_limb(m2c_limb limb, bool *carry) {
    m2c_limb negated = (m2c_limb)(~limb + *carry);
    *carry = *carry && limb == 0;
    return negated;
}

static m2c_limb m2c_signed_limb(const m2c_view *view, size_t index, bool *carry) {
    m2c_limb limb = index < view->length ? view->limbs[index] : 0;
    return view->negative ? m2c_negate_limb(limb, carry) : limb;
}

static m2c_limb m2c_combine_bits(m2c_limb a, m2c_limb b, int operation) {
    return (m2c_limb)(operation == M2C_AND ? a & b : operation == M2C_OR ? a | b : a ^ b);
}

M2C_API m2c_value m2c_big_bitwise(m2c_value a, m2c_value b, int release, int operation) {
    m2c_view x, y;
    m2c_value result;
    size_t length;
    bool negative, x_carry = true, y_carry = true, carry = true;
    m2c_view_integer(&x, a);
    m2c_view_integer(&y, b);
    negative = m2c_combine_bits(x.negative, y.negative, operation) != 0;
    length = (x.length > y.length ? x.length : y.length) + 1;
    if (operation == M2C_AND && !x.negative) length = x.length;
    if (operation == M2C_AND && !y.negative && y.length < length) length = y.length;
    result = m2c_room_for(length, a, b, &release);
    for (size_t i = 0; i < length; i++) {
        m2c_limb limb = m2c_combine_bits(m2c_signed_limb(&x, i, &x_carry),
                                         m2c_signed_limb(&y, i, &y_carry), operation);
        M2C_BIG_LIMBS(result)[i] = negative ? m2c_negate_limb(limb, &carry) : limb;
    }
    m2c_release_operands(a, b, release);
    return m2c_finish_big(result, length, negative);
}

/* A count of bits as whole limbs, which are SIZE_MAX / 2 if there are too many, and the rest. */
static size_t m2c_shift_distance(m2c_value count, unsigned *bits, const char *where) {
    m2c_view n;
    m2c_view_integer(&n, count);
    if (n.negative) m2c_fail(M2C_STRING("negative shift"), where);
    *bits = (unsigned)(n.limbs[0] % M2C_LIMB_BITS);
    if (m2c_is_small(count)) return (count >> 1) / M2C_LIMB_BITS;
    return n.length == 1 ? n.limbs[0] / M2C_LIMB_BITS : SIZE_MAX / 2;
}

M2C_API m2c_value m2c_big_shift_left(m2c_value a, m2c_value count, int release, const char *where) {
    m2c_view x;
    m2c_value result;
    m2c_limb *limbs;
    unsigned bits;
    size_t skipped = m2c_shift_distance(count, &bits, where);
    m2c_view_integer(&x, a);
    if (x.length == 0) skipped = 0;
    result = m2c_new_big(skipped + x.length + 1);
    limbs = M2C_BIG_LIMBS(result);
    m2c_clear_limbs(limbs, skipped);
    limbs[skipped + x.length] = m2c_shift_limbs_up(limbs + skipped, x.limbs, x.length, bits);
    m2c_release_operands(a, count, release);
    return m2c_finish_big(result, skipped + x.length + 1, x.negative);
}

M2C_API m2c_value m2c_big_shift_right(m2c_value a, m2c_value count, int release,
                                      const char *where) {
    m2c_view x;
    m2c_value result;
    unsigned bits;
    size_t skipped = m2c_shift_distance(count, &bits, where);
    m2c_view_integer(&x, a);
    result = M2C_INT(x.negative ? -1 : 0);
    if (skipped < x.length) {
        size_t length = x.length - skipped;
        result = m2c_new_big(length + 1);
        m2c_shift_limbs_down(M2C_BIG_LIMBS(result), x.limbs + skipped, length, bits);
        M2C_BIG_LIMBS(result)[length] = 0;
        if (x.negative && m2c_has_low_bits(x.limbs, skipped, bits))
            m2c_increment_limbs(M2C_BIG_LIMBS(result), length + 1);
        result = m2c_finish_big(result, length + 1, x.negative);
    }
    m2c_release_operands(a, count, release);
    return result;
}
#endif
