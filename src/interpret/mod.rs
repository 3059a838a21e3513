//! The reference interpreter of the core language, behind `eval`, the REPL and every macro.
//!
//! `compile` turns each definition, when first needed, into the instructions of `code`, and
//! `machine` runs them on a stack of its own. Nothing here recurses over a value.

mod apply;
mod budget;
mod code;
mod compile;
mod equal;
mod fault;
mod heap;
mod integer;
mod machine;
mod primitive;
mod sandbox;
mod session;
mod shapes;
mod show;
mod value;
mod world;

pub use budget::Budget;
pub use fault::Fault;
pub use sandbox::{Sandbox, Supplier};
pub use session::{Session, eval};
pub use value::{Value, View};
