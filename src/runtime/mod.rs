//! The C runtime, embedded, and the choice of the parts that a program reaches.
