//! Lays out M source.
