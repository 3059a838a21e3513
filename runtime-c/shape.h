/* ---- Shapes: tables, indexed by tag, that describe the program's values ---- */

/* Kinds 1 to 5 are closures, whose entries take that many arguments. */
enum { M2C_KIND_OTHER, M2C_KIND_PROCESS = 6, M2C_KIND_SELECTOR, M2C_KIND_DATA };

/* Stands for a function that takes a closure and its arguments, all owned, and may bounce. */
typedef void (*m2c_entry)(void);

#define M2C_BUILT_IN_FIELD_COUNTS 0, 2, 0, 0, 0, 2, 1, 1, 0, 2, 3, 2, 3, 4, 5, 1, 2, 0, 0, 0, 0, 0

#define M2C_BUILT_IN_KINDS 7, 7, 7, 7, 7, 7, 7, 7, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0

#define M2C_BUILT_IN_ARITIES 2, 2, 2, 2, 1, 1, 2, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0

#define M2C_BUILT_IN_CHOICES 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0

#define M2C_BUILT_IN_NULLS 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0

#if M2C_SEPARATE
M2C_EXTERN const m2c_half m2c_field_counts[] M2C_FLASH;

M2C_EXTERN const unsigned char m2c_kinds[] M2C_FLASH;

/* How many arguments a closure, a selector or a constructor waits for. */
M2C_EXTERN const m2c_half m2c_arities[] M2C_FLASH;

/* Which of them a selector or a constructor applies to its fields. */
M2C_EXTERN const m2c_half m2c_choices[] M2C_FLASH;

M2C_EXTERN const m2c_entry m2c_entries[] M2C_FLASH;

/* Constructors alone have names. */
M2C_EXTERN const char *const m2c_names[] M2C_FLASH;
#endif
