/* ---- Multiplying natural numbers ----
 * A product has as many limbs as its operands together, and overlaps neither. */

#if !M2C_SMALL_INTEGERS
static void m2c_long_multiply(m2c_limb *product, const m2c_limb *a, size_t a_length,
                              const m2c_limb *b, size_t b_length) {
    product[a_length] = m2c_scale_limbs(product, a, a_length, b[0], 0);
    for (size_t i = 1; i < b_length; i++)
        product[a_length + i] = m2c_add_scaled(product + i, a, a_length, b[i]);
}

#if !M2C_FREESTANDING
/* The length from which splitting the operands pays. */
#define M2C_KARATSUBA_LIMBS 28

/* `a` is at least as long as `b`. Takes 4 * a_length + 256 limbs of scratch. */
static void m2c_karatsuba(m2c_limb *product, const m2c_limb *a, size_t a_length, const m2c_limb *b,
                          size_t b_length, m2c_limb *scratch) {
    size_t half = (a_length + 1) / 2, high = a_length - half, total = a_length + b_length;
    if (b_length < M2C_KARATSUBA_LIMBS) {
        m2c_long_multiply(product, a, a_length, b, b_length);
    } else if (b_length <= half) {
        /* Only `a` has two halves. */
        m2c_limb *rest = scratch + high + b_length;
        m2c_karatsuba(product, a, half, b, b_length, scratch);
        if (high >= b_length) m2c_karatsuba(scratch, a + half, high, b, b_length, rest);
        else m2c_karatsuba(scratch, b, b_length, a + half, high, rest);
        m2c_add_limbs(product + half, scratch, high + b_length, product + half, b_length);
    } else {
        /* a0 b1 + a1 b0 = (a0 + a1)(b0 + b1) - a0 b0 - a1 b1. The sums borrow the product. */
        m2c_limb *a_sum = product, *b_sum = product + half + 1, *middle = scratch;
        size_t length = 2 * half + 2;
        a_sum[half] = m2c_add_limbs(a_sum, a, half, a + half, high);
        b_sum[half] = m2c_add_limbs(b_sum, b, half, b + half, b_length - half);
        m2c_karatsuba(middle, a_sum, half + 1, b_sum, half + 1, scratch + length);
        m2c_karatsuba(product, a, half, b, half, scratch + length);
        m2c_karatsuba(product + 2 * half, a + half, high, b + half, b_length - half,
                      scratch + length);
        m2c_sub_limbs(middle, middle, length, product, 2 * half);
        m2c_sub_limbs(middle, middle, length, product + 2 * half, total - 2 * half);
        length = m2c_trimmed_length(middle, length);
        m2c_add_limbs(product + half, product + half, total - half, middle, length);
    }
}
#endif

/* Neither operand is empty. */
static void m2c_multiply_limbs(m2c_limb *product, const m2c_limb *a, size_t a_length,
                               const m2c_limb *b, size_t b_length) {
    const m2c_limb *longer = a_length < b_length ? b : a, *shorter = a_length < b_length ? a : b;
    size_t least = a_length < b_length ? a_length : b_length, most = a_length + b_length - least;
#if !M2C_FREESTANDING
    if (least >= M2C_KARATSUBA_LIMBS) {
        m2c_value scratch = m2c_new_scratch(4 * most + 256);
        m2c_karatsuba(product, longer, most, shorter, least, M2C_SCRATCH(scratch));
        m2c_free_blob(scratch);
        return;
    }
#endif
    m2c_long_multiply(product, longer, most, shorter, least);
}
#endif
