//! The passes that make lambda encodings, higher-order functions and processes cost nothing.

pub mod constants;
mod dispatch;
pub mod facts;
mod flow;
pub mod globals;
pub mod inline;
pub mod narrow;
pub mod parameters;
pub mod peel;
mod tidy;

use crate::ir::Program;
use crate::options::Options;

const MOST_ROUNDS: usize = 5;

/// Inlining tells apart what the analysis had to lump together, which in turn shows more to inline.
pub fn repeat(program: &mut Program, options: &Options) {
    for round in 1..=MOST_ROUNDS {
        inline::run(program, options);
        debug_assert_eq!(crate::ir::check(program), Ok(()), "after inlining, round {round}");
        if round == MOST_ROUNDS || !narrow::run(program, options, true) {
            break;
        }
        debug_assert_eq!(crate::ir::check(program), Ok(()), "after narrowing, round {round}");
    }
}
