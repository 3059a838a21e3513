//! Turns a correct C function into one that reads well and draws no warning.

mod arms;
mod conditions;
mod fold;
mod hoist;
mod loops;
mod prune;
mod rename;

use super::syntax::{Expr, Function, Statement, walk};

/// Afterwards every local and label that is left has a name of its own.
pub fn run(function: &mut Function) {
    prune::run(function);
    fold::run(function);
    arms::run(function);
    loops::run(function);
    hoist::run(function);
    rename::run(function);
}

/// How often each local is read.
fn count_reads(function: &mut Function) -> Vec<u32> {
    let mut reads = vec![0; function.locals.len()];
    walk(&mut function.body, &mut |statement: &mut Statement| {
        statement.each_expr(|expr: &Expr| expr.each_local(|local| reads[local.0] += 1));
    });
    reads
}
