//! Puts M's one-argument lambda calculus in the form that the interpreter and the back end share.
//!
//! How a function prints depends on what these passes make of it, so they are never skipped.
//! Each leaves alone a definition that is not `curried`.

mod selectors;
mod uncurry;

pub use selectors::selectors;
pub use uncurry::uncurry;

use crate::core::Definition;

pub fn definition(definition: &mut Definition) {
    uncurry(definition);
    selectors(definition);
}
