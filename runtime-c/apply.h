/* ---- Calls of unknown functions, and processes ----
 * These consume the function and its arguments. */

/* Returned in place of a tail call's result: the call is waiting in m2c_pending. */
#define M2C_PENDING ((m2c_value)0)

/* With no arguments, it is a process to run. */
typedef struct {
    m2c_value function, arguments[5];
    unsigned count;
} m2c_pending_call;
M2C_VARIABLE m2c_pending_call m2c_pending;

M2C_API M2C_NOINLINE m2c_value m2c_resume(void);

M2C_INLINE m2c_value m2c_finish(m2c_value result) {
    return M2C_LIKELY(result != M2C_PENDING) ? result : m2c_resume();
}

M2C_TINY unsigned m2c_kind(unsigned tag) { return M2C_ITEM(unsigned char, m2c_kinds, tag); }

M2C_TINY m2c_entry m2c_entry_of(unsigned tag) { return M2C_ITEM(m2c_entry, m2c_entries, tag); }

M2C_INLINE bool m2c_is_process(m2c_value value) {
    unsigned tag = m2c_tag_of(value);
    return tag == M2C_TAG_BIND || m2c_kind(tag) == M2C_KIND_PROCESS;
}

M2C_INLINE m2c_value m2c_arity(m2c_value value) {
    unsigned tag = m2c_tag_of(value), held = 0;
    if (tag >= M2C_TAG_PARTIAL1 && tag <= M2C_TAG_PARTIAL4) {
        held = tag - M2C_TAG_PARTIAL1 + 1;
        tag = m2c_tag_of(M2C_SLOT(value, 0));
    }
    return M2C_INT(m2c_kind(tag) > 5 ? 0 : M2C_ITEM(m2c_half, m2c_arities, tag) - held);
}

/* Near the stack's start a tail call is a C call, which an optimising compiler makes a jump. If
 * it does not, the stack soon passes this mark, and bouncing unwinds it. */
#if M2C_FREESTANDING || M2C_LIBRARY
#define M2C_MAY_CALL_ON() 0
#else
M2C_VARIABLE uintptr_t m2c_bounce_mark;
#define M2C_MAY_CALL_ON() (!M2C_COMPACT && m2c_stack_pointer() > m2c_bounce_mark)
#endif

/* Whether a call goes straight to the entry. */
#define M2C_ENTERS(tag, kind) (!M2C_COMPACT && M2C_LIKELY(m2c_kind(tag) == (kind)))

typedef m2c_value (*m2c_entry0)(m2c_value);

typedef m2c_value (*m2c_entry1)(m2c_value, m2c_value);

typedef m2c_value (*m2c_entry2)(m2c_value, m2c_value, m2c_value);

typedef m2c_value (*m2c_entry3)(m2c_value, m2c_value, m2c_value, m2c_value);

typedef m2c_value (*m2c_entry4)(m2c_value, m2c_value, m2c_value, m2c_value, m2c_value);

typedef m2c_value (*m2c_entry5)(m2c_value, m2c_value, m2c_value, m2c_value, m2c_value, m2c_value);

M2C_INLINE m2c_value m2c_bounce0(m2c_value process) {
    m2c_pending.function = process;
    m2c_pending.count = 0;
    return M2C_PENDING;
}

M2C_INLINE m2c_value m2c_run(m2c_value process) {
    unsigned tag = m2c_tag_of(process);
    if (!M2C_ENTERS(tag, M2C_KIND_PROCESS)) return m2c_finish(m2c_bounce0(process));
    return m2c_finish(((m2c_entry0)m2c_entry_of(tag))(process));
}

M2C_INLINE m2c_value m2c_tail_run(m2c_value process) {
    unsigned tag = m2c_tag_of(process);
    if (!M2C_ENTERS(tag, M2C_KIND_PROCESS) || !M2C_MAY_CALL_ON()) return m2c_bounce0(process);
    return ((m2c_entry0)m2c_entry_of(tag))(process);
}

M2C_INLINE m2c_value m2c_bounce1(m2c_value f, m2c_value a) {
    m2c_pending.function = f;
    m2c_pending.arguments[0] = a;
    m2c_pending.count = 1;
    return M2C_PENDING;
}

/* For what is no closure of this arity. These may bounce. */
M2C_API M2C_NOINLINE m2c_value m2c_call1(m2c_value f, m2c_value a);

M2C_INLINE m2c_value m2c_apply1(m2c_value f, m2c_value a) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 1)) return m2c_finish(m2c_call1(f, a));
    return m2c_finish(((m2c_entry1)m2c_entry_of(tag))(f, a));
}

M2C_INLINE m2c_value m2c_tail_apply1(m2c_value f, m2c_value a) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_MAY_CALL_ON()) return m2c_bounce1(f, a);
    if (!M2C_ENTERS(tag, 1)) return m2c_call1(f, a);
    return ((m2c_entry1)m2c_entry_of(tag))(f, a);
}

M2C_INLINE m2c_value m2c_bounce2(m2c_value f, m2c_value a, m2c_value b) {
    m2c_pending.function = f;
    m2c_pending.arguments[0] = a;
    m2c_pending.arguments[1] = b;
    m2c_pending.count = 2;
    return M2C_PENDING;
}

M2C_API M2C_NOINLINE m2c_value m2c_call2(m2c_value f, m2c_value a, m2c_value b);

M2C_INLINE m2c_value m2c_apply2(m2c_value f, m2c_value a, m2c_value b) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 2)) return m2c_finish(m2c_call2(f, a, b));
    return m2c_finish(((m2c_entry2)m2c_entry_of(tag))(f, a, b));
}

M2C_INLINE m2c_value m2c_tail_apply2(m2c_value f, m2c_value a, m2c_value b) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_MAY_CALL_ON()) return m2c_bounce2(f, a, b);
    if (!M2C_ENTERS(tag, 2)) return m2c_call2(f, a, b);
    return ((m2c_entry2)m2c_entry_of(tag))(f, a, b);
}

M2C_INLINE m2c_value m2c_bounce3(m2c_value f, m2c_value a, m2c_value b, m2c_value c) {
    m2c_pending.function = f;
    m2c_pending.arguments[0] = a;
    m2c_pending.arguments[1] = b;
    m2c_pending.arguments[2] = c;
    m2c_pending.count = 3;
    return M2C_PENDING;
}

M2C_API M2C_NOINLINE m2c_value m2c_call3(m2c_value f, m2c_value a, m2c_value b, m2c_value c);

M2C_INLINE m2c_value m2c_apply3(m2c_value f, m2c_value a, m2c_value b, m2c_value c) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 3)) return m2c_finish(m2c_call3(f, a, b, c));
    return m2c_finish(((m2c_entry3)m2c_entry_of(tag))(f, a, b, c));
}

M2C_INLINE m2c_value m2c_tail_apply3(m2c_value f, m2c_value a, m2c_value b, m2c_value c) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_MAY_CALL_ON()) return m2c_bounce3(f, a, b, c);
    if (!M2C_ENTERS(tag, 3)) return m2c_call3(f, a, b, c);
    return ((m2c_entry3)m2c_entry_of(tag))(f, a, b, c);
}

M2C_INLINE m2c_value m2c_bounce4(m2c_value f, m2c_value a, m2c_value b, m2c_value c, m2c_value d) {
    m2c_pending.function = f;
    m2c_pending.arguments[0] = a;
    m2c_pending.arguments[1] = b;
    m2c_pending.arguments[2] = c;
    m2c_pending.arguments[3] = d;
    m2c_pending.count = 4;
    return M2C_PENDING;
}

M2C_INLINE m2c_value m2c_apply4(m2c_value f, m2c_value a, m2c_value b, m2c_value c, m2c_value d) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 4)) return m2c_finish(m2c_bounce4(f, a, b, c, d));
    return m2c_finish(((m2c_entry4)m2c_entry_of(tag))(f, a, b, c, d));
}

M2C_INLINE m2c_value m2c_tail_apply4(m2c_value f, m2c_value a, m2c_value b, m2c_value c,
                                     m2c_value d) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 4) || !M2C_MAY_CALL_ON()) return m2c_bounce4(f, a, b, c, d);
    return ((m2c_entry4)m2c_entry_of(tag))(f, a, b, c, d);
}

M2C_INLINE m2c_value m2c_bounce5(m2c_value f, m2c_value a, m2c_value b, m2c_value c, m2c_value d,
                                 m2c_value e) {
    m2c_pending.function = f;
    m2c_pending.arguments[0] = a;
    m2c_pending.arguments[1] = b;
    m2c_pending.arguments[2] = c;
    m2c_pending.arguments[3] = d;
    m2c_pending.arguments[4] = e;
    m2c_pending.count = 5;
    return M2C_PENDING;
}

M2C_INLINE m2c_value m2c_apply5(m2c_value f, m2c_value a, m2c_value b, m2c_value c, m2c_value d,
                                m2c_value e) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 5)) return m2c_finish(m2c_bounce5(f, a, b, c, d, e));
    return m2c_finish(((m2c_entry5)m2c_entry_of(tag))(f, a, b, c, d, e));
}

M2C_INLINE m2c_value m2c_tail_apply5(m2c_value f, m2c_value a, m2c_value b, m2c_value c,
                                     m2c_value d, m2c_value e) {
    unsigned tag = m2c_tag_of(f);
    if (!M2C_ENTERS(tag, 5) || !M2C_MAY_CALL_ON()) return m2c_bounce5(f, a, b, c, d, e);
    return ((m2c_entry5)m2c_entry_of(tag))(f, a, b, c, d, e);
}
