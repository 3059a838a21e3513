/* ---- Big integers: the slow paths of arithmetic, which take small operands too ---- */

#if !M2C_SMALL_INTEGERS
/* How many limbs a word takes: 1 or 2. */
#define M2C_WORD_LIMBS (sizeof(m2c_value) / sizeof(m2c_limb))

/* Any integer as a sign and a magnitude with no leading zero. */
typedef struct {
    const m2c_limb *limbs;
    size_t length;
    bool negative;
    m2c_limb small[2];
} m2c_view;

M2C_INLINE void m2c_view_integer(m2c_view *view, m2c_value integer) {
    intptr_t n = m2c_is_small(integer) ? m2c_small_value(integer) : M2C_BIG_LENGTH(integer);
    uintptr_t magnitude = (uintptr_t)(n < 0 ? -n : n);
    view->negative = n < 0;
    view->small[0] = (m2c_limb)magnitude;
    view->small[1] = (m2c_limb)(magnitude >> 1 >> (M2C_LIMB_BITS - 1));
    if (m2c_is_small(integer)) {
        view->limbs = view->small;
        view->length = view->small[1] != 0 ? 2 : magnitude != 0;
    } else {
        view->limbs = M2C_BIG_LIMBS(integer);
        view->length = m2c_trimmed_length(view->limbs, magnitude);
    }
}

/* Consumes a big whose limbs are filled, and gives the integer in its proper form. */
static m2c_value m2c_finish_big(m2c_value big, size_t length, bool negative) {
    const m2c_limb *limbs = M2C_BIG_LIMBS(big);
    length = m2c_trimmed_length(limbs, length);
    if (length <= M2C_WORD_LIMBS) {
        uintptr_t magnitude = length > 0 ? limbs[0] : 0;
        if (length > 1) magnitude |= (uintptr_t)limbs[1] << 1 << (M2C_LIMB_BITS - 1);
        if (magnitude <= (uintptr_t)(INTPTR_MAX / 2) + negative) {
            m2c_free_blob(big);
            return M2C_INT(negative ? 0 - magnitude : magnitude);
        }
    }
    M2C_BIG_LENGTH(big) = negative ? -(intptr_t)length : (intptr_t)length;
    return big;
}

static m2c_limb m2c_increment_limbs(m2c_limb *a, size_t length) {
    const m2c_limb one = 1;
    return m2c_add_limbs(a, a, length, &one, 1);
}

static void m2c_release_operand(m2c_value integer) {
    if (m2c_is_small(integer)) return;
    if (m2c_is_unique(integer)) m2c_free_blob(integer);
    else m2c_count_down(integer);
}

M2C_INLINE void m2c_release_operands(m2c_value a, m2c_value b, int release) {
    if (release & M2C_RELEASE_FIRST && !m2c_is_small(a)) m2c_release_operand(a);
    if (release & M2C_RELEASE_SECOND && !m2c_is_small(b)) m2c_release_operand(b);
}

static bool m2c_can_overwrite(m2c_value integer, size_t limbs) {
    return !m2c_is_small(integer) && m2c_is_unique(integer) &&
           M2C_SLOT(integer, 0) >= sizeof(intptr_t) + limbs * sizeof(m2c_limb);
}

/* Room for a result that is made in one pass: an operand that is about to be freed, if one is
 * large enough. That one is then taken out of `release`. */
static m2c_value m2c_room_for(size_t limbs, m2c_value a, m2c_value b, int *release) {
    if (*release & M2C_RELEASE_FIRST && m2c_can_overwrite(a, limbs)) {
        *release -= M2C_RELEASE_FIRST;
        return a;
    }
    if (*release & M2C_RELEASE_SECOND && m2c_can_overwrite(b, limbs)) {
        *release -= M2C_RELEASE_SECOND;
        return b;
    }
    return m2c_new_big(limbs);
}

static m2c_value m2c_add_or_subtract(m2c_value a, m2c_value b, int release, bool subtract) {
    m2c_view x, y;
    const m2c_view *large = &x, *small = &y;
    m2c_value result;
    m2c_limb *limbs;
    m2c_view_integer(&x, a);
    m2c_view_integer(&y, b);
    y.negative = y.negative != subtract;
    if (m2c_compare_limbs(x.limbs, x.length, y.limbs, y.length) < 0) large = &y, small = &x;
    result = m2c_room_for(large->length + 1, a, b, &release);
    limbs = M2C_BIG_LIMBS(result);
    limbs[large->length] = (x.negative == y.negative ? m2c_add_limbs : m2c_sub_limbs)(
        limbs, large->limbs, large->length, small->limbs, small->length);
    m2c_release_operands(a, b, release);
    return m2c_finish_big(result, large->length + 1, large->negative);
}

M2C_API m2c_value m2c_big_add(m2c_value a, m2c_value b, int release) {
    return m2c_add_or_subtract(a, b, release, false);
}

M2C_API m2c_value m2c_big_sub(m2c_value a, m2c_value b, int release) {
    return m2c_add_or_subtract(a, b, release, true);
}

M2C_API m2c_value m2c_big_mul(m2c_value a, m2c_value b, int release) {
    m2c_view x, y;
    m2c_value result;
    size_t length;
    m2c_view_integer(&x, a);
    m2c_view_integer(&y, b);
    length = x.length + y.length;
    if (x.length == 0 || y.length == 0) {
        m2c_release_operands(a, b, release);
        return M2C_INT(0);
    }
    if (!M2C_COMPACT && length == 2) {
        const m2c_double_limb product = (m2c_double_limb)x.limbs[0] * y.limbs[0];
        m2c_release_operands(a, b, release);
        result = m2c_new_big(3); /* with room to add to it in place */
        M2C_BIG_LIMBS(result)[0] = (m2c_limb)product;
        M2C_BIG_LIMBS(result)[1] = (m2c_limb)(product >> M2C_LIMB_BITS);
        return m2c_finish_big(result, 2, x.negative != y.negative);
    }
    if (x.length == 1 || y.length == 1) result = m2c_room_for(length, a, b, &release);
    else result = m2c_new_big(length);
    m2c_multiply_limbs(M2C_BIG_LIMBS(result), x.limbs, x.length, y.limbs, y.length);
    m2c_release_operands(a, b, release);
    return m2c_finish_big(result, length, x.negative != y.negative);
}

#if !M2C_FREESTANDING
/* A short quotient of long numbers is nearly always that of their high limbs. It is, and leaves a
 * remainder, if theirs is larger than it. `length` is the quotient's. */
static bool m2c_divide_by_high_limbs(m2c_limb *quotient, m2c_limb *rest, size_t length,
                                     const m2c_view *x, const m2c_view *y) {
    size_t high = length + 2, low = y->length - high;
    if (y->length < 2 * high) return false;
    m2c_divide_limbs(quotient, rest, x->limbs + low, x->length - low, y->limbs + low, high);
    return m2c_trimmed_length(rest, high) > length;
}
#endif

/* The short cuts of modular arithmetic: a product's remainder by a small integer, and any
 * remainder by a power of two. Gives 0 for the other cases. Neither operand is negative. */
M2C_INLINE m2c_value m2c_short_remainder(const m2c_view *x, const m2c_view *y, m2c_value divisor) {
    const size_t last = y->length - 1;
    const m2c_limb top = y->limbs[last];
    m2c_value rest;
    if (x->length < y->length) return 0;
    if ((top & (top - 1)) == 0 && m2c_trimmed_length(y->limbs, last) == 0) {
        if (last == 0 && m2c_is_small(divisor)) return M2C_INT(x->limbs[0] & (top - 1));
        rest = m2c_new_big(y->length);
        for (size_t i = 0; i < last; i++) M2C_BIG_LIMBS(rest)[i] = x->limbs[i];
        M2C_BIG_LIMBS(rest)[last] = (m2c_limb)(x->limbs[last] & (top - 1));
        return m2c_finish_big(rest, y->length, false);
    }
    if (last > 0 || !m2c_is_small(divisor) || x->length > 2) return 0;
    if (x->length == 1) return M2C_INT(x->limbs[0] % top);
    return M2C_INT(((m2c_double_limb)x->limbs[1] << M2C_LIMB_BITS | x->limbs[0]) % top);
}

M2C_API m2c_value m2c_big_divide(m2c_value a, m2c_value b, int release, int operation,
                                 const char *where) {
    const bool wants_quotient = operation == M2C_DIV || operation == M2C_QUOT;
    m2c_view x, y;
    m2c_value quotient, remainder;
    m2c_limb *digits, *rest;
    size_t length;
    bool rounds_away;
    m2c_view_integer(&x, a);
    m2c_view_integer(&y, b);
    if (y.length == 0) m2c_fail(M2C_STRING("division by zero"), where);
    if (!M2C_COMPACT && !wants_quotient && !x.negative && !y.negative) {
        remainder = m2c_short_remainder(&x, &y, b);
        if (remainder != 0) {
            m2c_release_operands(a, b, release);
            return remainder;
        }
    }
    rounds_away = (operation == M2C_DIV || operation == M2C_MOD) && x.negative != y.negative;
    length = x.length < y.length ? 0 : x.length - y.length + 1;
    quotient = m2c_new_big(length + 1);
    remainder = m2c_new_big(y.length);
    digits = M2C_BIG_LIMBS(quotient);
    rest = M2C_BIG_LIMBS(remainder);
    digits[length] = 0;
    if (length == 0) {
        m2c_clear_limbs(rest, y.length);
        m2c_copy(rest, x.limbs, x.length * sizeof(m2c_limb));
        rounds_away = rounds_away && x.length != 0;
#if !M2C_FREESTANDING
    } else if (!wants_quotient || !m2c_divide_by_high_limbs(digits, rest, length, &x, &y)) {
#else
    } else {
#endif
        m2c_divide_limbs(digits, rest, x.limbs, x.length, y.limbs, y.length);
        rounds_away = rounds_away && m2c_trimmed_length(rest, y.length) != 0;
    }
    if (rounds_away && wants_quotient) m2c_increment_limbs(digits, length + 1);
    if (rounds_away && !wants_quotient) m2c_sub_limbs(rest, y.limbs, y.length, rest, y.length);
    m2c_release_operands(a, b, release);
    m2c_free_blob(wants_quotient ? remainder : quotient);
    if (wants_quotient) return m2c_finish_big(quotient, length + 1, x.negative != y.negative);
    return m2c_finish_big(remainder, y.length, x.negative != rounds_away);
}

M2C_API int m2c_big_compare(m2c_value a, m2c_value b, int release) {
    m2c_view x, y;
    int order;
    m2c_view_integer(&x, a);
    m2c_view_integer(&y, b);
    order = x.negative != y.negative ? 1 : m2c_compare_limbs(x.limbs, x.length, y.limbs, y.length);
    m2c_release_operands(a, b, release);
    return x.negative ? -order : order;
}

/* Fails now if a power cannot be stored, and not after hours of squaring. */
static void m2c_check_room_for_power(const m2c_view *base, m2c_value exponent) {
    size_t bits = (base->length - 1) * M2C_LIMB_BITS;
    intptr_t total;
    bits += m2c_limb_width(base->limbs[base->length - 1]) - 1;
    if (!m2c_is_small(exponent) ||
        m2c_mul_overflows((intptr_t)bits, m2c_small_value(exponent) / M2C_LIMB_BITS, &total))
        m2c_out_of_memory();
    if (total > 1000) m2c_free_blob(m2c_new_scratch((size_t)total));
}

M2C_API m2c_value m2c_pow(m2c_value base, m2c_value exponent, int release, const char *where) {
    m2c_view x, n;
    m2c_value power = M2C_INT(1);
    uintptr_t times, bit = 1;
    m2c_view_integer(&x, base);
    m2c_view_integer(&n, exponent);
    if (n.negative) m2c_fail(M2C_STRING("negative exponent"), where);
    if (x.length == 0 || (x.length == 1 && x.limbs[0] == 1)) {
        times = n.length == 0 ? 0 : 2 - (n.limbs[0] & 1);
    } else {
        m2c_check_room_for_power(&x, exponent);
        times = exponent >> 1;
    }
    while (bit <= times / 2) bit *= 2;
    for (; bit > 0; bit /= 2) {
        m2c_value square = m2c_mul(power, power, M2C_RELEASE_NONE);
        m2c_release_operand(power);
        power = times & bit ? m2c_mul(square, base, M2C_RELEASE_FIRST) : square;
    }
    m2c_release_operands(base, exponent, release);
    return power;
}
#endif
