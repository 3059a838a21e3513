/* ---- What differs between compilers and processors ----
 * Assumed of all: two's complement, >> keeps the sign, IEEE reals, a stack that grows down. */

#if !M2C_FREESTANDING
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#endif
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#if !M2C_FREESTANDING
#include <string.h>
#endif

/* gcc follows paths that no value takes, and there finds a tagged word used as an address. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Warray-bounds"
#endif

#if defined(__unix__) || defined(__APPLE__)
#define M2C_POSIX 1
#else
#define M2C_POSIX 0
#endif

#if defined(__GNUC__)
#define M2C_UNUSED __attribute__((unused))
#define M2C_NOINLINE __attribute__((noinline))
#define M2C_COLD __attribute__((noinline, cold))
#define M2C_NORETURN __attribute__((noreturn, cold))
#define M2C_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define M2C_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define M2C_UNUSED
#define M2C_NOINLINE
#define M2C_COLD
#define M2C_NORETURN
#define M2C_LIKELY(condition) (condition)
#define M2C_UNLIKELY(condition) (condition)
#endif

#if defined(__GNUC__)
#define M2C_UNREACHABLE() __builtin_unreachable()
#else
#define M2C_UNREACHABLE() for (;;) {}
#endif

/* For a long stretch of code that runs once, and is not worth the time that optimising takes. */
#if !defined(__OPTIMIZE__) || defined(__OPTIMIZE_SIZE__)
#define M2C_RUNS_ONCE
#elif defined(__clang__)
#define M2C_RUNS_ONCE __attribute__((noinline, optnone))
#else
#define M2C_RUNS_ONCE __attribute__((noinline, optimize("O0")))
#endif

/* So likely that the other way should give up its registers. */
#if defined(__GNUC__) && __GNUC__ >= 9
#define M2C_SURELY(condition) __builtin_expect_with_probability(!!(condition), 1, 0.9999)
#else
#define M2C_SURELY(condition) M2C_LIKELY(condition)
#endif

/* For what is smaller inline than as a call. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define M2C_TINY static inline M2C_UNUSED __attribute__((always_inline))
#else
#define M2C_TINY static inline M2C_UNUSED
#endif

/* When true, the runtime leaves out its short cuts. */
#if defined(__OPTIMIZE_SIZE__)
#define M2C_COMPACT 1
#else
#define M2C_COMPACT 0
#endif

/* For fast paths. */
#if M2C_COMPACT
#define M2C_INLINE static inline M2C_UNUSED
#else
#define M2C_INLINE M2C_TINY
#endif

/* Shared with hand-written C. */
#ifdef __cplusplus
#define M2C_EXTERN extern "C"
#else
#define M2C_EXTERN extern
#endif

#if M2C_SEPARATE
#define M2C_API M2C_EXTERN
#else
#define M2C_API static M2C_UNUSED
#endif

#if M2C_SEPARATE
#ifdef M2C_RUNTIME_SOURCE
#define M2C_VARIABLE
#else
#define M2C_VARIABLE extern
#endif
#else
#define M2C_VARIABLE static M2C_UNUSED
#endif

/* AVR keeps constants in a second address space. There, the top bit of a pointer to const says
 * that it points into flash, and M2C_READ follows either kind. */
#if defined(__AVR__)
#define M2C_FLASH __attribute__((progmem))
#define M2C_ADDRESS(constant) ((uintptr_t)(constant) + 0x8000u)
#define M2C_IN_FLASH(address) (((uintptr_t)(address) & 0x8000u) != 0)
#define M2C_READ(type, pointer) \
    ((type)(sizeof(type) == 1 ? m2c_read_byte(pointer) : m2c_read_word(pointer)))
static M2C_UNUSED M2C_NOINLINE uint8_t m2c_read_byte(const void *pointer) {
    uint8_t byte;
    if (!M2C_IN_FLASH(pointer)) return *(const uint8_t *)pointer;
    __asm__("lpm %0, Z" : "=r"(byte) : "z"((uintptr_t)pointer - 0x8000u));
    return byte;
}
static M2C_UNUSED M2C_NOINLINE uint16_t m2c_read_word(const void *pointer) {
    return m2c_read_byte(pointer) | (uint16_t)m2c_read_byte((const char *)pointer + 1) << 8;
}
#else
#define M2C_FLASH
#define M2C_ADDRESS(constant) ((uintptr_t)(constant))
#define M2C_IN_FLASH(address) 0
#define M2C_READ(type, pointer) (*(pointer))
#endif

/* A string in flash: a literal inside a function, or an array declared M2C_FLASH. */
#if defined(__AVR__)
#define M2C_STRING_AT(array) ((const char *)M2C_ADDRESS(array))
#define M2C_STRING(literal) \
    (__extension__({ static const char string[] M2C_FLASH = literal; M2C_STRING_AT(string); }))
#else
#define M2C_STRING_AT(array) (array)
#define M2C_STRING(literal) (literal)
#endif

/* An item of an array that is declared M2C_FLASH. */
#if defined(__AVR__)
#define M2C_ITEM(type, array, index) M2C_READ(type, (const void *)M2C_ADDRESS(&(array)[index]))
#else
#define M2C_ITEM(type, array, index) ((array)[index])
#endif

/* The two low bits of a cell's address must be clear. */
#if defined(__GNUC__) && UINTPTR_MAX <= 0xFFFFFFFFu
#define M2C_ALIGNED __attribute__((aligned(4)))
#else
#define M2C_ALIGNED
#endif

/* The source may be in flash. The two may overlap if `to` comes first. */
#if M2C_FREESTANDING
static inline M2C_UNUSED void m2c_copy(void *to, const void *from, size_t bytes) {
    unsigned char *next = (unsigned char *)to;
    const unsigned char *source = (const unsigned char *)from;
    for (; bytes > 0; bytes--, source++) *next++ = M2C_READ(unsigned char, source);
}
#else
M2C_TINY void m2c_copy(void *to, const void *from, size_t bytes) { memmove(to, from, bytes); }
#endif

M2C_TINY uintptr_t m2c_stack_pointer(void) {
#if defined(__GNUC__) && defined(__x86_64__) && defined(__LP64__)
    uintptr_t pointer; /* Asking for the frame's address would take up a register. */
    __asm__ __volatile__("{movq %%rsp, %0|mov %0, rsp}" : "=r"(pointer));
    return pointer;
#elif defined(__GNUC__)
    return (uintptr_t)__builtin_frame_address(0);
#else
    char here;
    volatile uintptr_t pointer = (uintptr_t)&here;
    return pointer;
#endif
}

/* Each stores its result, or gives true. */
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 5)
#define M2C_CHECKED_ARITHMETIC 1
#else
#define M2C_CHECKED_ARITHMETIC 0
#endif

M2C_TINY bool m2c_add_overflows(intptr_t a, intptr_t b, intptr_t *sum) {
#if M2C_CHECKED_ARITHMETIC
    return __builtin_add_overflow(a, b, sum);
#else
    *sum = (intptr_t)((uintptr_t)a + (uintptr_t)b);
    return ((a ^ *sum) & (b ^ *sum)) < 0;
#endif
}

M2C_TINY bool m2c_sub_overflows(intptr_t a, intptr_t b, intptr_t *difference) {
#if M2C_CHECKED_ARITHMETIC
    return __builtin_sub_overflow(a, b, difference);
#else
    *difference = (intptr_t)((uintptr_t)a - (uintptr_t)b);
    return ((a ^ b) & (a ^ *difference)) < 0;
#endif
}

M2C_TINY bool m2c_mul_overflows(intptr_t a, intptr_t b, intptr_t *product) {
#if M2C_CHECKED_ARITHMETIC
    return __builtin_mul_overflow(a, b, product);
#else
    *product = (intptr_t)((uintptr_t)a * (uintptr_t)b);
    return a == -1 ? b == INTPTR_MIN : a != 0 && *product / a != b;
#endif
}

/* Whether to divide as 32-bit numbers, which many 64-bit processors do several times faster. */
#if defined(__GNUC__) && UINTPTR_MAX > 0xFFFFFFFFu
#define M2C_DIVIDE_NARROW(a, b) (!__builtin_constant_p(b) && ((a) | (b)) >> 32 == 0)
#else
#define M2C_DIVIDE_NARROW(a, b) 0
#endif

/* A digit of a big integer, and what holds the product of two. M2C_LIMBS spells 64 bits. */
#if defined(__SIZEOF_INT128__) && UINTPTR_MAX > 0xFFFFFFFFu
typedef uint64_t m2c_limb;
__extension__ typedef unsigned __int128 m2c_double_limb;
#define M2C_LIMB_BITS 64
#define M2C_LIMBS(n) n
#elif UINTPTR_MAX > 0xFFFFu
typedef uint32_t m2c_limb;
typedef uint64_t m2c_double_limb;
#define M2C_LIMB_BITS 32
#define M2C_LIMBS(n) (m2c_limb)(n), (m2c_limb)((uint64_t)(n) >> 32)
#else
typedef uint16_t m2c_limb;
typedef uint32_t m2c_double_limb;
#define M2C_LIMB_BITS 16
#define M2C_LIMBS(n) \
    (m2c_limb)(n), (m2c_limb)((uint64_t)(n) >> 16), (m2c_limb)((uint64_t)(n) >> 32), \
        (m2c_limb)((uint64_t)(n) >> 48)
#endif

/* C cannot name the carry flag, and is slow at long arithmetic without it.
 *   M2C_ADD_BLOCKS  sets r to a + b, over 4 * blocks limbs, and leaves the carry in `blocks`
 *   M2C_ADD_FOUR    adds y0..y3 to x[0]..x[3], and the carry to `top`
 * The M2C_SUB_ forms subtract, and give the borrow in the same way. */
#if defined(__GNUC__) && defined(__x86_64__) && M2C_LIMB_BITS == 64 && defined(__OPTIMIZE__)
#define M2C_CARRY_CHAINS 1
#define M2C_CHAIN_BLOCKS(instruction, r, a, b, blocks) \
    do { \
        m2c_limb limb_, index_; \
        __asm__ __volatile__("xor %k2, %k2\n1:\n" \
                             ".irp at, 0, 8, 16, 24\n" \
                             "mov \\at(%4, %2), %1\n" instruction " \\at(%5, %2), %1\n" \
                             "mov %1, \\at(%3, %2)\n" \
                             ".endr\n" \
                             "lea 32(%2), %2\ndec %0\njnz 1b\nadc %0, %0" \
                             : "+&r"(blocks), "=&r"(limb_), "=&r"(index_) \
                             : "r"(r), "r"(a), "r"(b) \
                             : "cc", "memory"); \
    } while (0)
#define M2C_ADD_BLOCKS(r, a, b, blocks) M2C_CHAIN_BLOCKS("adc", r, a, b, blocks)
#define M2C_SUB_BLOCKS(r, a, b, blocks) M2C_CHAIN_BLOCKS("sbb", r, a, b, blocks)
#define M2C_CHAIN_FOUR(first, next, x, top, y0, y1, y2, y3) \
    __asm__(first " %5, %0\n" next " %6, %1\n" next " %7, %2\n" next " %8, %3\nadc $0, %4" \
            : "+&r"((x)[0]), "+&r"((x)[1]), "+&r"((x)[2]), "+&r"((x)[3]), "+r"(top) \
            : "rm"(y0), "rm"(y1), "rm"(y2), "rm"(y3) \
            : "cc")
#define M2C_ADD_FOUR(x, top, y0, y1, y2, y3) M2C_CHAIN_FOUR("add", "adc", x, top, y0, y1, y2, y3)
#define M2C_SUB_FOUR(x, top, y0, y1, y2, y3) M2C_CHAIN_FOUR("sub", "sbb", x, top, y0, y1, y2, y3)
#define M2C_WIDE_MUL(low, high, a, b) \
    __asm__("mulq %3" : "=a"(low), "=d"(high) : "0"(a), "r"(b) : "cc")
#else
#define M2C_CARRY_CHAINS 0
#endif
