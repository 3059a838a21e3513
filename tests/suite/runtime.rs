//! The C runtime.

mod sources;
mod sums;
