//! The passes between the front ends and C, in order.

use crate::options::Options;
use crate::{core, ir};

/// The names that `--dump` takes, in order, each with a line on what the pass does.
pub fn passes() -> Vec<(&'static str, &'static str)> {
    Vec::new()
}

/// Takes a program as the front ends left it to one that is ready to print as C.
pub fn run(_program: core::Program, _options: &Options) -> ir::Program {
    ir::Program::default()
}

/// The program after the named pass, or `None` if these options leave that pass out.
pub fn dump(_program: core::Program, _options: &Options, _pass: &str) -> Option<String> {
    None
}
