//! Names for the functions that passes add.

use super::{FunctionName, Program};
use rustc_hash::FxHashSet;

/// The names in use. A clash is settled within one owner, so other definitions never matter.
pub struct TakenNames(FxHashSet<FunctionName>);

impl TakenNames {
    pub fn of(program: &Program) -> TakenNames {
        TakenNames(program.functions.values().map(|function| function.name.clone()).collect())
    }

    /// `parent/step`, with a number after it if that is taken.
    pub fn claim(&mut self, parent: &FunctionName, step: &str) -> FunctionName {
        let mut name = parent.child(step);
        let mut number = 1;
        while !self.0.insert(name.clone()) {
            number += 1;
            name = parent.child(format!("{step}-{number}"));
        }
        name
    }
}
