//! The files of runtime-c/, in the order of its runtime.h and runtime.c.

#[derive(Clone, Copy)]
pub struct Source {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! embed {
    ($($name:literal)*) => {
        &[$(Source { name: $name, text: include_str!(concat!("../../runtime-c/", $name)) }),*]
    };
}

/// The headers that a program's tables need.
pub const BASICS: &[Source] = embed!("platform.h" "value.h" "shape.h");

pub const HEADERS: &[Source] = embed!(
    "error.h" "heap.h" "count.h" "apply.h" "integer.h" "small.h" "quick.h" "text.h" "real.h" "coerce.h"
    "foreign.h" "io.h" "program.h"
);

pub const BODIES: &[Source] = embed!(
    "output.c" "error.c" "pool.c" "arena.c" "destroy.c" "builder.c" "natural.c" "multiply.c"
    "divide.c" "big.c" "bits.c" "decimal.c" "text.c" "real_parts.c" "real_text.c" "real_math.c"
    "apply.c" "show.c" "equal.c" "console.c" "files.c" "foreign.c" "program.c"
);
