//! Finds and drives the C compiler.
