//! The passes that settle what C needs to be told: calling conventions and ownership.

pub mod borrow;
pub mod count;
pub mod entries;
pub mod extend;
mod liveness;
pub mod reuse;
pub mod stack_checks;
pub mod tail_calls;
pub mod unbox;
