//! The front end for M.
