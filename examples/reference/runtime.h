/* What the output of src/compile.m needs. It is meant to be short: nothing is ever freed. */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Every value can be applied. Its kind says how it prints, and for a process how it runs. */
enum kind { FUNCTION, TRUE, FALSE, PAIR, LEFT, RIGHT, NUMBER, STRING, IMPURE, BIND, PRINT, LINE };

typedef struct object *value;

struct object {
    enum kind kind;
    int missing; /* arguments, before `code` is called */
    value (*code)(value locals);
    value locals;
    value a, b; /* the fields; in a list of locals, the first and the rest */
    long long number;
    const long *chars; /* code points, up to a -1 */
};

static void fail(const char *message) {
    fflush(stdout);
    fprintf(stderr, "error: %s\n", message);
    exit(70);
}

static void *allocate(size_t bytes) {
    void *memory = calloc(1, bytes);
    if (memory == NULL) {
        fail("out of memory");
    }
    return memory;
}

static value closure(value (*code)(value), value locals, enum kind kind, value a, value b) {
    value v = allocate(sizeof *v);
    *v = (struct object){kind, 1, code, locals, a, b, 0, NULL};
    return v;
}

static value curried(int arity, value (*code)(value), value locals) {
    value v = closure(code, locals, FUNCTION, NULL, NULL);
    v->missing = arity;
    return v;
}

static value bind(value first, value rest) {
    return closure(NULL, NULL, FUNCTION, first, rest);
}

static value local(value locals, int index) {
    for (; index > 0; index--) {
        locals = locals->b;
    }
    return locals->a;
}

/* A tail call returns NULL to `apply`, which makes the call. */
static value next_function, next_argument;

static value tail_call(value function, value argument) {
    next_function = function;
    next_argument = argument;
    return NULL;
}

static value apply(value function, value argument) {
    for (;; function = next_function, argument = next_argument) {
        value locals = bind(argument, function->locals);
        value result = function->missing > 1
                           ? curried(function->missing - 1, function->code, locals)
                           : function->code(locals);
        if (result != NULL) {
            return result;
        }
    }
}

/* The body of a definition's function, which evaluates it once. */
#define GLOBAL(expression)                                                                         \
    static value known;                                                                            \
    static int started;                                                                            \
    value locals = NULL;                                                                           \
    if (known == NULL && started++) {                                                              \
        fail("a definition needs its own value");                                                  \
    }                                                                                              \
    return known != NULL ? known : (known = (expression))

/* Encodings */

static value innermost(value locals) {
    return local(locals, 0);
}

static value outer(value locals) {
    return local(locals, 1);
}

static value boolean(int truth) {
    value v = curried(2, truth ? outer : innermost, NULL);
    v->kind = truth ? TRUE : FALSE;
    return v;
}

static value apply_pair(value locals) {
    value self = local(locals, 1);
    return tail_call(apply(local(locals, 0), self->a), self->b);
}

/* A value whose code finds the value itself among its locals, behind the arguments. */
static value native(enum kind kind, int arity, value (*code)(value), value a, value b) {
    value v = closure(code, NULL, kind, a, b);
    v->missing = arity;
    v->locals = bind(v, NULL);
    return v;
}

static value apply_number(value locals);

static value number(long long n) {
    value v = native(NUMBER, 2, apply_number, NULL, NULL);
    v->number = n;
    return v;
}

static value apply_number(value locals) {
    long long n = local(locals, 2)->number;
    if (n < 0) {
        fail("cannot apply a negative integer");
    }
    return n == 0 ? tail_call(local(locals, 1), curried(1, innermost, NULL))
                  : tail_call(local(locals, 0), number(n - 1));
}

static value apply_string(value locals) {
    const long *chars = local(locals, 2)->chars;
    if (*chars < 0) {
        return tail_call(local(locals, 1), boolean(0));
    }
    value rest = native(STRING, 2, apply_string, NULL, NULL);
    rest->chars = chars + 1;
    return tail_call(local(locals, 0), native(PAIR, 1, apply_pair, number(*chars), rest));
}

static value string(const long *chars) {
    size_t count = 1;
    while (chars[count - 1] >= 0) {
        count++;
    }
    long *copy = allocate(count * sizeof *copy);
    while (count-- > 0) {
        copy[count] = chars[count];
    }
    value v = native(STRING, 2, apply_string, NULL, NULL);
    v->chars = copy;
    return v;
}

/* Integers */

static value probe_zero(value locals) {
    return closure(innermost, NULL, LEFT, local(locals, 0), NULL);
}

static value probe_successor(value locals) {
    return closure(innermost, NULL, RIGHT, local(locals, 0), NULL);
}

static long long checked_add(long long a, long long b) {
    if (b > 0 ? a > LLONG_MAX - b : a < -LLONG_MAX - b) {
        fail("integer overflow");
    }
    return a + b;
}

/* The local at this index, which is a number or behaves as one. */
static long long integer(value locals, int index) {
    long long count = 0;
    value v = local(locals, index);
    for (; v->kind != NUMBER; v = v->a, count++) {
        v = apply(apply(v, curried(1, probe_zero, NULL)), curried(1, probe_successor, NULL));
        if (v->code != innermost || (v->kind != LEFT && v->kind != RIGHT)) {
            fail("expected an integer");
        }
        if (v->kind == LEFT) {
            return count;
        }
    }
    return checked_add(count, v->number);
}

static value add(value locals) {
    return number(checked_add(integer(locals, 1), integer(locals, 0)));
}

static value sub(value locals) {
    return number(checked_add(integer(locals, 1), -integer(locals, 0)));
}

static value mul(value locals) {
    long long a = integer(locals, 1), b = integer(locals, 0);
    if (b != 0 && llabs(a) > LLONG_MAX / llabs(b)) {
        fail("integer overflow");
    }
    return number(a * b);
}

static value floor_mod(value locals) {
    long long a = integer(locals, 1), b = integer(locals, 0);
    if (b == 0) {
        fail("division by zero");
    }
    return number(a % b != 0 && (a < 0) != (b < 0) ? a % b + b : a % b);
}

static value floor_div(value locals) {
    long long rest = floor_mod(locals)->number, a = integer(locals, 1), b = integer(locals, 0);
    return number(a / b - (rest != a % b));
}

static value equal(value locals) {
    return boolean(integer(locals, 1) == integer(locals, 0));
}

static value less(value locals) {
    return boolean(integer(locals, 1) < integer(locals, 0));
}

/* Printing */

static void write_char(FILE *out, long c) {
    int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    putc((int)(more == 0 ? c : (0xFF80 >> more & 0xFF) | c >> 6 * more), out);
    while (more-- > 0) {
        putc((int)(0x80 | (c >> 6 * more & 0x3F)), out);
    }
}

static void show_string(FILE *out, const long *chars) {
    static const char raw[] = "\n\t\r\\\"", escaped[] = "ntr\\\"0";
    putc('"', out);
    for (; *chars >= 0; chars++) {
        size_t at = 0;
        while (at < sizeof raw && raw[at] != *chars) {
            at++;
        }
        if (at < sizeof raw) {
            fprintf(out, "\\%c", escaped[at]);
        } else {
            write_char(out, *chars);
        }
    }
    putc('"', out);
}

static int is_list(value v) {
    while (v->kind == RIGHT && v->a->kind == PAIR) {
        v = v->a->b;
    }
    return v->kind == STRING || (v->kind == LEFT && v->a->kind == FALSE);
}

static void show(FILE *out, value v);

static void show_list(FILE *out, value v) {
    const char *space = "";
    putc('[', out);
    for (; v->kind == RIGHT; v = v->a->b, space = " ") {
        fputs(space, out);
        show(out, v->a->a);
    }
    for (const long *chars = v->chars; v->kind == STRING && *chars >= 0; chars++) {
        fprintf(out, " %ld", *chars);
    }
    putc(']', out);
}

static void show(FILE *out, value v) {
    static const char *const words[] = {"<function>", "true", "false", "(pair", "(left", "(right"};
    if (v->kind == NUMBER) {
        fprintf(out, "%lld", v->number);
    } else if (v->kind == STRING) {
        show_string(out, v->chars);
    } else if (is_list(v)) {
        show_list(out, v);
    } else if (v->kind >= IMPURE) {
        fputs("<process>", out);
    } else {
        fputs(words[v->kind], out);
        for (int field = 0; field < (v->a != NULL) + (v->b != NULL); field++) {
            putc(' ', out);
            show(out, field == 0 ? v->a : v->b);
        }
        fputs(v->a != NULL ? ")" : "", out);
    }
}

static void display(FILE *out, value v) {
    if (v->kind != STRING) {
        show(out, v);
    }
    for (const long *chars = v->chars; v->kind == STRING && *chars >= 0; chars++) {
        write_char(out, *chars);
    }
}

/* Processes */

static value apply_process(value locals) {
    return native(BIND, 1, apply_process, local(locals, 1), local(locals, 0));
}

static value process(enum kind kind, value a, value b) {
    return native(kind, 1, apply_process, a, b);
}

static value print(value locals) {
    return process(PRINT, local(locals, 0), NULL);
}

static value print_line(value locals) {
    return process(LINE, local(locals, 0), NULL);
}

static value raise_error(value locals) {
    fflush(stdout);
    fputs("error: ", stderr);
    display(stderr, local(locals, 0));
    fputs("\n", stderr);
    exit(70);
}

static void run(value p) {
    for (value waiting = NULL;; waiting = waiting->b) {
        for (; p->kind == BIND; p = p->a) {
            waiting = bind(p->b, waiting);
        }
        if (p->kind < IMPURE) {
            fail("expected a process");
        } else if (p->kind != IMPURE) {
            display(stdout, p->a);
            fputs(p->kind == LINE ? "\n" : "", stdout);
        }
        if (waiting == NULL) {
            return;
        }
        p = apply(waiting->a, p->kind == IMPURE ? p->a : curried(1, innermost, NULL));
    }
}

static void run_or_print(value v) {
    if (v->kind >= IMPURE) {
        run(v);
    } else {
        show(stdout, v);
        putchar('\n');
    }
}

#define PRIMITIVE_m_add curried(2, add, NULL)
#define PRIMITIVE_m_sub curried(2, sub, NULL)
#define PRIMITIVE_m_mul curried(2, mul, NULL)
#define PRIMITIVE_m_div curried(2, floor_div, NULL)
#define PRIMITIVE_m_mod curried(2, floor_mod, NULL)
#define PRIMITIVE_m_eqX63 curried(2, equal, NULL)
#define PRIMITIVE_m_ltX63 curried(2, less, NULL)
#define PRIMITIVE_m_print curried(1, print, NULL)
#define PRIMITIVE_m_println curried(1, print_line, NULL)
#define PRIMITIVE_m_error curried(1, raise_error, NULL)
