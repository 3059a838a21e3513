/* ---- Reals as decimal text: exact, and the same with any C library or none ---- */

/* Wide enough for the numerator or denominator of any real, times 10. */
typedef struct {
    m2c_limb limbs[(M2C_REAL_BITS - M2C_LEAST_EXPONENT) / M2C_LIMB_BITS + 2];
    size_t length;
} m2c_exact;

static void m2c_scale_exact(m2c_exact *x, m2c_limb factor) {
    x->length = m2c_scale_in_place(x->limbs, x->length, factor, 0);
}

static void m2c_set_exact(m2c_exact *x, uint64_t n, int twos) {
    for (x->length = 0; n != 0; n = n >> 1 >> (M2C_LIMB_BITS - 1))
        x->limbs[x->length++] = (m2c_limb)n;
    for (; twos > 0; twos -= 15) m2c_scale_exact(x, (m2c_limb)(1u << (twos < 15 ? twos : 15)));
}

static int m2c_compare_exact(const m2c_exact *a, const m2c_exact *b) {
    return m2c_compare_limbs(a->limbs, a->length, b->limbs, b->length);
}

/* Compares a + b * factor with c. */
static int m2c_compare_sum(const m2c_exact *a, const m2c_exact *b, m2c_limb factor,
                           const m2c_exact *c) {
    m2c_exact sum;
    sum.length = (a->length > b->length ? a->length : b->length) + 1;
    m2c_clear_limbs(sum.limbs, sum.length);
    sum.limbs[b->length] = m2c_scale_limbs(sum.limbs, b->limbs, b->length, factor, 0);
    m2c_add_limbs(sum.limbs, sum.limbs, sum.length, a->limbs, a->length);
    sum.length = m2c_trimmed_length(sum.limbs, sum.length);
    return m2c_compare_exact(&sum, c);
}

/* The fewest digits that read back as a finite real other than 0, which is 0.DIGITS * 10^point.
 * Burger and Dybvig, "Printing floating-point numbers quickly and accurately". */
static int m2c_shortest_digits(double real, char *digits, int *point) {
    /* The real is rest / unit. What is within margin / unit below it, or `lean` times that above
     * it, reads back as it; the bounds do too if the mantissa is even. */
    m2c_exact rest, unit, margin;
    int exponent, count = 0;
    const uint64_t mantissa = m2c_mantissa(real, &exponent);
    const int even = (mantissa & 1) == 0, up = exponent > 0 ? exponent : 0;
    const bool is_power = mantissa == (uint64_t)1 << (M2C_REAL_BITS - 1);
    const m2c_limb lean = is_power && exponent > M2C_LEAST_EXPONENT ? 2 : 1;
    m2c_set_exact(&rest, mantissa, up + (int)lean);
    m2c_set_exact(&unit, 1, up - exponent + (int)lean);
    m2c_set_exact(&margin, 1, up);
    for (*point = 0; m2c_compare_sum(&rest, &margin, lean, &unit) + even > 0; ++*point)
        m2c_scale_exact(&unit, 10);
    for (;;) {
        int digit = 0;
        bool may_stop, may_round_up;
        m2c_scale_exact(&rest, 10);
        m2c_scale_exact(&margin, 10);
        for (; m2c_compare_exact(&rest, &unit) >= 0; digit++) {
            m2c_sub_limbs(rest.limbs, rest.limbs, rest.length, unit.limbs, unit.length);
            rest.length = m2c_trimmed_length(rest.limbs, rest.length);
        }
        may_stop = m2c_compare_exact(&rest, &margin) - even < 0;
        may_round_up = m2c_compare_sum(&rest, &margin, lean, &unit) + even > 0;
        if (may_round_up && (!may_stop || m2c_compare_sum(&rest, &rest, 1, &unit) + digit % 2 > 0))
            digit++;
        if (count == 0 && digit == 0) --*point;
        else digits[count++] = (char)('0' + digit);
        if (count > 0 && (may_stop || may_round_up)) return count;
    }
}

static void m2c_put_real(m2c_builder *builder, double real) {
    char digits[20];
    int count = 0, point = 1, before;
    if (real == real && m2c_has_minus(real)) m2c_put_byte(builder, '-');
    if (!m2c_is_finite(real)) {
        m2c_put_string(builder, real == real ? M2C_STRING("inf") : M2C_STRING("nan"));
        return;
    }
    if (real != 0) count = m2c_shortest_digits(real, digits, &point);
    const bool is_plain = point > -4 && point <= 16;
    before = is_plain ? point : 1;
    if (is_plain && count <= point)
        while (count <= point) digits[count++] = '0';
    for (int i = before > 0 ? 0 : before - 1; i < count; i++) {
        if (i == before) m2c_put_byte(builder, '.');
        m2c_put_byte(builder, i < 0 ? '0' : digits[i]);
    }
    if (is_plain) return;
    m2c_put_string(builder, point > 0 ? M2C_STRING("e+") : M2C_STRING("e-"));
    point = point > 0 ? point - 1 : 1 - point;
    if (point < 10) m2c_put_byte(builder, '0');
    m2c_put_integer(builder, M2C_INT(point));
}

M2C_API m2c_value m2c_real_show(double real) {
    m2c_builder builder;
    m2c_open_builder(&builder);
    m2c_put_real(&builder, real);
    return m2c_built_text(&builder);
}

/* The real nearest to WHOLE.FRACTION * 10^exponent. */
static double m2c_real_from_digits(m2c_span whole, m2c_span fraction, long exponent) {
    size_t count = whole.size + fraction.size, skipped, length;
    m2c_value scratch;
    m2c_limb *limbs;
    bool inexact = false;
    double real;
    /* Past these, the real is infinite or 0 whatever its digits. */
    exponent -= (long)fraction.size;
    if (exponent > 330) exponent = 330;
    if (exponent < -330 - (long)count) return 0;
    /* Low limbs of zeros keep enough bits through the divisions. */
    skipped = exponent < 0 ? ((size_t)-exponent + 20) / M2C_LIMB_DIGITS + 1 : 0;
    length = count + (exponent > 0 ? (size_t)exponent : 0);
    scratch = m2c_new_scratch(skipped + length / M2C_LIMB_DIGITS + 2);
    limbs = M2C_SCRATCH(scratch);
    m2c_clear_limbs(limbs, skipped);
    length = m2c_append_digits(limbs + skipped, 0, whole.bytes, whole.size);
    length = skipped + m2c_append_digits(limbs + skipped, length, fraction.bytes, fraction.size);
    for (; exponent > 0; exponent--) length = m2c_scale_in_place(limbs, length, 10, 0);
    while (exponent < 0) {
        m2c_limb divisor = 1;
        for (; exponent < 0 && divisor < M2C_LIMB_TEN_POWER; exponent++) divisor *= 10;
        if (m2c_divide_by_limb(limbs, limbs, length, divisor) != 0) inexact = true;
    }
    real = m2c_round_to_real(limbs, length, -(long)skipped * M2C_LIMB_BITS, inexact);
    m2c_free_blob(scratch);
    return real;
}

/* Passes over digits, and gives them. */
static m2c_span m2c_take_digits(const char **text) {
    m2c_span digits;
    digits.bytes = *text;
    digits.size = m2c_count_digits(*text);
    *text += digits.size;
    return digits;
}

M2C_API m2c_value m2c_parse_real(m2c_value text) {
    m2c_span span = m2c_text_span(text), whole, fraction;
    const char *next = span.bytes;
    bool negative = m2c_skip_sign(&next);
    long exponent = 0;
    double real;
    whole = m2c_take_digits(&next);
    if (m2c_byte_at(next) == '.' && m2c_count_digits(next + 1) > 0) next++;
    fraction = m2c_take_digits(&next);
    if ((m2c_byte_at(next) | 0x20) == 'e') {
        bool shrinks;
        next++;
        shrinks = m2c_skip_sign(&next);
        if (m2c_count_digits(next) == 0) return M2C_FALSE;
        for (; m2c_byte_at(next) - '0' < 10; next++)
            if (exponent < 100000000) exponent = exponent * 10 + (long)(m2c_byte_at(next) - '0');
        if (shrinks) exponent = -exponent;
    }
    if (whole.size == 0 || next != span.bytes + span.size) return M2C_FALSE;
    real = m2c_real_from_digits(whole, fraction, exponent);
    return m2c_box_real(negative ? -real : real);
}
