//! Makes a plain function of each global that only one top-level expression reads, once.
//!
//! Such a global, `main` above all, then needs no storage, can be inlined, and does not keep its
//! value alive until the program ends.

use crate::ir::*;
use crate::options::Options;
use rustc_hash::FxHashMap;

pub fn run(program: &mut Program, _: &Options) {
    let mut references: FxHashMap<FunctionId, u32> = FxHashMap::default();
    for function in program.functions.values() {
        function.body.for_each_reference(|id| *references.entry(id).or_default() += 1);
    }
    let mut run_once = program.statements.clone();
    while let Some(id) = run_once.pop() {
        let first_new = run_once.len();
        call_globals(&mut program.function_mut(id).body, &references, &mut run_once);
        run_once[first_new..].iter().for_each(|&id| program.function_mut(id).role = Role::Plain);
    }
}

/// Stays out of loops.
fn call_globals(
    block: &mut Block,
    references: &FxHashMap<FunctionId, u32>,
    called: &mut Vec<FunctionId>,
) {
    for statement in &mut block.statements {
        match statement {
            Statement::Let(_, rhs, _) => {
                if let Rhs::Global(id) = *rhs
                    && references[&id] == 1
                {
                    *rhs = Rhs::Call(Call::Direct(id, Vec::new()));
                    called.push(id);
                }
            }
            Statement::Join(join) if !join.body.jumps_to(join.label) => {
                crate::stack::deep(|| call_globals(&mut join.body, references, called));
            }
            _ => {}
        }
    }
    for branch in block.end.branches_mut() {
        crate::stack::deep(|| call_globals(branch, references, called));
    }
}
