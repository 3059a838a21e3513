/* ---- Globals, and the program's start and end ---- */

static m2c_global *m2c_globals;

M2C_API m2c_value m2c_evaluate_global(m2c_global *global, m2c_value (*evaluate)(void),
                                      const char *where) {
    if (global->next != NULL) m2c_fail(M2C_STRING("a definition needs its own value"), where);
#if !M2C_FREESTANDING || M2C_USES(m2c_check_stack)
    m2c_check_stack();
#endif
    global->next = m2c_globals != NULL ? m2c_globals : global;
    m2c_globals = global;
    return global->value = evaluate();
}

/* Makes every global unevaluated again. Their values are dropped if `release`. */
static M2C_UNUSED void m2c_forget_globals(bool release) {
#if M2C_USES(m2c_evaluate_global)
    while (m2c_globals != NULL) {
        m2c_global *global = m2c_globals;
        m2c_globals = global->next != global ? global->next : NULL;
        if (release && global->value != 0) m2c_drop(global->value);
        global->value = 0;
        global->next = NULL;
    }
#endif
#if M2C_USES(m2c_export_text)
    if (release && m2c_exported_text != 0) m2c_drop(m2c_exported_text);
    m2c_exported_text = 0;
#endif
    (void)release;
}

/* Frees what is left only if something is there to see it. */
static void m2c_wind_up(void) {
    m2c_flush();
#if M2C_STATS
    m2c_forget_globals(true);
    m2c_report_stats();
#else
#if !M2C_FREESTANDING && !M2C_LIBRARY
#ifdef M2C_DEBUG_HEAP
    m2c_forget_globals(true);
#endif
#endif
#endif
}

M2C_API void m2c_exit(m2c_value status) {
    uintptr_t bits = status >> 1;
#if !M2C_SMALL_INTEGERS && M2C_USES(m2c_new_big)
    if (!m2c_is_small(status)) {
        bits = M2C_BIG_LIMBS(status)[0];
        if (M2C_BIG_LENGTH(status) < 0) bits = 0 - bits;
    }
#endif
    m2c_wind_up();
    m2c_leave((int)(bits & 0xFF));
}

#if M2C_FREESTANDING
M2C_EXTERN void m2c_init(void *heap, size_t bytes) {
#if M2C_USES(m2c_allocate)
    m2c_reset_heap(heap, bytes);
#else
    (void)heap, (void)bytes;
#endif
    m2c_forget_globals(false);
}
#endif

#if M2C_FREESTANDING || M2C_LIBRARY
M2C_EXTERN void m2c_limit_stack(size_t bytes) {
    const uintptr_t here = m2c_stack_pointer();
    m2c_stack_limit = here > bytes ? here - bytes : 0;
}

M2C_API int m2c_end(void) {
    m2c_wind_up();
    return 0;
}
#endif

#if !M2C_FREESTANDING
static char **m2c_argv;

M2C_API m2c_value m2c_arguments(void) {
    m2c_value list = M2C_NIL, *end = &list;
    if (m2c_argv == NULL || m2c_argv[0] == NULL) return list;
    for (char **argument = m2c_argv + 1; *argument != NULL; argument++)
        end = m2c_append_item(end, m2c_text_of_any(*argument, strlen(*argument)));
    return list;
}
#endif

#if !M2C_FREESTANDING && !M2C_LIBRARY
/* What m2c_run_on_stack runs, and how much stack that may use. */
static void (*m2c_program_body)(void);
static size_t m2c_stack_bytes;

static void *m2c_run_on_stack(void *unused) {
    /* The rest is for the frames between two checks, and for the C functions that are called. */
    const size_t usable = m2c_stack_bytes - m2c_stack_bytes / 8;
    m2c_stack_limit = m2c_stack_pointer() - usable;
#if M2C_USES(m2c_bounce_mark)
    m2c_bounce_mark = m2c_stack_pointer() - (usable / 4 < 0x40000 ? usable / 4 : 0x40000);
#endif
    m2c_program_body();
    return unused;
}

/* How much stack `main` is taken to have where there is no way to ask. */
#ifndef M2C_STACK_BYTES
#define M2C_STACK_BYTES (UINTPTR_MAX > 0xFFFFu ? 0x100000 : 0x400)
#endif

#if M2C_POSIX
#include <pthread.h>
#include <sys/resource.h>

/* The lesser of `bytes` and a share of a resource's limit. */
static size_t m2c_within_limit(size_t bytes, int resource, unsigned share) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur / share >= bytes) return bytes;
    return (size_t)(limit.rlim_cur / share) / 0x4000 * 0x4000;
}

/* A thread is the portable way to a large stack. Only the pages that are touched take memory. */
static void m2c_run_on_large_stack(void) {
    const size_t wanted = sizeof(void *) > 4 ? 1 << 30 : 1 << 28;
    const size_t share = m2c_memory_size() / 0x40000 * 0x10000;
    m2c_stack_bytes = m2c_within_limit(wanted < share ? wanted : share, RLIMIT_DATA, 4);
#ifdef RLIMIT_AS
    m2c_stack_bytes = m2c_within_limit(m2c_stack_bytes, RLIMIT_AS, 4);
#endif
    for (; m2c_stack_bytes >= 0x400000; m2c_stack_bytes = m2c_stack_bytes / 0x20000 * 0x10000) {
        pthread_attr_t attributes;
        pthread_t thread;
        bool started;
        if (pthread_attr_init(&attributes) != 0) break;
        started = pthread_attr_setstacksize(&attributes, m2c_stack_bytes) == 0 &&
                  pthread_create(&thread, &attributes, m2c_run_on_stack, NULL) == 0;
        pthread_attr_destroy(&attributes);
        if (started && pthread_join(thread, NULL) == 0) return;
    }
    m2c_stack_bytes = m2c_within_limit(4 * M2C_STACK_BYTES, RLIMIT_STACK, 2);
    m2c_run_on_stack(NULL);
}
#else
static void m2c_run_on_large_stack(void) {
    m2c_stack_bytes = M2C_STACK_BYTES;
    m2c_run_on_stack(NULL);
}
#endif

#include <signal.h>
M2C_API int m2c_start(int argc, char **argv, void (*program)(void)) {
    (void)argc, (void)argv;
#if M2C_USES(m2c_arguments)
    m2c_argv = argv;
#endif
#if defined(SIGPIPE) && defined(SIGXFSZ)
    signal(SIGPIPE, SIG_IGN); /* so that a write fails, and says why */
    signal(SIGXFSZ, SIG_IGN);
#endif
#if M2C_USES(m2c_check_stack)
    m2c_program_body = program;
    m2c_run_on_large_stack();
#else
    program();
#endif
    m2c_wind_up();
    return 0;
}
#endif
