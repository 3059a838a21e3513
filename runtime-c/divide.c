/* ---- Dividing natural numbers ---- */

/* Gives the remainder. The quotient may be stored over `a`. */
static M2C_NOINLINE m2c_limb m2c_divide_by_limb(m2c_limb *quotient, const m2c_limb *a,
                                                size_t length, m2c_limb divisor) {
    m2c_limb rest = 0;
#if !M2C_FREESTANDING
    if (length > 3) {
        /* Multiplies by a reciprocal: Moller and Granlund, "Improved division by invariant
         * integers". `rest` is shifted up as the divisor is. */
        unsigned shift = M2C_LIMB_BITS - m2c_limb_width(divisor);
        m2c_limb top = (m2c_limb)(divisor << shift);
        m2c_limb reciprocal = (m2c_limb)(~(m2c_double_limb)0 / top);
        while (length-- > 0) {
            m2c_limb low = (m2c_limb)(a[length] << shift);
            m2c_limb high = (m2c_limb)(rest | a[length] >> 1 >> (M2C_LIMB_BITS - 1 - shift));
            m2c_double_limb guess =
                (m2c_double_limb)high * reciprocal + ((m2c_double_limb)high << M2C_LIMB_BITS | low);
            m2c_limb digit = (m2c_limb)((m2c_limb)(guess >> M2C_LIMB_BITS) + 1), too_large;
            rest = (m2c_limb)(low - digit * top);
            too_large = (m2c_limb)(0 - (m2c_limb)(rest > (m2c_limb)guess));
            digit = (m2c_limb)(digit + too_large);
            rest = (m2c_limb)(rest + (too_large & top));
            if (M2C_UNLIKELY(rest >= top)) {
                digit++;
                rest = (m2c_limb)(rest - top);
            }
            quotient[length] = digit;
        }
        return (m2c_limb)(rest >> shift);
    }
#endif
    while (length-- > 0) {
        m2c_limb low = a[length];
        quotient[length] = (m2c_limb)(((m2c_double_limb)rest << M2C_LIMB_BITS | low) / divisor);
        rest = (m2c_limb)(low - quotient[length] * divisor);
    }
    return rest;
}

#if !M2C_SMALL_INTEGERS
/* Knuth's algorithm D. `rest` has length + digits limbs, and is left with the remainder. The
 * divisor has two limbs or more, and its top bit set. Gives the bit above the quotient's digits. */
static m2c_limb m2c_long_divide(m2c_limb *quotient, size_t digits, m2c_limb *rest,
                                const m2c_limb *divisor, size_t length) {
    const m2c_limb top = divisor[length - 1], second = divisor[length - 2];
    m2c_limb above = m2c_compare_limbs(rest + digits, length, divisor, length) >= 0;
    if (above) m2c_sub_limbs(rest + digits, rest + digits, length, divisor, length);
    while (digits-- > 0) {
        m2c_limb *part = rest + digits;
        m2c_double_limb head = (m2c_double_limb)part[length] << M2C_LIMB_BITS | part[length - 1];
        m2c_limb digit = part[length] == top ? (m2c_limb)-1 : (m2c_limb)(head / top);
        head -= (m2c_double_limb)digit * top;
        for (; head >> M2C_LIMB_BITS == 0; digit--, head += top) {
            m2c_double_limb next = head << M2C_LIMB_BITS | part[length - 2];
            if ((m2c_double_limb)digit * second <= next) break;
        }
        if (m2c_sub_scaled(part, divisor, length, digit) > part[length]) {
            m2c_add_limbs(part, part, length, divisor, length);
            digit--;
        }
        quotient[digits] = digit;
    }
    return above;
}

#if !M2C_FREESTANDING && M2C_USES(m2c_multiply_limbs)
/* The same, in the time of a few multiplications: Burnikel and Ziegler, "Fast recursive
 * division". */
static m2c_limb m2c_divide_normalised(m2c_limb *quotient, size_t digits, m2c_limb *rest,
                                      const m2c_limb *divisor, size_t length) {
    const m2c_limb one = 1;
    size_t low = digits >= length ? digits / 2 : length - digits;
    m2c_limb above, borrow;
    m2c_value product;
    if (digits < 2 * M2C_KARATSUBA_LIMBS || length < 2 * M2C_KARATSUBA_LIMBS)
        return m2c_long_divide(quotient, digits, rest, divisor, length);
    if (digits >= length) {
        above = m2c_divide_normalised(quotient + low, digits - low, rest + low, divisor, length);
        m2c_divide_normalised(quotient, low, rest, divisor, length);
        return above;
    }
    /* Divides by the divisor's high limbs alone, then corrects for its low ones. */
    above = m2c_divide_normalised(quotient, digits, rest + low, divisor + low, digits);
    product = m2c_new_scratch(length);
    m2c_multiply_limbs(M2C_SCRATCH(product), quotient, digits, divisor, low);
    borrow = m2c_sub_limbs(rest, rest, length, M2C_SCRATCH(product), length);
    m2c_free_blob(product);
    if (above) borrow += m2c_sub_limbs(rest + digits, rest + digits, low, divisor, low);
    while (borrow != 0) {
        above -= m2c_sub_limbs(quotient, quotient, digits, &one, 1);
        borrow -= m2c_add_limbs(rest, rest, length, divisor, length);
    }
    return above;
}
#else
#define m2c_divide_normalised m2c_long_divide
#endif

/* `a` is at least as long as `b`, which has no leading zero. The quotient has
 * a_length - b_length + 1 limbs, and the remainder b_length. */
static void m2c_divide_limbs(m2c_limb *quotient, m2c_limb *remainder, const m2c_limb *a,
                             size_t a_length, const m2c_limb *b, size_t b_length) {
    unsigned shift = M2C_LIMB_BITS - m2c_limb_width(b[b_length - 1]);
    m2c_value scratch;
    m2c_limb *rest;
    if (b_length == 1) {
        remainder[0] = m2c_divide_by_limb(quotient, a, a_length, b[0]);
        return;
    }
    scratch = m2c_new_scratch(a_length + 1);
    rest = M2C_SCRATCH(scratch);
    rest[a_length] = m2c_shift_limbs_up(rest, a, a_length, shift);
    m2c_shift_limbs_up(remainder, b, b_length, shift);
    m2c_divide_normalised(quotient, a_length - b_length + 1, rest, remainder, b_length);
    m2c_shift_limbs_down(remainder, rest, b_length, shift);
    m2c_free_blob(scratch);
}
#endif
