//! Small rewrites within one function. The inliner alternates with them until neither finds more.

mod cells;
mod copies;
mod dead;
mod joins;
mod sink;

pub use dead::remove as remove_dead;
pub use joins::{Known, inspected_parameter};

use crate::ir::{Function, FunctionId};
use crate::options::Options;

/// Says whether the inliner may now find more to do.
pub fn run(id: FunctionId, function: &mut Function, options: &Options) -> bool {
    let removed = dead::remove(function, options.integers);
    sink::joins(&mut function.body);
    sink::constructions(function);
    copies::simplify(id, function);
    let promoted = cells::promote(function);
    let merged = joins::drop_constant_parameters(function);
    joins::split(function) || removed || promoted || merged
}
