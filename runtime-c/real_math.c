/* ---- Square roots and powers without a maths library ---- */

#if M2C_FREESTANDING
/* Of a finite real above 0, with the top bit set even if it is subnormal. */
static uint64_t m2c_full_mantissa(double real, int *exponent) {
    uint64_t mantissa = m2c_mantissa(real, exponent);
    for (; mantissa >> (M2C_REAL_BITS - 1) == 0; mantissa *= 2) --*exponent;
    return mantissa;
}

/* Bit by bit, and so rightly rounded. */
M2C_API double m2c_real_sqrt(double a) {
    uint64_t bits, root = 0, rest = 0;
    int exponent;
    if (a < 0) return m2c_nan();
    if (a == 0 || !m2c_is_finite(a)) return a;
    bits = m2c_full_mantissa(a, &exponent) << (64 - M2C_REAL_BITS);
    exponent += M2C_REAL_BITS; /* a is 0.BITS * 2^exponent */
    if (exponent % 2 != 0) bits >>= 1, exponent++;
    for (int i = 0; i <= M2C_REAL_BITS; i++, bits <<= 2) {
        rest = rest << 2 | bits >> 62;
        root *= 2;
        if (rest > 2 * root) rest -= 2 * root++ + 1;
    }
    /* The root has one bit too many, and is never half way between two reals. */
    return m2c_times_power_of_two((double)(int64_t)((root + 1) / 2), exponent / 2 - M2C_REAL_BITS);
}

/* The sum of two reals, which has twice their precision: Dekker, "A floating-point technique for
 * extending the available precision". */
typedef struct {
    double high, low;
} m2c_twofold;

static m2c_twofold m2c_exact_sum(double a, double b) {
    m2c_twofold sum;
    double b_part;
    sum.high = a + b;
    b_part = sum.high - a;
    sum.low = (a - (sum.high - b_part)) + (b - b_part);
    return sum;
}

static m2c_twofold m2c_widen(double a) { return m2c_exact_sum(a, 0); }

static m2c_twofold m2c_twofold_add(m2c_twofold a, m2c_twofold b) {
    m2c_twofold sum = m2c_exact_sum(a.high, b.high);
    return m2c_exact_sum(sum.high, sum.low + a.low + b.low);
}

/* Volatile, here and below, keeps a compiler from fusing a product with a sum. */
static double m2c_upper_half(double a) {
    volatile double scaled = a * (sizeof a == 8 ? 134217729.0 : 4097.0);
    return scaled - (scaled - a);
}

static m2c_twofold m2c_twofold_mul(m2c_twofold a, m2c_twofold b) {
    const double a1 = m2c_upper_half(a.high), a0 = a.high - a1;
    const double b1 = m2c_upper_half(b.high), b0 = b.high - b1;
    volatile double product = a.high * b.high;
    double error = a1 * b1 - product + a1 * b0 + a0 * b1 + a0 * b0;
    return m2c_exact_sum(product, error + (a.high * b.low + a.low * b.high));
}

static m2c_twofold m2c_twofold_div(m2c_twofold a, m2c_twofold b) {
    double first = a.high / b.high;
    m2c_twofold rest = m2c_twofold_add(a, m2c_twofold_mul(b, m2c_widen(-first)));
    return m2c_exact_sum(first, rest.high / b.high);
}

/* 2 atanh((x - 1) / (x + 1)), for x from a half to 2. */
static m2c_twofold m2c_logarithm(double x) {
    m2c_twofold ratio = m2c_twofold_div(m2c_exact_sum(x, -1), m2c_exact_sum(x, 1));
    m2c_twofold square = m2c_twofold_mul(ratio, ratio), sum = m2c_widen(0);
    for (int odd = M2C_REAL_BITS | 1; odd > 0; odd -= 2)
        sum = m2c_twofold_add(m2c_twofold_mul(sum, square),
                              m2c_twofold_div(m2c_widen(2), m2c_widen(odd)));
    return m2c_twofold_mul(sum, ratio);
}

/* For a finite base above 0, other than 1. */
static double m2c_positive_power(double base, double exponent) {
    m2c_twofold log_two = m2c_logarithm(2), log, sum = m2c_widen(1);
    int twos;
    double fraction = (double)(int64_t)m2c_full_mantissa(base, &twos), estimate;
    fraction = m2c_times_power_of_two(fraction, -M2C_REAL_BITS);
    twos += M2C_REAL_BITS;
    if (fraction < 0.7) fraction *= 2, twos--;
    log = m2c_twofold_add(m2c_logarithm(fraction), m2c_twofold_mul(log_two, m2c_widen(twos)));
    estimate = log.high * exponent / log_two.high;
    if (estimate > 1100 || estimate < -1100) return estimate > 0 ? m2c_infinity() : 0;
    twos = (int)estimate;
    log = m2c_twofold_add(m2c_twofold_mul(log, m2c_widen(exponent)),
                          m2c_twofold_mul(log_two, m2c_widen(-twos)));
    for (int n = M2C_REAL_BITS / 2; n > 0; n--) {
        sum = m2c_twofold_div(m2c_twofold_mul(sum, log), m2c_widen(n));
        sum = m2c_twofold_add(sum, m2c_widen(1));
    }
    return m2c_times_power_of_two(sum.high, twos);
}

/* The special cases are those of C's pow. */
M2C_API double m2c_real_pow(double base, double exponent) {
    const double size = m2c_has_minus(base) ? -base : base;
    const bool is_huge = !(exponent > -1e18 && exponent < 1e18);
    const bool is_whole = is_huge || (double)(int64_t)exponent == exponent;
    const bool is_odd = !is_huge && is_whole && (int64_t)exponent % 2 != 0;
    double power = 1;
    if (exponent == 0 || base == 1) return 1;
    if (base != base || exponent != exponent) return m2c_nan();
    if (size == 0 || !m2c_is_finite(size))
        power = (size > 1) == (exponent > 0) ? m2c_infinity() : 0;
    else if (base < 0 && !is_whole) return m2c_nan();
    else if (size != 1) power = m2c_positive_power(size, exponent);
    return is_odd && m2c_has_minus(base) ? -power : power;
}
#endif
