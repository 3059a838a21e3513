/* The runtime's interface, for compiling it by hand. See README.md for how m2c emits it. */
#ifndef M2C_RUNTIME_H
#define M2C_RUNTIME_H

#include "options.h"

#include "platform.h"
#include "value.h"
#include "shape.h"
#include "error.h"
#include "heap.h"
#include "count.h"
#include "apply.h"
#include "integer.h"
#include "small.h"
#include "quick.h"
#include "text.h"
#include "real.h"
#include "coerce.h"
#include "foreign.h"
#include "io.h"
#include "program.h"

#endif
