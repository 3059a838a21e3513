//! Room on the Rust stack for passes that recurse over deep programs.

const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;
/// Derived `Drop` and `Clone` recurse without asking for room, so a job starts with plenty.
const BASE: usize = 512 << 20;

/// Runs a whole job. Trees built inside must be dropped inside.
pub fn with_large_stack<T>(job: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(BASE / 2, BASE, job)
}

/// Wraps the body of a function that recurses as deep as its input.
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, step)
}
