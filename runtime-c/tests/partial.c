/* A partial application waits for the rest of its closure's arguments, however they arrive. */
#define M2C_LIBRARY 1
#define M2C_STATS 1
#include "../runtime.c"

#include <assert.h>

enum { TAG_DIGITS = M2C_FIRST_PROGRAM_TAG };

static m2c_value digits(m2c_value self, m2c_value a, m2c_value b, m2c_value c) {
    (void)self;
    return M2C_INT(m2c_small_value(a) * 100 + m2c_small_value(b) * 10 + m2c_small_value(c));
}

const m2c_half m2c_field_counts[] = {M2C_BUILT_IN_FIELD_COUNTS, 0};
const unsigned char m2c_kinds[] = {M2C_BUILT_IN_KINDS, 3};
const m2c_half m2c_arities[] = {M2C_BUILT_IN_ARITIES, 3};
const m2c_half m2c_choices[] = {M2C_BUILT_IN_CHOICES, 0};
const m2c_entry m2c_entries[] = {M2C_BUILT_IN_NULLS, (m2c_entry)digits};
const char *const m2c_names[] = {M2C_BUILT_IN_NULLS, 0};

int main(void) {
    const m2c_value none = M2C_IMMEDIATE(TAG_DIGITS), one = m2c_apply1(none, M2C_INT(1));
    const m2c_value two = m2c_apply1(m2c_dup(one), M2C_INT(2));
    assert(m2c_arity(none) == M2C_INT(3));
    assert(m2c_arity(one) == M2C_INT(2));
    assert(m2c_arity(two) == M2C_INT(1));
    assert(m2c_arity(M2C_TRUE) == M2C_INT(0) && m2c_arity(M2C_INT(7)) == M2C_INT(0));
    assert(m2c_apply1(two, M2C_INT(3)) == M2C_INT(123));
    assert(m2c_apply2(one, M2C_INT(4), M2C_INT(5)) == M2C_INT(145));
    assert(m2c_live_objects == 0);
    return 0;
}
