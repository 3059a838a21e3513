/* ---- Integers as decimal text ---- */

/* The most digits that always fit a limb, and ten to that power. */
#if M2C_LIMB_BITS == 64
#define M2C_LIMB_DIGITS 19
#define M2C_LIMB_TEN_POWER 10000000000000000000u
#elif M2C_LIMB_BITS == 32
#define M2C_LIMB_DIGITS 9
#define M2C_LIMB_TEN_POWER 1000000000u
#else
#define M2C_LIMB_DIGITS 4
#define M2C_LIMB_TEN_POWER 10000u
#endif

#if !M2C_SMALL_INTEGERS
/* Writes `groups` times M2C_LIMB_DIGITS digits, with leading zeros, and uses up the number. */
static void m2c_format_limbs(char *digits, size_t groups, m2c_limb *a, size_t length) {
    char *end = digits + groups * M2C_LIMB_DIGITS;
    while (end != digits) {
        m2c_limb group;
        length = m2c_trimmed_length(a, length);
        group = m2c_divide_by_limb(a, a, length, M2C_LIMB_TEN_POWER);
        for (int i = 0; i < M2C_LIMB_DIGITS; i++, group /= 10) *--end = (char)('0' + group % 10);
    }
}

#if !M2C_FREESTANDING && M2C_USES(m2c_big_mul)
/* The same, by halves. `powers` starts as zeros, and keeps the divisor for each depth. A program
 * that never multiplies is unlikely to have numbers long enough to need this. */
static void m2c_format_by_halves(char *digits, size_t groups, m2c_limb *a, size_t length,
                                 m2c_value *powers) {
    size_t level = 0, low;
    m2c_view power;
    m2c_value parts;
    m2c_limb *remainder, *quotient;
    length = m2c_trimmed_length(a, length);
    if (length < 32) {
        m2c_format_limbs(digits, groups, a, length);
        return;
    }
    if (powers[0] == 0) {
        powers[0] = m2c_new_big(1);
        M2C_BIG_LIMBS(powers[0])[0] = M2C_LIMB_TEN_POWER;
        powers[0] = m2c_finish_big(powers[0], 1, false);
    }
    for (low = 1; 3 * low < length; low *= 2, level++)
        if (powers[level + 1] == 0)
            powers[level + 1] = m2c_big_mul(powers[level], powers[level], M2C_RELEASE_NONE);
    m2c_view_integer(&power, powers[level]);
    parts = m2c_new_scratch(length + 1);
    remainder = M2C_SCRATCH(parts);
    quotient = remainder + power.length;
    m2c_divide_limbs(quotient, remainder, a, length, power.limbs, power.length);
    m2c_format_by_halves(digits, groups - low, quotient, length - power.length + 1, powers);
    digits += (groups - low) * M2C_LIMB_DIGITS;
    m2c_format_by_halves(digits, low, remainder, power.length, powers);
    m2c_free_blob(parts);
}
#endif

static M2C_NOINLINE void m2c_put_big(m2c_builder *builder, m2c_value big) {
    m2c_view x;
    m2c_value scratch;
    size_t groups;
    char *digits, *end;
    m2c_view_integer(&x, big);
    groups = x.length + x.length / 4 + 1;
    /* A group's digits take no more room than three limbs. */
    scratch = m2c_new_scratch(x.length + 3 * groups);
    digits = (char *)(M2C_SCRATCH(scratch) + x.length);
    end = digits + groups * M2C_LIMB_DIGITS;
    m2c_copy(M2C_SCRATCH(scratch), x.limbs, x.length * sizeof(m2c_limb));
#if !M2C_FREESTANDING && M2C_USES(m2c_big_mul)
    m2c_value powers[M2C_WORD_BITS] = {0};
    m2c_format_by_halves(digits, groups, M2C_SCRATCH(scratch), x.length, powers);
    for (const m2c_value *power = powers; *power != 0; power++) m2c_release_operand(*power);
#else
    m2c_format_limbs(digits, groups, M2C_SCRATCH(scratch), x.length);
#endif
    while (*digits == '0') digits++;
    if (x.negative) m2c_put_byte(builder, '-');
    m2c_put(builder, digits, (size_t)(end - digits));
    m2c_free_blob(scratch);
}
#endif

/* Writes backwards from `end`, and gives the first character's place. */
static char *m2c_format_small(char *end, m2c_value small) {
    intptr_t n = m2c_small_value(small);
    char *start = m2c_format_word(end, (uintptr_t)(n < 0 ? -n : n));
    if (n < 0) *--start = '-';
    return start;
}

static void m2c_put_integer(m2c_builder *builder, m2c_value integer) {
    char digits[M2C_WORD_DIGITS], *end = digits + sizeof digits, *start;
#if !M2C_SMALL_INTEGERS && M2C_USES(m2c_new_big)
    if (!m2c_is_small(integer)) {
        m2c_put_big(builder, integer);
        return;
    }
#endif
    start = m2c_format_small(end, integer);
    m2c_put(builder, start, (size_t)(end - start));
}

/* How many digits come first. */
static size_t m2c_count_digits(const char *text) {
    size_t count = 0;
    while (m2c_byte_at(text + count) - '0' < 10) count++;
    return count;
}

/* Passes over a sign, and says whether it was a minus. */
static bool m2c_skip_sign(const char **text) {
    unsigned sign = m2c_byte_at(*text);
    if (sign == '-' || sign == '+') ++*text;
    return sign == '-';
}

/* Appends digits to a number that has room for them, and gives its new length. */
static size_t m2c_append_digits(m2c_limb *a, size_t length, const char *digits, size_t count) {
    while (count > 0) {
        m2c_limb group = 0, scale = 1;
        for (; count > 0 && scale < M2C_LIMB_TEN_POWER; count--, scale *= 10)
            group = (m2c_limb)(group * 10 + (m2c_byte_at(digits++) - '0'));
        length = m2c_scale_in_place(a, length, scale, group);
    }
    return length;
}

#if M2C_SMALL_INTEGERS
M2C_API m2c_value m2c_parse_integer(m2c_value text, const char *where) {
#else
M2C_API m2c_value m2c_parse_integer(m2c_value text) {
#endif
    m2c_span span = m2c_text_span(text);
    const char *digits = span.bytes;
    bool negative = m2c_skip_sign(&digits);
    size_t count = m2c_count_digits(digits);
    m2c_value integer = M2C_INT(0);
    if (count == 0 || digits + count != span.bytes + span.size) return M2C_FALSE;
#if M2C_SMALL_INTEGERS
    for (; count > 0; count--) {
        int digit = (int)m2c_byte_at(digits++) - '0';
        integer = m2c_small_mul(integer, M2C_INT(10), where);
        integer = m2c_small_add(integer, M2C_INT(negative ? -digit : digit), where);
    }
    return integer;
#else
    if (count <= (M2C_WORD_BITS - 2) * 3 / 10) {
        intptr_t n = 0;
        for (; count > 0; count--) n = n * 10 + (intptr_t)(m2c_byte_at(digits++) - '0');
        return M2C_INT(negative ? -n : n);
    }
    integer = m2c_new_big(count / M2C_LIMB_DIGITS + 2);
    count = m2c_append_digits(M2C_BIG_LIMBS(integer), 0, digits, count);
    return m2c_finish_big(integer, count, negative);
#endif
}
