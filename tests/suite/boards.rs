//! Freestanding programs on the emulated Cortex-M0, RV32 and ATmega328P.

pub mod board;
