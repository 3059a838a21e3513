/* ---- Natural numbers as arrays of limbs: what takes one pass ----
 * A result may be stored over an operand. */

/* Without leading zeros. */
static size_t m2c_trimmed_length(const m2c_limb *a, size_t length) {
    while (length > 0 && a[length - 1] == 0) length--;
    return length;
}

static unsigned m2c_limb_width(m2c_limb limb) {
#if defined(__GNUC__) && M2C_LIMB_BITS == 64
    return limb == 0 ? 0 : 64 - (unsigned)__builtin_clzll(limb);
#else
    unsigned width = 0;
    for (; limb != 0; limb >>= 1) width++;
    return width;
#endif
}

static void m2c_clear_limbs(m2c_limb *a, size_t length) {
    while (length > 0) a[--length] = 0;
}

/* If the lengths differ, the longer number has no leading zero. */
static int m2c_compare_limbs(const m2c_limb *a, size_t a_length, const m2c_limb *b, size_t length) {
    if (a_length != length) return a_length < length ? -1 : 1;
    while (length-- > 0)
        if (a[length] != b[length]) return a[length] < b[length] ? -1 : 1;
    return 0;
}

/* `a` is at least as long as `b`. Gives the carry. */
static M2C_NOINLINE m2c_limb m2c_add_limbs(m2c_limb *sum, const m2c_limb *a, size_t a_length,
                                           const m2c_limb *b, size_t b_length) {
    m2c_limb carry = 0;
    size_t i = 0;
#if M2C_CARRY_CHAINS
    i = b_length / 4 * 4;
    carry = b_length / 4;
    if (i > 0) M2C_ADD_BLOCKS(sum, a, b, carry);
#endif
    for (; i < b_length; i++) {
        m2c_limb partial = (m2c_limb)(a[i] + b[i]), total = (m2c_limb)(partial + carry);
        carry = (m2c_limb)((partial < b[i]) | (total < partial));
        sum[i] = total;
    }
    for (; i < a_length && (carry != 0 || sum != a); i++) {
        sum[i] = (m2c_limb)(a[i] + carry);
        carry = sum[i] < carry;
    }
    return carry;
}

/* `a` is at least as long as `b`. Gives the borrow. */
static M2C_NOINLINE m2c_limb m2c_sub_limbs(m2c_limb *rest, const m2c_limb *a, size_t a_length,
                                           const m2c_limb *b, size_t b_length) {
    m2c_limb borrow = 0;
    size_t i = 0;
#if M2C_CARRY_CHAINS
    i = b_length / 4 * 4;
    borrow = b_length / 4;
    if (i > 0) M2C_SUB_BLOCKS(rest, a, b, borrow);
#endif
    for (; i < b_length; i++) {
        m2c_limb partial = (m2c_limb)(a[i] - b[i]), total = (m2c_limb)(partial - borrow);
        borrow = (m2c_limb)((a[i] < b[i]) | (partial < borrow));
        rest[i] = total;
    }
    for (; i < a_length && (borrow != 0 || rest != a); i++) {
        m2c_limb limb = a[i];
        rest[i] = (m2c_limb)(limb - borrow);
        borrow = limb < borrow;
    }
    return borrow;
}

#if M2C_CARRY_CHAINS
/* Four limbs of a * factor + carry. Gives the fifth. */
M2C_TINY m2c_limb m2c_scale_four(m2c_limb *x, const m2c_limb *a, m2c_limb factor, m2c_limb carry) {
    m2c_limb high0, high1, high2, high3;
    M2C_WIDE_MUL(x[0], high0, a[0], factor);
    M2C_WIDE_MUL(x[1], high1, a[1], factor);
    M2C_WIDE_MUL(x[2], high2, a[2], factor);
    M2C_WIDE_MUL(x[3], high3, a[3], factor);
    M2C_ADD_FOUR(x, high3, carry, high0, high1, high2);
    return high3;
}

/* Volatile keeps the stores apart: packing them into vectors is slower. */
M2C_TINY void m2c_store_four(m2c_limb *to, const m2c_limb *x) {
    volatile m2c_limb *limbs = to;
    limbs[0] = x[0], limbs[1] = x[1], limbs[2] = x[2], limbs[3] = x[3];
}
#endif

/* Stores a * factor + carry, and gives the limb that is left over. */
static M2C_NOINLINE m2c_limb m2c_scale_limbs(m2c_limb *product, const m2c_limb *a, size_t length,
                                             m2c_limb factor, m2c_limb carry) {
    size_t i = 0;
#if M2C_CARRY_CHAINS
    for (; i + 4 <= length; i += 4) {
        m2c_limb x[4];
        carry = m2c_scale_four(x, a + i, factor, carry);
        m2c_store_four(product + i, x);
    }
#endif
    for (; i < length; i++) {
        m2c_double_limb wide = (m2c_double_limb)a[i] * factor + carry;
        product[i] = (m2c_limb)wide;
        carry = (m2c_limb)(wide >> M2C_LIMB_BITS);
    }
    return carry;
}

/* Makes a number a * factor + carry, and gives its new length. */
static size_t m2c_scale_in_place(m2c_limb *a, size_t length, m2c_limb factor, m2c_limb carry) {
    a[length] = m2c_scale_limbs(a, a, length, factor, carry);
    return length + (a[length] != 0);
}

#if !M2C_SMALL_INTEGERS
/* Adds a * factor, and gives the carry. */
static m2c_limb m2c_add_scaled(m2c_limb *sum, const m2c_limb *a, size_t length, m2c_limb factor) {
    m2c_limb carry = 0;
    size_t i = 0;
#if M2C_CARRY_CHAINS
    for (; i + 4 <= length; i += 4) {
        m2c_limb x[4];
        carry = m2c_scale_four(x, a + i, factor, carry);
        M2C_ADD_FOUR(x, carry, sum[i], sum[i + 1], sum[i + 2], sum[i + 3]);
        m2c_store_four(sum + i, x);
    }
#endif
    for (; i < length; i++) {
        m2c_double_limb wide = (m2c_double_limb)a[i] * factor + sum[i] + carry;
        sum[i] = (m2c_limb)wide;
        carry = (m2c_limb)(wide >> M2C_LIMB_BITS);
    }
    return carry;
}

/* Subtracts a * factor, and gives the borrow. */
static m2c_limb m2c_sub_scaled(m2c_limb *rest, const m2c_limb *a, size_t length, m2c_limb factor) {
    m2c_limb borrow = 0;
    size_t i = 0;
#if M2C_CARRY_CHAINS
    for (; i + 4 <= length; i += 4) {
        m2c_limb x[4];
        borrow = m2c_scale_four(x, a + i, factor, borrow);
        m2c_limb y[4] = {rest[i], rest[i + 1], rest[i + 2], rest[i + 3]};
        M2C_SUB_FOUR(y, borrow, x[0], x[1], x[2], x[3]);
        m2c_store_four(rest + i, y);
    }
#endif
    for (; i < length; i++) {
        m2c_double_limb wide = (m2c_double_limb)a[i] * factor + borrow;
        borrow = (m2c_limb)((m2c_limb)(wide >> M2C_LIMB_BITS) + (rest[i] < (m2c_limb)wide));
        rest[i] = (m2c_limb)(rest[i] - (m2c_limb)wide);
    }
    return borrow;
}

/* By fewer bits than a limb has. Gives those that are shifted out. */
static m2c_limb m2c_shift_limbs_up(m2c_limb *result, const m2c_limb *a, size_t length,
                                   unsigned bits) {
    return m2c_scale_limbs(result, a, length, (m2c_limb)((m2c_limb)1 << bits), 0);
}

/* By fewer bits than a limb has. */
static void m2c_shift_limbs_down(m2c_limb *result, const m2c_limb *a, size_t length,
                                 unsigned bits) {
    for (size_t i = 0; i < length; i++) {
        m2c_limb above = i + 1 < length ? a[i + 1] : 0;
        result[i] = (m2c_limb)(a[i] >> bits | (m2c_limb)(above << 1) << (M2C_LIMB_BITS - 1 - bits));
    }
}
#endif

/* Whether any bit is set in the first `limbs` limbs, or the `bits` bits after them. */
static bool m2c_has_low_bits(const m2c_limb *a, size_t limbs, unsigned bits) {
    return m2c_trimmed_length(a, limbs) != 0 || (a[limbs] & (((m2c_limb)1 << bits) - 1)) != 0;
}

/* Room to work in. M2C_SCRATCH gives its limbs, and m2c_free_blob ends it. */
#define M2C_SCRATCH(blob) ((m2c_limb *)&M2C_SLOT(blob, 1))
static m2c_value m2c_new_scratch(size_t limbs) {
    if (limbs > SIZE_MAX / 16) m2c_out_of_memory();
    return m2c_new_blob(M2C_TAG_BIG, limbs * sizeof(m2c_limb));
}
