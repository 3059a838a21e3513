//! The passes that make a first-order program ready for C.
