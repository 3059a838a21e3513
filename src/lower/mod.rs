//! From the core language to the first-order one.
