//! The interpreter: the reference for compiled code, and what runs macros.
