//! From the core language to the first-order one.

mod body;
pub mod closures;
pub mod lift;
mod reach;
pub mod split;
mod statement_names;

pub use reach::keep_reached;
