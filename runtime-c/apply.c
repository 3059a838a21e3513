/* ---- Applying any value ----
 * Each step takes the call in m2c_pending, and gives its result or leaves a simpler call there. */

M2C_INLINE m2c_value m2c_enter(unsigned tag) {
    const m2c_entry entry = m2c_entry_of(tag);
    const m2c_value f = m2c_pending.function, *a = m2c_pending.arguments;
    if (m2c_pending.count == 1) return ((m2c_entry1)entry)(f, a[0]);
    if (m2c_pending.count == 2) return ((m2c_entry2)entry)(f, a[0], a[1]);
    if (m2c_pending.count == 0) return ((m2c_entry0)entry)(f);
    if (m2c_pending.count == 3) return ((m2c_entry3)entry)(f, a[0], a[1], a[2]);
    if (m2c_pending.count == 4) return ((m2c_entry4)entry)(f, a[0], a[1], a[2], a[3]);
    return ((m2c_entry5)entry)(f, a[0], a[1], a[2], a[3], a[4]);
}

/* Applies the function to its first few arguments, and leaves the result with the others. */
static M2C_NOINLINE m2c_value m2c_apply_first(unsigned few) {
    m2c_value others[4], function;
    const unsigned count = m2c_pending.count - few;
    for (unsigned i = 0; i < count; i++) others[i] = m2c_pending.arguments[few + i];
    m2c_pending.count = few;
    function = m2c_resume();
    m2c_pending.function = function;
    for (unsigned i = 0; i < count; i++) m2c_pending.arguments[i] = others[i];
    m2c_pending.count = count;
    return M2C_PENDING;
}

static m2c_value m2c_hold_arguments(void) {
    const unsigned count = m2c_pending.count;
    m2c_value partial = m2c_new(M2C_TAG_PARTIAL1 + count - 1, count + 1);
    M2C_SLOT(partial, 0) = m2c_pending.function;
    for (unsigned i = 0; i < count; i++) M2C_SLOT(partial, i + 1) = m2c_pending.arguments[i];
    return partial;
}

static m2c_value m2c_apply_partial(m2c_value partial, unsigned held) {
    const unsigned missing = m2c_kind(m2c_tag_of(M2C_SLOT(partial, 0))) - held;
    m2c_value *arguments = m2c_pending.arguments;
    if (m2c_pending.count > missing) return m2c_apply_first(missing);
    for (unsigned i = m2c_pending.count; i-- > 0;) arguments[held + i] = arguments[i];
    for (unsigned i = 0; i < held; i++) arguments[i] = m2c_dup(M2C_SLOT(partial, i + 1));
    m2c_pending.function = m2c_dup(M2C_SLOT(partial, 0));
    m2c_pending.count += held;
    m2c_drop(partial);
    return M2C_PENDING;
}

static m2c_value m2c_run_bind(m2c_value bind) {
    m2c_value first = m2c_dup(M2C_SLOT(bind, 0)), then = m2c_dup(M2C_SLOT(bind, 1));
    m2c_drop(bind);
    return m2c_bounce0(m2c_apply1(then, m2c_run(first)));
}

/* A selector that has passed over some arms, if what remains of it is one of the built-in shapes;
 * else 0. Borrows the selector. */
static m2c_value m2c_remaining_selector(m2c_value selector, size_t arms, size_t choice) {
    const size_t fields = m2c_field_count(m2c_tag_of(selector));
    m2c_value field = fields > 0 ? M2C_FIELD(selector, 0) : M2C_ID;
    if (arms == 1 && fields == 0) return M2C_ID;
    if (arms == 1 && fields == 2 && m2c_cell_tag(selector) != M2C_TAG_CONS)
        return m2c_new2(M2C_TAG_PAIR, m2c_dup(field), m2c_dup(M2C_FIELD(selector, 1)));
    if (arms != 2 || fields > 1) return 0;
    if (fields == 0) return m2c_from_bool(choice == 0);
    if (choice == 0 && field == M2C_FALSE) return M2C_NIL;
    if (choice == 1 && m2c_is_pair(field))
        return m2c_cons(m2c_dup(M2C_FIELD(field, 0)), m2c_dup(M2C_FIELD(field, 1)));
    return m2c_new1(choice == 0 ? M2C_TAG_LEFT : M2C_TAG_RIGHT, m2c_dup(field));
}

/* Which of its two arms an integer or a text takes. */
static size_t m2c_encoded_choice(m2c_value subject) {
#if M2C_USES(m2c_new_text) || M2C_USES(M2C_TEXT_CONSTANT)
    if (m2c_is_text(subject)) return !m2c_text_is_empty(subject);
#endif
    if (!m2c_is_integer(subject)) m2c_fail(M2C_STRING("expected a function"), NULL);
    return subject != M2C_INT(0);
}

/* What an integer, a text or a list gives to its arm. Borrows it. */
static m2c_value m2c_encoded_field(m2c_value subject) {
    if (subject == M2C_NIL) return M2C_FALSE;
    if (subject == M2C_INT(0)) return M2C_ID;
    if (m2c_has_tag(subject, M2C_TAG_CONS)) {
        m2c_value head = m2c_dup(M2C_FIELD(subject, 0));
        return m2c_new2(M2C_TAG_PAIR, head, m2c_dup(M2C_FIELD(subject, 1)));
    }
#if M2C_USES(m2c_new_text) || M2C_USES(M2C_TEXT_CONSTANT)
    if (m2c_is_text(subject)) {
        m2c_value first;
        if (m2c_text_is_empty(subject)) return M2C_FALSE;
        first = m2c_from_u32(m2c_decode(m2c_text_span(subject).bytes), NULL);
        return m2c_new2(M2C_TAG_PAIR, first, m2c_text_rest(subject));
    }
#endif
#if !M2C_SMALL_INTEGERS && M2C_USES(m2c_new_big)
    if (!m2c_is_small(subject) && M2C_BIG_LENGTH(subject) > 0)
        return m2c_big_sub(subject, M2C_INT(1), M2C_RELEASE_NONE);
#endif
    if (!m2c_is_small(subject) || m2c_small_value(subject) < 0)
        m2c_fail(M2C_STRING("cannot apply a negative integer"), NULL);
    return subject - 2;
}

static m2c_value m2c_apply_to_fields(m2c_value arm, m2c_value subject) {
    const unsigned tag = m2c_tag_of(subject);
    const size_t fields = m2c_field_count(tag);
    if (tag <= M2C_TAG_CONS || m2c_kind(tag) == M2C_KIND_OTHER) {
        m2c_bounce1(arm, m2c_encoded_field(subject));
    } else if (fields == 0) {
        return arm;
    } else {
        m2c_bounce0(arm);
        for (size_t i = 0; i < fields; i++) {
            if (m2c_pending.count == 5) m2c_bounce0(m2c_resume());
            m2c_pending.arguments[m2c_pending.count++] = m2c_dup(M2C_FIELD(subject, i));
        }
    }
    m2c_drop(subject);
    return M2C_PENDING;
}

/* Gives arms to a value that chooses one. It has had `given`, among them `chosen` or else M2C_ID.
 * Both are borrowed from the pending function. */
static m2c_value m2c_choose(m2c_value subject, size_t given, m2c_value chosen) {
    const unsigned tag = m2c_tag_of(subject), kind = m2c_kind(tag);
    const size_t arms = kind == M2C_KIND_OTHER ? 2 : M2C_ITEM(m2c_half, m2c_arities, tag);
    const size_t choice = kind == M2C_KIND_OTHER ? m2c_encoded_choice(subject)
                                                 : M2C_ITEM(m2c_half, m2c_choices, tag);
    m2c_value remaining = 0;
    if (arms > 0 && m2c_pending.count > arms - given)
        return m2c_apply_first((unsigned)(arms - given));
    if (given > 0) {
        m2c_dup(subject);
        m2c_dup(chosen);
        m2c_drop(m2c_pending.function);
    }
    for (unsigned i = 0; i < m2c_pending.count; i++, given++) {
        if (given == choice && arms > 0) chosen = m2c_pending.arguments[i];
        else m2c_drop(m2c_pending.arguments[i]);
    }
    if (given == arms) return m2c_apply_to_fields(chosen, subject);
    if (arms == 0) remaining = M2C_IMMEDIATE(M2C_TAG_SPOILED);
    else if (kind == M2C_KIND_SELECTOR && given <= choice)
        remaining = m2c_remaining_selector(subject, arms - given, choice - given);
    if (remaining == 0) return m2c_new3(M2C_TAG_CHOOSING, subject, M2C_INT(given), chosen);
    m2c_drop(subject);
    return remaining;
}

/* The short cut for a selector that has all its arms, where its fields and the arguments after its
 * arms fit one call. */
M2C_INLINE m2c_value m2c_select(m2c_value selector, unsigned tag, unsigned arms, unsigned fields) {
    m2c_value *arguments = m2c_pending.arguments;
    const unsigned choice = M2C_ITEM(m2c_half, m2c_choices, tag), extra = m2c_pending.count - arms;
    m2c_pending.function = arguments[choice];
    for (unsigned i = 0; i < arms; i++)
        if (i != choice) m2c_drop(arguments[i]);
    if (extra == 1) arguments[fields] = arguments[arms];
    m2c_pending.count = fields + extra;
    if (fields == 0) return extra == 0 ? m2c_pending.function : M2C_PENDING;
    m2c_unpack(selector, arguments, fields);
    return M2C_PENDING;
}

static M2C_NOINLINE m2c_value m2c_step_slowly(m2c_value f, unsigned tag, unsigned kind) {
    const unsigned count = m2c_pending.count;
    if (count == 0) {
        if (tag != M2C_TAG_BIND) m2c_fail(M2C_STRING("expected a process"), NULL);
        return m2c_run_bind(f);
    }
    if (tag == M2C_TAG_BIND || kind == M2C_KIND_PROCESS)
        return count > 1 ? m2c_apply_first(1) : m2c_new2(M2C_TAG_BIND, f, m2c_pending.arguments[0]);
    if (kind >= 1 && kind <= 5) return count > kind ? m2c_apply_first(kind) : m2c_hold_arguments();
    if (tag >= M2C_TAG_PARTIAL1 && tag <= M2C_TAG_PARTIAL4)
        return m2c_apply_partial(f, tag - M2C_TAG_PARTIAL1 + 1);
    if (tag != M2C_TAG_CHOOSING) return m2c_choose(f, 0, M2C_ID);
    return m2c_choose(M2C_SLOT(f, 0), M2C_SLOT(f, 1) >> 1, M2C_SLOT(f, 2));
}

M2C_TINY m2c_value m2c_step(void) {
    const m2c_value f = m2c_pending.function;
    const unsigned count = m2c_pending.count, tag = m2c_tag_of(f), kind = m2c_kind(tag);
    if (kind == (count == 0 ? (unsigned)M2C_KIND_PROCESS : count)) return m2c_enter(tag);
    if (!M2C_COMPACT && kind >= M2C_KIND_SELECTOR && tag > M2C_TAG_CONS) {
        const size_t arms = M2C_ITEM(m2c_half, m2c_arities, tag), fields = m2c_field_count(tag);
        if (arms > 0 && count - arms <= 1 && fields + (count - arms) <= 5)
            return m2c_select(f, tag, (unsigned)arms, (unsigned)fields);
    }
    return m2c_step_slowly(f, tag, kind);
}

M2C_API m2c_value m2c_resume(void) {
    m2c_value result;
    m2c_check_stack();
    do result = m2c_step();
    while (result == M2C_PENDING);
    return result;
}

/* The rest are short cuts for the commonest calls, which keep their arguments in registers. */
M2C_API m2c_value m2c_call1(m2c_value f, m2c_value a) {
    const unsigned tag = m2c_tag_of(f), kind = m2c_kind(tag);
    m2c_value x[5];
    if (M2C_COMPACT) return m2c_bounce1(f, a);
    if (tag == M2C_TAG_PAIR || tag == M2C_TAG_PARTIAL1) {
        m2c_unpack(f, x, 2);
        if (tag == M2C_TAG_PAIR) return m2c_tail_apply2(a, x[0], x[1]);
        return m2c_tail_apply2(x[0], x[1], a);
    }
    if (tag == M2C_TAG_PARTIAL2) {
        m2c_unpack(f, x, 3);
        return m2c_tail_apply3(x[0], x[1], x[2], a);
    }
    if (kind > 1 && kind <= 5) return m2c_new2(M2C_TAG_PARTIAL1, f, a);
    return f == M2C_ID ? a : m2c_bounce1(f, a);
}

M2C_API m2c_value m2c_call2(m2c_value f, m2c_value a, m2c_value b) {
    const unsigned tag = m2c_tag_of(f), kind = m2c_kind(tag);
    m2c_value x[5];
    if (M2C_COMPACT) return m2c_bounce2(f, a, b);
    if (f == M2C_TRUE || f == M2C_FALSE) {
        m2c_drop(f == M2C_TRUE ? b : a);
        return f == M2C_TRUE ? a : b;
    }
    if (tag == M2C_TAG_LEFT || tag == M2C_TAG_RIGHT) {
        m2c_drop(tag == M2C_TAG_LEFT ? b : a);
        m2c_unpack(f, x, 1);
        return m2c_tail_apply1(tag == M2C_TAG_LEFT ? a : b, x[0]);
    }
    if (tag == M2C_TAG_PARTIAL1) {
        m2c_unpack(f, x, 2);
        return m2c_tail_apply3(x[0], x[1], a, b);
    }
    if (kind == 1) {
        m2c_check_stack();
        return m2c_tail_apply1(m2c_finish(((m2c_entry1)m2c_entry_of(tag))(f, a)), b);
    }
    return kind > 2 && kind <= 5 ? m2c_new3(M2C_TAG_PARTIAL2, f, a, b) : m2c_bounce2(f, a, b);
}

M2C_API m2c_value m2c_call3(m2c_value f, m2c_value a, m2c_value b, m2c_value c) {
    if (M2C_COMPACT || (f != M2C_TRUE && f != M2C_FALSE)) return m2c_bounce3(f, a, b, c);
    m2c_drop(f == M2C_TRUE ? b : a);
    return m2c_tail_apply1(f == M2C_TRUE ? a : b, c);
}
