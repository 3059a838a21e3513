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

/* Stores a * factor + carry, and gives the limb that is left over. */
static M2C_NOINLINE m2c_limb m2c_scale_limbs(m2c_limb *product, const m2c_limb *a, size_t length,
                                             m2c_limb factor, m2c_limb carry) {
    size_t i = 0;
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
