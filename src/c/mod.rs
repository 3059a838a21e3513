//! Writes C.
