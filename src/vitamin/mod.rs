//! The front end for Vitamin.
