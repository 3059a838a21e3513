//! Marks the functions that check the stack: those whose calls can pile up without bound.
//! The runtime checks for itself before it makes a call that has bounced.

use crate::ir::graph::{Graph, components};
use crate::ir::*;
use crate::options::{Optimisation, Options};
use rustc_hash::FxHashSet;

/// Stands in the call graph for the runtime, which calls entries.
const RUNTIME: FunctionId = FunctionId(u32::MAX);
/// Stands for the user's C, which calls exports.
const FOREIGN: FunctionId = FunctionId(u32::MAX - 1);

pub fn run(program: &mut Program, options: &Options) {
    let waits_for = program.graph(|function, callees| awaited(program, function, callees));
    if options.optimisation == Optimisation::None {
        for (id, function) in &mut program.functions {
            function.checks_stack = waits_for[id].iter().any(|&callee| callee != FOREIGN);
        }
        // Every cycle through C passes one of these.
        for id in program.exports.iter().map(|export| export.function).collect::<Vec<_>>() {
            program.function_mut(id).checks_stack = true;
        }
        return;
    }
    for cycle in components(&all_calls(program, &waits_for)).into_iter().filter(|it| it.is_cycle) {
        let members: FxHashSet<_> = cycle.members.into_iter().collect();
        for id in &members {
            if let Some(function) = program.functions.get_mut(id) {
                function.checks_stack = waits_for[id].iter().any(|callee| members.contains(callee));
            }
        }
    }
}

/// Adds what a function calls while its own frame stays.
fn awaited(program: &Program, function: &Function, callees: &mut Vec<FunctionId>) {
    function.body.walk(&mut |block| {
        for (_, rhs) in block.lets() {
            match rhs {
                Rhs::Global(id) | Rhs::Call(Call::Direct(id, _)) => callees.push(*id),
                Rhs::Call(_) => callees.push(RUNTIME),
                Rhs::Coerce(encoding, _) => callees.push(program.probes[encoding]),
                Rhs::Foreign(..) => callees.push(FOREIGN),
                _ => {}
            }
        }
    });
}

fn all_calls(program: &Program, waits_for: &Graph) -> Graph {
    let mut graph = program.call_graph();
    graph.iter_mut().for_each(|(id, callees)| callees.extend(&waits_for[id]));
    graph.insert(RUNTIME, program.entries.values().copied().collect());
    graph.insert(FOREIGN, program.exports.iter().map(|export| export.function).collect());
    graph
}
