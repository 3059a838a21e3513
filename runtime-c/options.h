/* What m2c decides when it emits the runtime. Its output holds no test of these. */

#ifndef M2C_FREESTANDING
#define M2C_FREESTANDING 0 /* --freestanding */
#endif

#ifndef M2C_LIBRARY
#define M2C_LIBRARY 0 /* --library */
#endif

#ifndef M2C_SMALL_INTEGERS
#define M2C_SMALL_INTEGERS 0 /* --ints small */
#endif

#ifndef M2C_STATS
#define M2C_STATS 0 /* --stats */
#endif

/* Whether the program is compiled apart from the runtime. */
#define M2C_SEPARATE 1

/* Whether the program reaches a name. */
#define M2C_USES(name) 1
