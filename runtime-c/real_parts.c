/* ---- Reals as a whole number times a power of two ---- */

/* A double has 32 bits on AVR. The least exponent is that of the smallest subnormal. */
#define M2C_REAL_BITS (sizeof(double) == 8 ? 53 : 24)
#define M2C_LEAST_EXPONENT (sizeof(double) == 8 ? -1074 : -149)

static bool m2c_is_finite(double real) { return real - real == 0; }

static uint64_t m2c_real_bits(double real) {
    uint64_t wide = 0;
    uint32_t narrow = 0;
    m2c_copy(sizeof real == 8 ? (void *)&wide : (void *)&narrow, &real, sizeof real);
    return wide | narrow;
}

/* True of -0.0 too. */
static bool m2c_has_minus(double real) { return m2c_real_bits(real) >> (sizeof real * 8 - 1); }

/* Of a finite real's magnitude. */
static uint64_t m2c_mantissa(double real, int *exponent) {
    const uint64_t hidden = (uint64_t)1 << (M2C_REAL_BITS - 1), bits = m2c_real_bits(real);
    int stored = (int)(bits >> (M2C_REAL_BITS - 1)) & (sizeof real == 8 ? 0x7FF : 0xFF);
    *exponent = M2C_LEAST_EXPONENT + (stored > 0 ? stored - 1 : 0);
    return (bits & (hidden - 1)) | (stored > 0 ? hidden : 0);
}

/* Exact, if the result can be. */
static double m2c_times_power_of_two(double real, long exponent) {
    for (; exponent >= 16 && m2c_is_finite(real); exponent -= 16) real *= 65536.0;
    for (; exponent <= -16; exponent += 16) real *= 1 / 65536.0;
    if (exponent < 0) return real / (double)(1ul << -exponent);
    return real * (double)(1ul << exponent % 16);
}

/* The real nearest to a * 2^exponent; or to a little more, if `inexact`. */
static double m2c_round_to_real(const m2c_limb *a, size_t length, long exponent, bool inexact) {
    uint64_t mantissa = 0;
    long width, dropped, bit;
    length = m2c_trimmed_length(a, length);
    if (length == 0) return 0;
    width = (long)(length - 1) * M2C_LIMB_BITS + (long)m2c_limb_width(a[length - 1]);
    if (width + exponent < M2C_LEAST_EXPONENT) return 0;
    dropped = width > M2C_REAL_BITS ? width - M2C_REAL_BITS : 0;
    if (exponent + dropped < M2C_LEAST_EXPONENT) dropped = M2C_LEAST_EXPONENT - exponent;
    for (bit = width - 1; bit >= dropped; bit--)
        mantissa = mantissa * 2 + (a[bit / M2C_LIMB_BITS] >> bit % M2C_LIMB_BITS & 1);
    if (bit >= 0 && (a[bit / M2C_LIMB_BITS] >> bit % M2C_LIMB_BITS & 1)) {
        if (m2c_has_low_bits(a, (size_t)(bit / M2C_LIMB_BITS), (unsigned)(bit % M2C_LIMB_BITS)))
            inexact = true;
        if (inexact || mantissa % 2 != 0) mantissa++;
    }
    return m2c_times_power_of_two((double)(int64_t)mantissa, exponent + dropped);
}

#if !M2C_SMALL_INTEGERS
M2C_API double m2c_real_from_big(m2c_value big) {
    m2c_view x;
    double magnitude;
    m2c_view_integer(&x, big);
    magnitude = m2c_round_to_real(x.limbs, x.length, 0, false);
    return x.negative ? -magnitude : magnitude;
}
#endif

M2C_API m2c_value m2c_real_floor(double real, const char *where) {
    const double least = (double)(INTPTR_MIN / 2);
    if (real >= least && real < -least) return M2C_INT((intptr_t)real - ((intptr_t)real > real));
    if (!m2c_is_finite(real)) m2c_fail(M2C_STRING("not a finite number"), where);
#if M2C_SMALL_INTEGERS
    m2c_integer_overflow(where);
    return M2C_ID;
#else
    int exponent;
    int64_t mantissa = (int64_t)m2c_mantissa(real, &exponent);
    m2c_value whole = m2c_from_i64(real < 0 ? -mantissa : mantissa, where);
    if (exponent < 0) return m2c_shift_right(whole, M2C_INT(-exponent), M2C_RELEASE_FIRST, where);
    return m2c_shift_left(whole, M2C_INT(exponent), M2C_RELEASE_FIRST, where);
#endif
}
