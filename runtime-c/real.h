/* ---- Reals ---- */

M2C_INLINE m2c_value m2c_box_real(double real) {
    m2c_value box = m2c_new_blob(M2C_TAG_REAL, sizeof real);
    m2c_copy(M2C_BYTES(box), &real, sizeof real);
    return box;
}

M2C_INLINE double m2c_unbox_real(m2c_value box) {
    double real;
    m2c_copy(&real, M2C_BYTES(box), sizeof real);
    return real;
}

M2C_INLINE bool m2c_is_real(m2c_value value) { return m2c_has_tag(value, M2C_TAG_REAL); }

/* Overwrites the box that the variable holds, if nothing else does. */
M2C_INLINE void m2c_cell_set_real(m2c_value cell, double real) {
    const m2c_value old = M2C_SLOT(cell, 0);
    if (m2c_is_real(old) && m2c_is_unique(old)) {
        m2c_copy(M2C_BYTES(old), &real, sizeof real);
    } else {
        M2C_SLOT(cell, 0) = m2c_box_real(real);
        m2c_drop(old);
    }
}

M2C_INLINE double m2c_infinity(void) {
    volatile double huge = 1e38;
    for (int i = 0; i < 4; i++) huge = huge * huge;
    return huge;
}

M2C_INLINE double m2c_nan(void) { return m2c_infinity() * 0.0; }

M2C_TINY double m2c_real_add(double a, double b) { return a + b; }

M2C_TINY double m2c_real_sub(double a, double b) { return a - b; }

M2C_TINY double m2c_real_mul(double a, double b) { return a * b; }

M2C_TINY double m2c_real_div(double a, double b) { return a / b; }

M2C_TINY double m2c_real_neg(double a) { return -a; }

M2C_TINY bool m2c_real_eq(double a, double b) { return a == b; }

M2C_TINY bool m2c_real_lt(double a, double b) { return a < b; }

M2C_TINY bool m2c_real_le(double a, double b) { return a <= b; }

#if M2C_FREESTANDING
M2C_API double m2c_real_sqrt(double a);

M2C_API double m2c_real_pow(double base, double exponent);
#else
#include <math.h>
#define M2C_LIBM(function) function

M2C_TINY double m2c_real_sqrt(double a) { return M2C_LIBM(sqrt)(a); }

M2C_TINY double m2c_real_pow(double base, double exponent) { return M2C_LIBM(pow)(base, exponent); }
#endif

#if !M2C_SMALL_INTEGERS
M2C_API double m2c_real_from_big(m2c_value big);
#endif

M2C_INLINE double m2c_real_from_integer(m2c_value integer) {
#if !M2C_SMALL_INTEGERS
    if (M2C_UNLIKELY(!m2c_is_small(integer))) return m2c_real_from_big(integer);
#endif
    return (double)m2c_small_value(integer);
}

M2C_API m2c_value m2c_real_floor(double real, const char *where);

M2C_API m2c_value m2c_real_show(double real);

M2C_API m2c_value m2c_parse_real(m2c_value text);
