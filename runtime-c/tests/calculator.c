/* Answers each line `OPERATOR A B` of its input, for a test that knows the right answers.
 * It works on integers, or with -DREALS on reals. */
#include "../runtime.c"

#include "shapes.h"

#ifdef REALS
static m2c_value calculate(unsigned operation, m2c_value first, m2c_value second) {
    m2c_value a = m2c_parse_real(first), b = m2c_parse_real(second), result = M2C_FALSE;
    if (a != M2C_FALSE) {
        const double x = m2c_unbox_real(a), y = m2c_unbox_real(b);
        if (operation == '=') result = m2c_real_show(x);
        if (operation == 's') result = m2c_real_show(m2c_real_sqrt(x));
        if (operation == 'p') result = m2c_real_show(m2c_real_pow(x, y));
        if (operation == 'f') result = m2c_real_floor(x, NULL);
        if (operation == 'i') {
            m2c_value integer = m2c_parse_integer(first);
            result = m2c_real_show(m2c_real_from_integer(integer));
            m2c_drop(integer);
        }
    }
    m2c_drop(a);
    m2c_drop(b);
    return result;
}
#else
static m2c_value operate(unsigned operation, m2c_value a, m2c_value b, int release) {
    if (operation == '+') return m2c_add(a, b, release);
    if (operation == '-') return m2c_sub(a, b, release);
    if (operation == '*') return m2c_mul(a, b, release);
    if (operation == '/') return m2c_div(a, b, release, NULL);
    if (operation == '%') return m2c_mod(a, b, release, NULL);
    if (operation == 'q') return m2c_quot(a, b, release, NULL);
    if (operation == 'r') return m2c_rem(a, b, release, NULL);
    if (operation == 'p') return m2c_pow(a, b, release, NULL);
    if (operation == '&') return m2c_bit_and(a, b, release);
    if (operation == '|') return m2c_bit_or(a, b, release);
    if (operation == '^') return m2c_bit_xor(a, b, release);
    if (operation == 'L') return m2c_shift_left(a, b, release, NULL);
    if (operation == 'R') return m2c_shift_right(a, b, release, NULL);
    if (operation == '<') return m2c_from_bool(m2c_lt(a, b, release));
    return m2c_from_bool(m2c_eq(a, b, release));
}

/* Sums leave spare room, which an operation that releases its operand may write over. */
static m2c_value operand(m2c_value text) {
    return m2c_add(m2c_parse_integer(text), M2C_INT(0), M2C_RELEASE_FIRST);
}

static m2c_value calculate(unsigned operation, m2c_value first, m2c_value second) {
    static unsigned turn;
    const int release = (int)(turn++ % 4);
    const bool alike = m2c_text_compare(first, second) == M2C_INT(0);
    const m2c_value a = operand(first), b = alike ? m2c_dup(a) : operand(second);
    const m2c_value result = operate(operation, a, b, release);
    if (!(release & M2C_RELEASE_FIRST)) m2c_drop(a);
    if (!(release & M2C_RELEASE_SECOND)) m2c_drop(b);
    if (m2c_has_tag(result, M2C_TAG_BIG) && m2c_ge(result, M2C_INT(INTPTR_MIN / 2), 0) &&
        m2c_le(result, M2C_INT(INTPTR_MAX / 2), 0))
        m2c_fail(M2C_STRING("a big integer that could be small"), NULL);
    return result;
}
#endif

M2C_TEXT_CONSTANT(space, 1, " ");

static void answer_all(void) {
    for (m2c_value line; (line = m2c_read_line()) != M2C_FALSE;) {
        m2c_value words = m2c_text_split(line, M2C_REF(space)), rest = M2C_FIELD(words, 1), result;
        const unsigned operation = m2c_byte_at(m2c_text_span(line).bytes);
        m2c_drop(line);
        result = calculate(operation, M2C_FIELD(rest, 0), M2C_FIELD(M2C_FIELD(rest, 1), 0));
        m2c_drop(words);
        if (m2c_is_text(result)) m2c_print_text(result);
        else if (m2c_is_integer(result)) m2c_print_integer(result);
        else m2c_put_string(NULL, result == M2C_TRUE ? M2C_STRING("true") : M2C_STRING("false"));
        m2c_print_newline();
        m2c_drop(result);
    }
}

#if M2C_FREESTANDING
int m2c_main(void) {
    answer_all();
    return m2c_heap_used() == 0 ? m2c_end() : 1;
}
#else
int main(int argc, char **argv) { return m2c_start(argc, argv, answer_all); }
#endif
